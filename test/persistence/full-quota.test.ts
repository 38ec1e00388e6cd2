import "fake-indexeddb/auto";
import { expect, onTestFinished, test, vi } from "vitest";
import { isArangoError, type Database } from "../../src/node.ts";
import { failure, openForTest, rows } from "../support/databases.ts";
import { seededRandom, seeds } from "../support/random.ts";
import { readRaw, writeRaw } from "../support/raw-storage.js";

const collections = { notes: { indexes: [{ type: "hash", fields: ["n"] }] }, other: {} } as const;
const INSERT = "FOR n IN @from..@to INSERT { _key: CONCAT(n), n, text: REPEAT('x', @size) } INTO @@into";
const COUNTS = "RETURN [LENGTH(FOR d IN notes RETURN d.n), LENGTH(FOR d IN other RETURN d.n)]";

interface FakeTransaction extends IDBTransaction {
  db: IDBDatabase & {
    _rawDatabase: { rawObjectStores: Map<string, { records: { values(): Iterable<{ value: unknown }> } }> };
  };
  _abort(errorName: string): void;
}

function sizeOf(value: unknown): number {
  return 20 + ((value as Uint8Array | null)?.length ?? 0);
}

/**
 * Chromium's rule for each database: a transaction fits if what it puts does, whatever it deletes.
 * After `writesLeft` writing transactions, all fail as if the browser had been killed.
 */
function limitStorage(quota: number) {
  const limits = { quota, writesLeft: Infinity };
  const putBytes = new WeakMap<IDBTransaction, number>();
  for (const method of ["add", "put", "delete"] as const) {
    const original = IDBObjectStore.prototype[method] as (...args: unknown[]) => IDBRequest;
    const spy = vi.spyOn(IDBObjectStore.prototype, method).mockImplementation(function (
      this: IDBObjectStore,
      ...args
    ) {
      const transaction = this.transaction as FakeTransaction;
      if (!putBytes.has(transaction)) {
        if (limits.writesLeft-- <= 0) throw new DOMException("killed", "UnknownError");
        queueMicrotask(() => {
          const stores = [...transaction.db._rawDatabase.rawObjectStores.values()];
          const sizes = stores.flatMap(({ records }) =>
            [...records.values()].map(({ value }) => sizeOf(value)),
          );
          const bytes = putBytes.get(transaction) ?? 0;
          if (bytes > 0 && sizes.reduce((a, b) => a + b, bytes) > limits.quota)
            transaction._abort("QuotaExceededError");
        });
      }
      putBytes.set(
        transaction,
        (putBytes.get(transaction) ?? 0) + (method === "delete" ? 0 : sizeOf(args[0])),
      );
      return original.apply(this, args);
    });
    onTestFinished(() => spy.mockRestore());
  }
  return limits;
}

function insert(db: Database, into: string, from: number, count: number, size = 2000) {
  return db.query(INSERT, { "@into": into, from, to: from + count - 1, size });
}

function isRefusal(error: unknown): false {
  expect(error).toMatchObject({ ...failure(1104, "quota"), mayHaveBeenApplied: false });
  return false;
}

/** Inserts until not even one more document fits, and returns how many did. */
async function fill(db: Database, into: string): Promise<number> {
  let count = 0;
  for (const step of [50, 1]) while (await insert(db, into, count, step).catch(isRefusal)) count += step;
  return count;
}

/** The log holds 400 kB of `other`, which is more than a checkpoint could find room for. */
async function fullDatabase(name: string) {
  const limits = limitStorage(Infinity);
  const db = await openForTest(name, { collections });
  await insert(db, "notes", 0, 600);
  await insert(db, "other", 0, 200);
  const { records } = await readRaw(name);
  limits.quota =
    records.reduce((sum, { value }) => sum + 20 + atob(String(value).padEnd(4, "A")).length, 0) - 100;
  return { db, limits };
}

const REMOVALS: Record<string, [remove: (db: Database) => Promise<unknown>, left: number]> = {
  "removing all": [(db) => db.query("FOR d IN notes REMOVE d IN notes"), 0],
  "removing every other": [(db) => db.query("FOR d IN notes FILTER d.n % 2 REMOVE d IN notes"), 300],
  truncating: [(db) => db.collection("notes").truncate(), 0],
  dropping: [(db) => db.collection("notes").drop(), 0],
};

test.each(Object.keys(REMOVALS))(
  "%s frees the room, and is all or nothing wherever it is cut short",
  async (way) => {
    const [remove, left] = REMOVALS[way];
    const { limits } = await fullDatabase(way);
    const { quota } = limits;
    const raw = await readRaw(way);
    const seen = new Set<number>();
    for (let writes = 0, wasCut = true; wasCut; writes++) {
      const name = `${way} ${writes}`;
      Object.assign(limits, { quota: Infinity, writesLeft: Infinity });
      await writeRaw({ ...raw, name });
      const db = await openForTest(name);
      Object.assign(limits, { quota, writesLeft: writes });
      const isDone = await remove(db).then(Boolean, () => false);
      wasCut = limits.writesLeft < 0;
      await db.close({ force: true });
      limits.writesLeft = Infinity;

      const reopened = await openForTest(name, { collections });
      expect(await rows(reopened, COUNTS)).toEqual([[isDone ? left : 600, 200]]);
      seen.add(isDone ? left : 600);
      if (!isDone) await remove(reopened);
      await insert(reopened, "other", 200, 100);
      await insert(reopened, "other", 300, 100);
    }
    expect(seen.size).toBe(2);
  },
);

test("the reserve is set aside again, so the way out stays open", async () => {
  limitStorage(2_000_000);
  const db = await openForTest("again", { collections });
  for (let round = 0; round < 3; round++) {
    expect(await fill(db, "notes")).toBeGreaterThan(700);
    await db.collection("notes").remove("0");
    await db.collection("notes").truncate();
  }
});

test("a removal is not refused for the writes that were called along with it", async () => {
  const { db } = await fullDatabase("along");
  const outcomes = await Promise.allSettled([
    insert(db, "other", 200, 100),
    db.collection("notes").truncate(),
    insert(db, "notes", 0, 200),
    db.collection("other").remove("0"),
  ]);
  expect(outcomes.map(({ status }) => status)).toEqual(["rejected", "fulfilled", "fulfilled", "fulfilled"]);
  expect(await rows(await openForTest("along"), COUNTS)).toEqual([[200, 199]]);
});

test("an upgrade is not stored in part, although it begins with a removal", async () => {
  const { db } = await fullDatabase("upgrade");
  const upgrade = async (db: Database) => {
    await db.collection("notes").truncate();
    await insert(db, "other", 200, 2000);
  };
  await expect(openForTest("upgrade", { version: 2, upgrade })).rejects.toMatchObject(failure(1104));
  expect(await rows(db, COUNTS)).toEqual([[600, 200]]);
});

test("a transaction in another tab keeps its snapshot while the log is read again", async () => {
  const { db, limits } = await fullDatabase("snapshot");
  const { quota } = limits;
  limits.quota = Infinity;
  await db.collection("other").remove("7");
  await db.collection("other").save({ _key: "7", n: -1 });
  limits.quota = quota;
  const second = await openForTest("snapshot");
  const other = second.collection("other");
  await second.withTransaction(["other"], async (step) => {
    await db.collection("notes").drop();
    expect(await second.collection("notes").exists()).toBe(false);
    expect(await step(() => other.document("7"))).toMatchObject({ n: -1 });
    await step(() => other.update("7", { n: -2 }));
  });
  expect(await db.collection("other").document("7")).toMatchObject({ n: -2 });
});

test("reclaim gets out where no removal fits, and spares the other collections wherever it is cut short", async () => {
  const { db, limits } = await fullDatabase("reclaim");
  const raw = await readRaw("reclaim");
  limits.quota = 900_000;
  await expect(db.collection("notes").truncate()).rejects.toMatchObject(failure(1104, "db.reclaim("));
  expect(await rows(await openForTest("reclaim"), COUNTS)).toEqual([[600, 200]]);

  const seen = new Set<unknown>();
  for (let writes = 0, wasCut = true; wasCut; writes++) {
    const name = `reclaim ${writes}`;
    Object.assign(limits, { quota: Infinity, writesLeft: Infinity });
    await writeRaw({ ...raw, name });
    const cut = await openForTest(name);
    Object.assign(limits, { quota: 900_000, writesLeft: writes });
    await cut.reclaim({ truncate: ["notes"] }).catch(() => undefined);
    wasCut = limits.writesLeft < 0;
    await cut.close({ force: true });
    limits.writesLeft = Infinity;

    const reopened = await openForTest(name);
    seen.add(await rows(reopened, COUNTS).then(String, (error) => `error ${error.errorNum}`));
    await reopened.reclaim({ truncate: ["notes"] });
    await insert(reopened, "notes", 0, 1);
    expect(await rows(await openForTest(name), COUNTS)).toEqual([[1, 200]]);
  }
  expect([...seen]).toEqual(["600,200", "error 1102", "0,200"]);
});

test("a reclaim that frees too little says so, and leaves its collections damaged until one succeeds", async () => {
  const { db, limits } = await fullDatabase("little");
  limits.quota = 100_000;
  await expect(db.reclaim({ truncate: ["notes"] })).rejects.toMatchObject(failure(1104, "count as damaged"));
  for (const handle of [db, await openForTest("little")]) {
    await expect(rows(handle, COUNTS)).rejects.toMatchObject(failure(1102, '"notes"'));
    expect(await rows(handle, "FOR d IN other RETURN d.n")).toHaveLength(200);
  }
  limits.quota = 900_000;
  await db.reclaim({ truncate: ["notes"] });
  expect(await rows(await openForTest("little"), COUNTS)).toEqual([[0, 200]]);
});

test("reclaim checks all of its input before it empties anything", async () => {
  const db = await openForTest("input", { collections });
  await insert(db, "notes", 0, 1);
  for (const options of [
    undefined,
    {},
    ["notes"],
    { truncate: [] },
    { truncate: "notes" },
    { truncate: [1] },
  ])
    await expect(db.reclaim(options as never)).rejects.toMatchObject(failure(10, "{ truncate: "));
  await expect(db.reclaim({ truncate: ["notes", "missing"] })).rejects.toMatchObject(failure(1203));
  await expect(
    db.withTransaction(["notes"], (step) => step(() => db.reclaim({ truncate: ["notes"] }))),
  ).rejects.toMatchObject(failure(10, "transaction"));
  expect(await rows(db, COUNTS)).toEqual([[1, 0]]);
  await db.reclaim({ truncate: ["notes"] });
  expect(await rows(db, COUNTS)).toEqual([[0, 0]]);
});

test.each(seeds([1, 2, 3]))(
  "three tabs at the edge of the quota agree with a plain model (seed %i)",
  async (seed) => {
    const random = seededRandom(seed);
    limitStorage(2_200_000);
    const connect = () => openForTest(`edge ${seed}`, { collections });
    const tabs = [await connect(), await connect(), await connect()];
    const names = ["notes", "other", "third"];
    await tabs[0].createCollection("third");
    const model = new Map(names.map((name) => [name, new Map<string, number>()]));
    let refused = 0;

    /** Each tab writes to another collection, so the order among them does not matter. */
    async function step(db: Database, name: string): Promise<void> {
      const documents = model.get(name)!;
      const kind = random(20);
      if (kind === 0) {
        await db.collection(name).truncate();
        documents.clear();
      } else if (kind === 1) {
        const extra = await db.createCollection(`extra${random(1e9)}`);
        await extra.drop();
      } else if (kind < 6) {
        const keys = [...documents.keys()].filter(() => random(3) === 0);
        await db.collection(name).removeAll(keys);
        for (const key of keys) documents.delete(key);
      } else {
        const items = Array.from({ length: 1 + random(60) }, () => ({
          _key: `${random(900)}`,
          n: random(1e6),
        }));
        const query = `FOR d IN @items INSERT MERGE(d, { text: REPEAT('x', 3000) }) INTO ${name} OPTIONS { overwriteMode: 'replace' }`;
        await db.query(query, { items });
        for (const { _key, n } of items) documents.set(_key, n);
      }
    }

    async function expectAgreement(db: Database): Promise<void> {
      for (const [name, documents] of model) {
        expect((await db.collection(name).count()).count).toBe(documents.size);
        for (const key of [`${random(900)}`, `${random(900)}`])
          expect((await db.collection(name).document(key, { graceful: true }))?.n).toBe(documents.get(key));
        expect(await rows(db, `FOR d IN ${name} RETURN [d._key, d.n]`)).toEqual([...documents]);
      }
    }

    for (let round = 0; round < 50; round++) {
      const shift = random(3);
      const outcomes = await Promise.allSettled(tabs.map((db, i) => step(db, names[(i + shift) % 3])));
      for (const outcome of outcomes) {
        if (outcome.status === "fulfilled") continue;
        if (!isArangoError(outcome.reason) || outcome.reason.errorNum !== 1104) throw outcome.reason;
        refused++;
      }
      const chosen = random(3);
      if (random(3) === 0) {
        await tabs[chosen].close();
        tabs[chosen] = await connect();
      }
      if (random(2) === 0) await expectAgreement(tabs[chosen]);
    }
    for (const db of [...tabs, await connect()]) await expectAgreement(db);
    expect(refused).toBeGreaterThan(0);
  },
);
