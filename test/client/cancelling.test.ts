import { getEventListeners } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { BatchCursor } from "../../src/client/cursor.ts";
import { aql, type Database } from "../../src/node.ts";
import { pacing } from "../../src/session/driver.ts";
import { failure, openInMemory, rows } from "../support/databases.ts";

const many = (length: number) => Array.from({ length }, (_, n) => ({ n, text: `note number ${n}` }));
const count = async (db: Database) => (await db.collection("notes").count()).count;

/** Aborts at the event loop's next turn, which comes only if the call lets it. */
function soon(): AbortSignal {
  const controller = new AbortController();
  setImmediate(() => controller.abort());
  return controller.signal;
}

function pauseAtEveryChance(): void {
  const { sliceMs } = pacing;
  pacing.sliceMs = 0;
  onTestFinished(() => void (pacing.sliceMs = sliceMs));
}

const ALL = "FOR n IN notes RETURN n";
const INDEX = { type: "persistent", fields: ["text"], unique: true } as const;
const calls: [string, number, (db: Database, signal: AbortSignal) => Promise<unknown>][] = [
  ["a query", 1500, (db, signal) => db.query("FOR i IN 1..1e9 FILTER RAND() > 2 RETURN i", {}, { signal })],
  ["a writing query", 1500, (db, signal) => db.query(aql`FOR i IN 1..1e5 INSERT {} INTO notes`, { signal })],
  [
    "an upload",
    1500,
    (db, signal) => db.query("FOR n IN @list INSERT n INTO notes", { list: many(1e5) }, { signal }),
  ],
  ["exportQuery", 1500, (db, signal) => db.exportQuery(ALL, { format: "csv", signal })],
  ["exportQuery with bind values", 1500, (db, signal) => db.exportQuery(ALL, {}, { signal })],
  ["exportCollection", 1500, (db, signal) => db.exportCollection("notes", { format: "csv", signal })],
  ["dump", 1500, (db, signal) => db.dump({ signal })],
  ["ensureIndex", 1500, (db, signal) => db.collection("notes").ensureIndex(INDEX, { signal })],
  [
    "ensureIndex with one argument",
    1500,
    (db, signal) => db.collection("notes").ensureIndex({ ...INDEX, signal }),
  ],
  ["import", 21, (db, signal) => db.collection("notes").import(many(1000), { signal })],
  ["importFile", 21, (db, signal) => db.importFile(new Blob(["n\n1\n"]), { collection: "notes", signal })],
];

test.each(calls)(
  "%s is cancelled before, at and after its start, and leaves nothing",
  async (_, errorNum, call) => {
    const db = await openInMemory();
    await db.collection("notes").import(many(60_000));
    pauseAtEveryChance();
    await expect(call(db, AbortSignal.abort())).rejects.toMatchObject(failure(errorNum, "cancelled"));
    const controller = new AbortController();
    const unsent = call(db, controller.signal);
    controller.abort();
    await expect(unsent).rejects.toMatchObject(failure(errorNum, "cancelled"));
    const signal = soon();
    await expect(call(db, signal)).rejects.toMatchObject(failure(errorNum, "cancelled"));
    expect(getEventListeners(signal, "abort")).toEqual([]);
    expect([await count(db), (await db.collection("notes").indexes()).length]).toEqual([60_000, 1]);
  },
);

test.each(["importFile", "restore"] as const)(
  "%s is cancelled in the middle of its writing",
  async (method) => {
    const [source, db] = [await openInMemory(), await openInMemory({})];
    await source.collection("notes").import(many(5000));
    const [file, dump] = [await source.exportCollection("notes"), await source.dump()];
    pauseAtEveryChance();
    const controller = new AbortController();
    const abortAfter = (turns: number) =>
      turns > 0 ? setImmediate(abortAfter, turns - 1) : controller.abort();
    const options = {
      signal: controller.signal,
      onProgress: ({ phase }: { phase: string }) => phase === "writing" && abortAfter(5),
    };
    const call =
      method === "restore"
        ? db.restore(dump, options)
        : db.importFile(file, { ...options, collection: "notes" });
    await expect(call).rejects.toMatchObject(failure(21));
    expect(await db.listCollections()).toEqual([]);
  },
);

test("a call that waits for another is cancelled without it", async () => {
  const db = await openInMemory();
  pauseAtEveryChance();
  const first = new AbortController();
  const slow = db.query(
    "FOR i IN 1..1e9 FILTER RAND() > 2 INSERT {} INTO notes",
    {},
    { signal: first.signal },
  );
  await expect(db.query(ALL, {}, { signal: soon() })).rejects.toMatchObject(failure(1500, "cancelled"));
  first.abort();
  await expect(slow).rejects.toMatchObject(failure(1500, "cancelled"));
});

test("an abort stops a cursor's later batches, and frees it", async () => {
  const db = await openInMemory();
  const controller = new AbortController();
  const cursor = await db.query("FOR i IN 1..9 RETURN i", {}, { batchSize: 2, signal: controller.signal });
  expect([await cursor.batches.next(), await cursor.batches.next()]).toEqual([
    [1, 2],
    [3, 4],
  ]);
  expect(getEventListeners(controller.signal, "abort")).toEqual([]);
  controller.abort();
  await expect(cursor.next()).rejects.toMatchObject(failure(1500, "cancelled"));
  await expect(cursor.all()).rejects.toMatchObject(failure(1500, "cancelled"));
  await cursor.kill();
  const connection = Reflect.get(db, Symbol.for("zutano.connection"));
  await expect(connection.call("readCursor", cursor.id)).rejects.toMatchObject(failure(1600));
});

test("an abort that comes after a write is stored hides neither the write nor its rows", async () => {
  const db = await openInMemory();
  const controller = new AbortController();
  const writing = db.query(
    "FOR i IN 1..3 INSERT {} INTO notes RETURN i",
    {},
    { batchSize: 1, signal: controller.signal },
  );
  // By now the engine has the call, and the page has no answer.
  queueMicrotask(() => controller.abort());
  expect(await (await writing).all()).toEqual([1, 2, 3]);
  expect(await count(db)).toBe(3);
});

test("close waits for calls that could be cancelled", async () => {
  const db = await openInMemory();
  const { signal } = new AbortController();
  const calls = Promise.all([db.query("RETURN SLEEP(0.02)", {}, { signal }), db.dump({ signal })]);
  await db.close();
  expect(await (await calls)[0].all()).toEqual([null]);
});

test("what is no signal is refused", async () => {
  const db = await openInMemory();
  const signal = new AbortController() as unknown as AbortSignal;
  await expect(db.query("INSERT {} INTO notes", {}, { signal })).rejects.toMatchObject(
    failure(10, "AbortSignal"),
  );
  expect(await rows(db, ALL)).toEqual([]);
});

test("a stream passes over empty batches, and ends with the last batch's extra", async () => {
  const streamOf = (...results: number[][]) => {
    const batches = results.map((result, i) => ({
      result,
      id: "1",
      hasMore: i < results.length - 1,
      extra: { stats: { scannedFull: i } },
    }));
    const connection = { callWith: async () => batches.shift() };
    return new BatchCursor<number>(connection as never, batches.shift() as never, { stream: true }).items;
  };
  const cursors = Array.from({ length: 4 }, () => streamOf([], [1], [], [2, 3], []));
  const seen: number[] = [];
  for await (const row of cursors[0]!) seen.push(row);
  expect([seen, await cursors[1]!.all(), await cursors[2]!.map((row) => row)]).toEqual(
    Array(3).fill([1, 2, 3]),
  );
  expect(await cursors[3]!.batches.all()).toEqual([[1], [2, 3]]);
  for (const { extra } of cursors) expect(extra.stats.scannedFull).toBe(4);
});

test.each(["abort", "kill"])(
  "a stream that never ends is stopped in the middle of a batch by %s",
  async (way) => {
    const db = await openInMemory();
    const controller = new AbortController();
    const query = "FOR a IN 1..1e6 FOR b IN 1..1e6 FILTER a * b <= 3 + RAND() / 2 RETURN b";
    const cursor = await db.query(query, {}, { stream: true, batchSize: 2, signal: controller.signal });
    setImmediate(() => (way === "abort" ? controller.abort() : cursor.kill()));
    await expect(cursor.all()).rejects.toMatchObject(failure(1500, "cancelled"));
    await cursor.kill();
    expect(cursor.hasNext).toBe(false);
  },
);

test("a stream that is read to its end shows the warnings of all its rows", async () => {
  const cursor = await (
    await openInMemory()
  ).query("FOR i IN 1..5000 RETURN 1 / (5000 - i)", {}, { stream: true });
  expect(cursor.extra.warnings).toEqual([]);
  expect(await cursor.all()).toHaveLength(5000);
  expect(cursor.extra.warnings).toMatchObject([{ code: 1562 }]);
});
