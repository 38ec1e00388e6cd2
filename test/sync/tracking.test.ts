import "fake-indexeddb/auto";
import { expect, test, vi } from "vitest";
import { WHOLE_ENGINE } from "../../src/engine/features/all.ts";
import { Store } from "../../src/store/store.ts";
import { runOperation } from "../../src/engine/operations/index.ts";
import { unsync } from "../../src/sync/index.ts";
import { failure, openForTest, openInMemory, rows } from "../support/databases.ts";
import { memoryRemote } from "./memory-remote.ts";
import { Device, linkForTest } from "./support.ts";

async function pair(notes = {}) {
  const remote = memoryRemote();
  const [here, there] = [await Device.create(remote, notes), await Device.create(remote)];
  await here.notes.saveAll([{ _key: "a" }, { _key: "b" }]);
  const arrived = async () => {
    await here.sync();
    await there.sync();
    return there.contents();
  };
  await arrived();
  return { here, there, arrived };
}

/** The keys that the next sync pushes. */
async function pushedKeys(device: Device) {
  const push = vi.spyOn(device.remote, "push");
  await device.sync();
  const keys = push.mock.calls.flatMap(([{ changes }]) => changes.map(({ key }) => key));
  push.mockRestore();
  return keys;
}

test("AQL, imports and transactions are recorded while no link runs", async () => {
  const { here, arrived } = await pair();
  await here.db.query("UPDATE 'a' WITH { n: 1 } IN notes");
  await here.notes.import([{ _key: "c" }]);
  await here.db.withTransaction(["notes"], async (step) => {
    await step(() => here.notes.remove("b"));
    await step(() => here.notes.save({ _key: "d" }));
  });
  expect(await arrived()).toEqual({ a: { n: 1 }, c: {}, d: {} });
});

test("what fails, is aborted or is taken back before any push leaves nothing to send", async () => {
  const { here } = await pair();
  await expect(here.db.query("FOR k IN ['c', 'a'] INSERT { _key: k } INTO notes")).rejects.toThrow();
  const transaction = await here.db.beginTransaction(["notes"]);
  await transaction.step(() => here.notes.remove("a"));
  await transaction.abort();
  await here.notes.remove(await here.notes.save({}));
  expect(await pushedKeys(here)).toEqual([]);
});

test("truncating removes the documents everywhere", async () => {
  const { here, arrived } = await pair();
  await here.notes.truncate();
  expect(await arrived()).toEqual({});
});

test("expiry is a removal like any other", async () => {
  const { here, arrived } = await pair({ indexes: [{ type: "ttl", fields: ["at"], expireAfter: 0 }] });
  await here.notes.update("a", { at: 1 });
  await vi.waitUntil(async () => !(await here.notes.documentExists("a")), { timeout: 20_000 });
  expect(await arrived()).toEqual({ b: {} });
});

test("dropping removes only the local copy, which a new collection pulls again", async () => {
  const { here, arrived } = await pair();
  await here.notes.drop();
  await expect(here.sync()).rejects.toMatchObject(failure(1203, "notes"));
  await here.db.createCollection("notes");
  expect(await arrived()).toEqual({ a: {}, b: {} });
  expect(await here.contents()).toEqual({ a: {}, b: {} });
});

test("a synced collection keeps its name and its ledgers until unsync", async () => {
  const { here } = await pair();
  const ledger = here.db.collection(`_sync_pending_${(await here.notes.get()).id}`);
  await expect(here.notes.rename("other")).rejects.toMatchObject(failure(11, "unsync"));
  await expect(ledger.drop({ isSystem: true })).rejects.toMatchObject(failure(11, "unsync"));
  await expect(ledger.truncate()).rejects.toMatchObject(failure(11, "unsync"));
  await unsync(here.db, ["notes"]);
  expect(await ledger.exists()).toBe(false);
  await here.notes.rename("other");
  expect(await rows(here.db, "FOR d IN other RETURN d._key")).toEqual(["a", "b"]);
});

test("documents from before the first sync are sent, and equal ones are no conflict", async () => {
  const { here, arrived } = await pair();
  const newcomer = new Device(await openInMemory(), here.remote);
  await newcomer.notes.saveAll([{ _key: "a" }, { _key: "c" }]);
  expect(await newcomer.sync()).toEqual([]);
  expect(await arrived()).toEqual({ a: {}, b: {}, c: {} });
});

test("a dump holds no ledgers, so a device restored from it is a new one", async () => {
  const { here, arrived } = await pair();
  await here.notes.save({ _key: "c" });
  const copy = new Device(await openInMemory({}), here.remote);
  const { collections } = await copy.db.restore(await here.db.dump());
  expect(collections.map(({ name }) => name).sort()).toEqual(["_sync_conflicts", "notes"]);
  expect(await pushedKeys(copy)).toEqual(["a", "b", "c"]);
  expect(await arrived()).toEqual({ a: {}, b: {}, c: {} });
});

test.each([
  [{ keyOptions: { type: "autoincrement" } }, "autoincrement"],
  [{ isVolatile: true }, "volatile"],
] as const)("a collection with %j is refused", async (notes, word) => {
  const link = linkForTest(await openInMemory({ notes }), memoryRemote());
  await expect(link.flush()).rejects.toMatchObject(failure(10, word));
  expect(link.status.state).toBe("error");
});

test.each([
  ["traditional", /^\d{29}$/],
  ["padded", /^[\da-f]{26}$/],
] as const)("%s keys get random digits, and stay in order", async (type, pattern) => {
  const device = await Device.create(memoryRemote(), { keyOptions: { type } });
  const keys = await rows<string>(device.db, "FOR i IN 1..100 INSERT {} INTO notes RETURN NEW._key");
  expect(keys.filter((key) => !pattern.test(key))).toEqual([]);
  expect(new Set(keys.map((key) => key.slice(-10))).size).toBeGreaterThan(95);
  expect(keys).toEqual(keys.toSorted());
});

test("a tab without sync records its writes, and its reads do not overtake them", async () => {
  const connect = () => openForTest("tracking", { collections: { notes: {} } });
  const first = new Device(await connect(), memoryRemote());
  await first.notes.save({ _key: "a" });
  await first.sync();
  await first.db.close();

  const plain = await connect();
  const notes = plain.collection("notes");
  const [, read] = await Promise.all([notes.update("a", { n: 1 }), notes.document("a")]);
  expect(read.n).toBe(1);
  await plain.close({ force: true });
  expect(await pushedKeys(new Device(await connect(), first.remote))).toEqual(["a"]);
});

test.each(["notes", "_sync_revisions_100"])("salvaging %s starts over, and sends no removals", (damaged) => {
  const store = new Store("test", WHOLE_ENGINE.store);
  const run = (name, ...args) =>
    store.transact((database) => runOperation({ database, operations: WHOLE_ENGINE.operations }, name, args));
  run("createCollection", "notes");
  const { state } = run("beginSync", "notes");
  const arrivals = ["kept", "lost"].map((key) => ({ key, rev: "1", document: {} }));
  run("applySync", "notes", { ...state, checkpoint: 7 }, JSON.stringify(arrivals));
  run("updateDocument", "notes", "lost", { n: 1 });
  const notes = store.table(store.findDefinition("notes"));
  notes.put(notes.slotOf("lost"), undefined);
  store.table(store.findDefinition(damaged)).damage = "a page is missing";

  expect(run("salvage")).toEqual([{ collection: "notes", recovered: 1, lost: "a page is missing" }]);
  const next = run("takeChanges", "notes", ["kept", "lost"], "batch");
  expect(next.state.checkpoint).toBeUndefined();
  expect(next.changes).toMatchObject([{ key: "kept", baseRev: null }]);
});
