import "fake-indexeddb/auto";
import { expect, onTestFinished, test, vi } from "vitest";
import { createHandler } from "../../src/http/index.ts";
import { failure, openForTest, openInMemory, rows } from "../support/databases.ts";
import { ask, openSession } from "./support.ts";

const STREAM = { stream: true, batchSize: 2 };
const ENDLESS = "FOR i IN 1..1e9 FOR j IN 1..1e9 FILTER i + j < 0 RETURN 1";

test("a stream computes only the rows that are fetched", async () => {
  let calls = 0;
  const session = await openSession("lazy", { functions: { "TEST::COUNT": () => ++calls } });
  const first = await session.query("FOR i IN 1..1e12 RETURN TEST::COUNT()", null, STREAM);
  expect(first.result).toEqual([1, 2]);
  expect((await session.cursors.next(first.id)).result).toEqual([3, 4]);
  expect(calls).toBeLessThan(1000);
  session.cursors.kill(first.id);
  expect(session.store.keepers.size).toBe(0);
});

test("a stream passes on more than memoryLimit", async () => {
  const db = await openInMemory();
  const text = "FOR i IN 1..400 RETURN CONCAT(i, REPEAT('x', 10000))";
  const memoryLimit = 500_000;
  await expect(db.query(text, {}, { memoryLimit })).rejects.toMatchObject(failure(32));
  const cursor = await db.query<string>(text, {}, { stream: true, batchSize: 10, memoryLimit });
  expect(await cursor.reduce((count) => count + 1, 0)).toBe(400);
});

test.each([
  "FOR n IN notes RETURN n.n",
  "FOR n IN notes FILTER n.n >= 0 SORT n.n RETURN n.n",
  "FOR i IN 0..999 RETURN DOCUMENT(CONCAT('notes/k', i)).n",
  "FOR i IN 0..999 FOR n IN notes FILTER n.n == i RETURN n.n",
])("a stream shows the database as it was, and holds up no writer: %s", async (text) => {
  const db = await openInMemory({ notes: { indexes: [{ type: "skiplist", fields: ["n"] }] } });
  await rows(db, "FOR n IN 0..999 INSERT { _key: CONCAT('k', n), n } INTO notes");
  const cursor = await db.query(text, {}, { stream: true, batchSize: 100 });
  const changes = [
    () => rows(db, "FOR n IN notes FILTER n.n % 3 == 0 UPDATE n WITH { n: 2000 - n.n } IN notes"),
    () => rows(db, "FOR n IN notes FILTER n.n % 5 == 0 REMOVE n IN notes"),
    () => rows(db, "FOR n IN 0..999 INSERT { n } INTO notes"),
    () => db.collection("notes").truncate(),
    () => db.collection("notes").drop(),
  ];
  const seen = [];
  for await (const batch of cursor.batches) {
    seen.push(...batch);
    await changes.shift()?.();
  }
  expect(seen).toEqual(Array.from({ length: 1000 }, (_, n) => n));
});

test("a stream that comes to a collection which is not loaded goes on where it was", async () => {
  await ask(await openSession("cold"), "FOR i IN 1..3 INSERT { _key: TO_STRING(i), i } INTO b");
  const db = await openForTest("cold");
  const text = "FOR i IN 1..2003 RETURN i <= 2000 ? i : DOCUMENT(CONCAT('b/', i - 2000)).i";
  const cursor = await db.query(text, {}, { stream: true, batchSize: 700 });
  await db.collection("b").truncate();
  expect(await cursor.all()).toEqual([...Array.from({ length: 2000 }, (_, i) => i + 1), 1, 2, 3]);
});

test("a stream in a transaction shows its writes so far, also after its end", async () => {
  const db = await openInMemory();
  const transaction = await db.beginTransaction(["notes"]);
  await transaction.step(() => db.query("FOR n IN 1..5 INSERT { n } INTO notes"));
  const cursor = await transaction.step(() => db.query("FOR n IN notes RETURN n.n", {}, STREAM));
  await transaction.step(() => db.query("FOR n IN notes REMOVE n IN notes"));
  await transaction.abort();
  expect(await cursor.all()).toEqual([1, 2, 3, 4, 5]);
});

test("a stream that writes is stored whole before its first batch", async () => {
  const db = await openForTest("writing", { collections: { notes: {} } });
  const cursor = await db.query("FOR n IN 1..5 INSERT { n } INTO notes RETURN n", {}, STREAM);
  expect(await rows(await openForTest("writing"), "RETURN LENGTH(notes)")).toEqual([5]);
  expect(await cursor.all()).toEqual([1, 2, 3, 4, 5]);
});

test("an error comes with the batch that meets it, and warnings gather", async () => {
  const db = await openInMemory();
  const failing = await db.query("FOR i IN 1..5000 RETURN i < 5000 ? i : FAIL('late')", {}, STREAM);
  expect(await failing.next()).toBe(1);
  await expect(failing.all()).rejects.toMatchObject(failure(1569, "late"));
  const warning = await db.query("FOR i IN 1..5000 RETURN 1 / (5000 - i)", {}, STREAM);
  expect(warning.extra.warnings).toEqual([]);
  await warning.all();
  expect(warning.extra.warnings).toMatchObject([{ code: 1562 }]);
});

function httpClient() {
  const handle = createHandler();
  return async (method: string, path: string, body?: object) =>
    (
      await handle(new Request(`http://localhost/_api/${path}`, { method, body: JSON.stringify(body) }))
    ).json();
}

test("DELETE /_api/query/ID kills a running query, which leaves nothing", async () => {
  const request = httpClient();
  await request("POST", "collection", { name: "notes" });
  const running = request("POST", "cursor", {
    query: `INSERT {} INTO notes LET found = (${ENDLESS}) RETURN found`,
  });
  await expect.poll(() => request("GET", "query/current")).toMatchObject([{ state: "executing" }]);
  const [{ id }] = await request("GET", "query/current");
  expect(await request("DELETE", `query/${id}`)).toMatchObject({ code: 200 });
  expect(await running).toMatchObject({ errorNum: 1500, code: 410 });
  expect(await request("GET", "collection/notes/count")).toMatchObject({ count: 0 });
});

test("a stream over HTTP is listed while it is open, serves one fetch at a time, and can be killed", async () => {
  const request = httpClient();
  const query = "FOR i IN 1..1e15 FILTER i <= 3 OR RAND() < 0 RETURN i";
  const { id, result } = await request("POST", "cursor", { query, batchSize: 2, options: { stream: true } });
  expect(result).toEqual([1, 2]);
  const fetching = request("POST", `cursor/${id}`);
  expect(await request("POST", `cursor/${id}`)).toMatchObject({ errorNum: 1601, code: 409 });
  const [listed] = await request("GET", "query/current");
  expect(listed).toMatchObject({ query, stream: true });
  await request("DELETE", `query/${listed.id}`);
  expect(await fetching).toMatchObject({ errorNum: 1500 });
  expect(await request("GET", "query/current")).toEqual([]);
});

test("cancelling a job ends its running query", async () => {
  const handle = createHandler();
  const send = (method: string, path: string, init = {}) =>
    handle(new Request(`http://localhost/_api/${path}`, { method, ...init }));
  const body = JSON.stringify({ query: ENDLESS });
  const { headers } = await send("POST", "cursor", { body, headers: { "x-arango-async": "store" } });
  const id = headers.get("x-arango-async-id");
  await expect.poll(async () => (await send("GET", "query/current")).json()).toHaveLength(1);
  await send("PUT", `job/${id}/cancel`);
  await expect.poll(async () => (await send("GET", `job/${id}`)).status).toBe(200);
  expect(await (await send("PUT", `job/${id}`)).json()).toMatchObject({ errorNum: 21 });
});

test("a query that pauses ends although the test has faked the timers", async () => {
  const db = await openInMemory();
  vi.useFakeTimers({ toFake: ["setTimeout", "setImmediate"] });
  onTestFinished(() => void vi.useRealTimers());
  expect(await rows(db, "FOR i IN 1..5e6 COLLECT WITH COUNT INTO n RETURN n")).toEqual([5e6]);
});
