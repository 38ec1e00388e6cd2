import "fake-indexeddb/auto";
import { openDB } from "idb";
import { expect, test } from "vitest";
import { WHOLE_ENGINE } from "../../src/engine/features/all.ts";
import { Storage } from "../../src/persistence/storage.ts";
import { columnPath } from "../../src/store/chunk.ts";
import { SlotTable } from "../../src/store/slot-table.ts";
import { Store } from "../../src/store/store.ts";
import { ArangoError } from "../../src/values/errors.ts";
import { finish } from "../../src/values/task.ts";
import { checkIntegrity } from "../support/teardown.ts";

const INDEXES = [
  { type: "hash", fields: ["code"], unique: true },
  { type: "persistent", fields: ["n"] },
  { type: "ttl", fields: ["time"], expireAfter: 0 },
  { type: "fulltext", fields: ["text"] },
  { type: "geo", fields: ["place"] },
];

function fill(store) {
  store.transact((database) => {
    const items = database.createCollection("items", { type: "edge" });
    for (const [n, text] of ["red", "green", "blue"].entries())
      items.insert({ _key: text, _from: "v/a", _to: `v/${n}`, code: n, n, time: n, text, place: [n, n] }, {});
    for (const index of INDEXES) database.ensureIndex("items", index);
  });
  const definition = store.definition("items");
  const table = store.table(definition);
  for (const index of definition.indexes) finish(table.prepareIndex(index));
  table.scanIndex(definition.indexes[1], { kind: "edge", side: "_to", vertex: "v/0" }, () => true);
  table.scanIndex(definition.indexes[4], { kind: "expiry" }, () => true);
  return table;
}

const writePastIndexes = (patch) => (table) =>
  SlotTable.prototype.put.call(table, 0, { ...table.at(0), ...patch });
const write = (patch) => (table) => table.put(0, { ...table.at(0), ...patch });
const indexOf = (table, type) => table.indexes.all.find(({ definition }) => definition.type === type).index;

test.each([
  ["the hash index", writePastIndexes({ code: 7 })],
  ["the persistent index", writePastIndexes({ n: -1 })],
  ["the ttl index", writePastIndexes({ time: 7 })],
  ["the fulltext index", writePastIndexes({ text: "rose" })],
  ["the fulltext index", writePastIndexes({ text: null })],
  ["the geo index", writePastIndexes({ place: [7, 7] })],
  ["the edge index", writePastIndexes({ _to: "v/7" })],
  ["the hash index", (table) => indexOf(table, "hash").update(9, undefined, { code: 9 })],
  ["the primary index", (table) => indexOf(table, "primary").update(0, table.at(0), undefined)],
  ["the key table", writePastIndexes({ _key: "rose", _id: "items/rose" })],
  ["has the _id", write({ _id: "others/red" })],
  ["unique constraint", write({ code: 1 })],
  ["the column", (table) => (table.chunks()[0].values(columnPath(["n"]))[1] = 1.5)],
  ["the wrong count", (table) => table.chunks()[0].count++],
  ["the size", (table) => table.chunks()[0].set(3, table.at(0))],
])("the integrity check finds a fault in memory: %s", async (problem, corrupt) => {
  corrupt(fill(new Store("test", WHOLE_ENGINE.store)));
  await expect(checkIntegrity()).rejects.toThrow(problem);
});

async function clearPages(store) {
  const raw = await openDB(`zutano:${store.name}`);
  await raw.delete("pages", IDBKeyRange.bound([0], [Infinity]));
  raw.close();
}

test.each([
  ['"items/red" differs', (_, table) => write({ extra: 1 })(table)],
  ['"items/blue" differs', (_, table) => table.put(2, { ...table.at(2), extra: 1 })],
  ["3 are stored", (_, table) => table.put(0, undefined)],
  ["catalog differs", (store) => store.apply({ kind: "catalog", after: { ...store.catalog, nextId: 1 } })],
  ["damaged in storage", clearPages],
])("the integrity check finds that storage differs: %s", async (problem, corrupt) => {
  const store = new Store(problem, WHOLE_ENGINE.store);
  const storage = await Storage.open(store, { interrupted() {}, lost() {} });
  const table = fill(store);
  await storage.write();
  // This one is in the log, and the others in a page.
  store.transact((database) => database.collection("items").update("blue", { n: 5 }, {}));
  await storage.write();
  storage.close(new ArangoError(30, "closed"));
  await corrupt(store, table);
  await expect(checkIntegrity()).rejects.toThrow(problem);
});

test("the integrity check passes a sound database", async () => {
  write({ n: 9, text: "rose", code: 9 })(fill(new Store("test", WHOLE_ENGINE.store)));
  await expect(checkIntegrity()).resolves.toBeUndefined();
});
