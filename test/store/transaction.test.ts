import { expect, test } from "vitest";
import { WHOLE_ENGINE } from "../../src/engine/features/all.ts";
import { startOperation } from "../../src/engine/operations/index.ts";
import { columnPath } from "../../src/store/chunk.ts";
import { Scope } from "../../src/store/scope.ts";
import { Snapshot } from "../../src/store/snapshot.ts";
import { Store } from "../../src/store/store.ts";
import { Transaction } from "../../src/store/transaction.ts";
import { finish } from "../../src/values/task.ts";
import { failure } from "../support/databases.ts";

const { operations } = WHOLE_ENGINE;
const ASCENDING = { kind: "range", prefix: [], descending: false } as const;
const fails = (errorNum, part?) => expect.objectContaining(failure(errorNum, part));

function setUp(count = 3) {
  const store = new Store("test", WHOLE_ENGINE.store);
  const run = (name, ...args) =>
    store.transact((database) => finish(startOperation({ database, operations }, name, args)));
  for (const name of ["c", "other"]) {
    run("createCollection", name);
    run(
      "insertDocuments",
      name,
      Array.from({ length: count }, (_, n) => ({ _key: `k${n}`, n })),
    );
  }
  run("ensureIndex", "c", { type: "persistent", fields: ["n"] });
  const snapshotOf = (collections) =>
    new Snapshot(store, new Scope(collections, (name) => store.definition(name)));
  const { indexes } = store.definition("c");
  return { store, run, snapshotOf, table: store.table(store.definition("c")), byN: indexes[1] };
}

function inIndexOrder(collection, index) {
  const found = [];
  collection.scanIndex(index, ASCENDING, ({ n }) => found.push(n) > 0);
  return found;
}

const columnOf = (chunks) => chunks.flatMap((chunk) => chunk.values(columnPath(["n"])));

test("a frozen transaction keeps what it holds, what it has yet to read, and its catalog", () => {
  const { store, run, table, byN } = setUp();
  const commits = [];
  store.subscribe((commit) => commits.push(commit));
  run("updateDocument", "c", "k2", { n: 5 });
  const transaction = new Transaction(store, {});
  const held = transaction.collection("c");
  const chunks = held.chunks();
  const { catalogVersion } = transaction;
  const release = transaction.freeze();

  store.undo(commits.slice());
  store.adopt([{ kind: "document", collectionId: held.definition.id, table, slot: 0, before: table.at(0) }]);
  run("insertDocument", "c", { n: -1 });
  run("dropIndex", "c", byN.id);
  run("dropCollection", "other");

  expect(columnOf(chunks)).toEqual([0, 1, 5]);
  expect(inIndexOrder(held, byN)).toEqual([0, 1, 5]);
  expect([held.count(), held.get("k0").n]).toEqual([3, 0]);
  expect(columnOf(transaction.collection("other").chunks())).toEqual([0, 1, 2]);
  expect(transaction.catalogVersion).toBe(catalogVersion);
  expect(() => held.insert({}, {})).toThrow("frozen");
  release();
  expect([store.keepers.size, table.hasForks]).toEqual([0, false]);
});

test("a step that is frozen sees no later step, and outlives its transaction", () => {
  const { store, run, snapshotOf, table, byN } = setUp();
  const snapshot = snapshotOf({ write: "c" });
  const update = (key, n) =>
    store.transact((step) => step.collection("c").update(key, { n }, {}), { snapshot });
  update("k0", 7);
  const reader = new Transaction(store, { snapshot });
  const release = reader.freeze();
  update("k1", 8);
  store.transact((database) => snapshot.commitInto(database));
  snapshot.release();
  run("truncateCollection", "other");
  expect(inIndexOrder(reader.collection("c"), byN)).toEqual([1, 2, 7]);
  expect(reader.collection("other").count()).toBe(3);
  release();
  expect([store.keepers.size, table.hasForks]).toEqual([0, false]);
});

test.each(["commit", "rollBack", "failure"])("asItWas hides writes, and ends with a %s", (ending) => {
  const { store, table, byN } = setUp();
  const transaction = new Transaction(store, {});
  const work = () => {
    const earlier = transaction.collection("c").asItWas();
    earlier.insert({ _key: "new", n: -1 }, {});
    earlier.update("new", { n: -2 }, {});
    earlier.remove("k1", {});
    expect(inIndexOrder(earlier, byN)).toEqual([0, 1, 2]);
    expect(inIndexOrder(transaction.collection("c"), byN)).toEqual([-2, 0, 2]);
  };
  if (ending === "failure")
    expect(() => transaction.attempt(() => [work(), transaction.collection("?")])).toThrow(fails(1203));
  else work();
  if (ending === "commit") store.commit(transaction);
  if (ending === "rollBack") transaction.rollBack();
  expect([store.keepers.size, table.hasForks]).toEqual([0, false]);
});

test("a snapshot forks only the tables that are read or written", () => {
  const { store, run, snapshotOf, table } = setUp();
  const snapshot = snapshotOf({ write: ["c", "other"] });
  run("insertDocument", "other", {});
  expect([table.hasForks, store.table(store.definition("other")).hasForks]).toEqual([false, true]);
  snapshot.release();
});

test("an undone write, and an equal document from storage, are no conflict even for an exclusive transaction", () => {
  const { store, run, snapshotOf, table } = setUp();
  const snapshot = snapshotOf({ exclusive: "c" });
  const commits = [];
  store.subscribe((commit) => commits.push(commit));
  run("updateDocument", "c", "k0", { n: 5 });
  run("truncateCollection", "c");
  store.undo(commits.slice());
  const [collectionId, before] = [store.definition("c").id, table.at(0)];
  store.adopt([{ kind: "document", collectionId, table, slot: 0, before, after: structuredClone(before) }]);
  store.transact((step) => step.collection("c").update("k0", { n: 9 }, {}), { snapshot });
  store.transact((database) => snapshot.commitInto(database));
  expect(table.get("k0").n).toBe(9);
});

test("an index that is built with pauses takes in what is written during them", () => {
  const { run, table, byN } = setUp(20_000);
  const [first, second] = [table.prepareIndex(byN), table.prepareIndex(byN)];
  let pauses = 0;
  // The first caller gives up halfway, and the second carries on.
  while (!(pauses < 2 ? first : second).next().done) {
    if (pauses === 0) second.next();
    if (pauses === 1) first.return();
    run("removeDocument", "c", `k${pauses}`);
    run("updateDocument", "c", "k19999", { n: -++pauses });
  }
  expect(pauses).toBeGreaterThan(3);
  expect(table.indexes.all).toHaveLength(1);
  expect(inIndexOrder(table, byN).slice(0, 2)).toEqual([-pauses, pauses]);
  expect(table.hasForks).toBe(false);
});

test("keys that are mapped with pauses take in what is written during them", () => {
  const table = setUp(20_000).table.derive((document) => document);
  const mapping = table.prepareKeys();
  expect(mapping.next().done).toBe(false);
  for (const slot of [0, 19_999, 20_000]) table.put(slot, { _key: `new${slot}` });
  expect(mapping.next().done).toBe(false);
  const keys = ["k0", "new0", "k1", "k19998", "k19999", "new19999", "new20000"];
  expect(keys.map((key) => table.slotOf(key))).toEqual([undefined, 0, 1, 19_998, undefined, 19_999, 20_000]);
  expect(mapping.next().done).toBe(true);
});

test("a build that is abandoned leaves nothing", () => {
  const { table, byN } = setUp(20_000);
  const build = table.prepareIndex(byN);
  expect(build.next().done).toBe(false);
  build.return();
  expect([table.indexes.all, table.hasForks]).toEqual([[], false]);
});

function startUniqueIndex(store) {
  const database = new Transaction(store, {});
  const task = startOperation({ database, operations }, "ensureIndex", [
    "other",
    { type: "hash", fields: ["n"], unique: true },
  ]);
  return { database, task, table: store.table(store.definition("other")) };
}

test("a unique index changes nothing until its last step, and takes the id that is free then", () => {
  const { store, run } = setUp(2000);
  const { database, task, table } = startUniqueIndex(store);
  const ids = [];
  let step;
  while (!(step = task.next()).done) {
    expect(database.changes).toEqual([]);
    ids.push(run("createCollection", `more${ids.length}`).id);
  }
  store.commit(database);
  expect(ids.length).toBeGreaterThan(3);
  expect(step.value.id).toBe(`other/${Number(ids.at(-1)) + 1}`);
  expect(table.distinctKeys(store.definition("other").indexes[1])).toBe(2000);
});

test("a unique index is refused for a duplicate that comes during its check, and is not kept", () => {
  const { store, run } = setUp(2000);
  const { task, table } = startUniqueIndex(store);
  while (table.indexes.all.length === 0) task.next();
  task.next();
  run("updateDocument", "other", "k0", { n: 1 });
  expect(() => finish(task)).toThrow(fails(1210));
  expect([table.indexes.all, table.hasForks]).toEqual([[], false]);
});

test.each([
  ["insertDocuments", Array(2000).fill({})],
  ["readDocuments", Array(2000).fill("k1")],
  ["collectionChecksum"],
  ["collectionFigures"],
  ["collectionRevision"],
])("%s pauses", (name, ...args) => {
  const { store } = setUp(2000);
  const pauses = store.transact((database) =>
    Array.from(startOperation({ database, operations }, name, ["c", ...args])),
  );
  expect(pauses.length).toBeGreaterThan(5);
});

/** The same data, as a worker without sync and schemas would have it. */
function withoutParts(full: Store) {
  const store = new Store("test");
  store.apply({ kind: "catalog", before: store.catalog, after: full.catalog });
  for (const { id } of full.catalog.collections)
    store.apply({ kind: "table", collectionId: id, before: undefined, after: full.loadedTable(id) });
  return (name, ...args) =>
    store.transact((database) => finish(startOperation({ database, operations }, name, args)));
}

test.each([
  ["insertDocument", {}],
  ["insertDocuments", [{}]],
  ["updateDocument", "k0", { n: 1 }],
  ["removeDocuments", ["k0"]],
  ["importDocuments", [{}]],
  ["truncateCollection"],
])("a store without sync refuses %s in a synced collection", (name, ...args) => {
  const { store, run } = setUp();
  run("beginSync", "c");
  const runBare = withoutParts(store);
  expect(() => runBare(name, "c", ...args)).toThrow(fails(9, '"sync"'));
  expect(runBare("countCollection", "c").count).toBe(3);
  runBare(name, "other", ...args);
});

test("a store without schemas refuses to set one, and to write under one", () => {
  const { store, run } = setUp();
  const schema = { rule: { required: ["n"] } };
  run("collectionProperties", "c", { schema });
  const runBare = withoutParts(store);
  expect(() => runBare("insertDocuments", "c", [{ n: 1 }])).toThrow(fails(9, '"schemas"'));
  expect(() => runBare("createCollection", "new", { schema })).toThrow(fails(9, '"schemas"'));
  expect(runBare("ensureIndex", "c", { type: "hash", fields: ["n"] }).isNewlyCreated).toBe(true);
});
