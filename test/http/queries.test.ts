import { describe, expect, onTestFinished, test, vi } from "vitest";
import { refusal, withNotes } from "./support.ts";

const FIVE = { query: "FOR n IN 1..@max RETURN n", bindVars: { max: 5 }, batchSize: 2 };

describe("cursors", () => {
  test("deliver batches until they end or are deleted", async () => {
    const send = await withNotes();
    const first = await send("POST /_api/cursor", { ...FIVE, count: true });
    expect(first).toMatchObject({
      status: 201,
      body: { code: 201, result: [1, 2], hasMore: true, count: 5, nextBatchId: "2", cached: false },
    });
    const path = `/_api/cursor/${first.body.id}`;
    expect(await send(`POST ${path}/1`)).toMatchObject(refusal(404, 404));
    expect(await send(`POST ${path}/2`)).toMatchObject({ status: 200, body: { result: [3, 4] } });
    expect((await send(`PUT ${path}`)).body).toMatchObject({ result: [5], hasMore: false });
    expect(await send(`POST ${path}`)).toMatchObject(refusal(404, 1600));

    const { id } = (await send("POST /_api/cursor", FIVE)).body;
    expect(await send(`DELETE /_api/cursor/${id}`)).toMatchObject({ status: 202, body: { id } });
    expect(await send(`DELETE /_api/cursor/${id}`)).toMatchObject(refusal(404, 1600));
  });

  test("with allowRetry repeat the latest batch, also the last", async () => {
    const send = await withNotes();
    const { id } = (await send("POST /_api/cursor", { ...FIVE, options: { allowRetry: true } })).body;
    const batches = [];
    for (const batch of [1, 2, 2, 1, 4, 3, 3, 4])
      batches.push((await send(`POST /_api/cursor/${id}/${batch}`)).body.result);
    expect(batches).toEqual([[1, 2], [3, 4], [3, 4], undefined, undefined, [5], [5], undefined]);
    expect((await send(`DELETE /_api/cursor/${id}`)).status).toBe(202);
  });

  test("refuse bad requests", async () => {
    const send = await withNotes();
    expect(await send("POST /_api/cursor")).toMatchObject(refusal(400, 1502));
    expect(await send("POST /_api/cursor", { query: "RETURN (" })).toMatchObject(refusal(400, 1501));
    expect(await send("POST /_api/cursor", { query: "FOR x IN gone RETURN x" })).toMatchObject(
      refusal(404, 1203),
    );
    expect(await send("POST /_api/cursor", { ...FIVE, batchSize: 0 })).toMatchObject(refusal(400, 10));
    expect(await send("POST /_api/cursor", { ...FIVE, options: 1 })).toMatchObject(refusal(400, 10));
  });
});

test("ids from before a restart name nothing after it", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  const start = async () => {
    const send = await withNotes();
    const cursor = (await send("POST /_api/cursor", FIVE)).body.id;
    const transaction = (await send("POST /_api/transaction/begin", { collections: {} })).body.result.id;
    return { send, cursor, transaction };
  };
  const before = await start();
  vi.advanceTimersByTime(1);
  const { send } = await start();
  expect(await send(`POST /_api/cursor/${before.cursor}`)).toMatchObject(refusal(404, 1600));
  expect(await send(`PUT /_api/transaction/${before.transaction}`)).toMatchObject(refusal(404, 1655));
});

test("explain, parse and the list of rules", async () => {
  const send = await withNotes();
  const query = "FOR n IN notes FILTER n._key == @key RETURN n";
  const { body } = await send("POST /_api/explain", { query, bindVars: { key: "a" } });
  expect(body.plan.rules).toContain("use-indexes");
  const all = await send("POST /_api/explain", {
    query,
    bindVars: { key: "a" },
    options: { allPlans: true },
  });
  expect([all.body.plan, all.body.plans]).toEqual([undefined, [body.plan]]);
  expect((await send("POST /_api/query", { query })).body).toMatchObject({
    collections: ["notes"],
    bindVars: ["key"],
  });
  expect((await send("GET /_api/query/rules")).body).toContainEqual(
    expect.objectContaining({ name: "use-indexes" }),
  );
});

test("slow queries are kept as the properties say", async () => {
  const send = await withNotes();
  await send("POST /_api/cursor", { query: "RETURN 0" });
  expect((await send("GET /_api/query/slow")).body).toEqual([]);
  await send("PUT /_api/query/properties", {
    slowQueryThreshold: 0,
    maxSlowQueries: 2,
    maxQueryStringLength: 10,
  });
  for (const query of ["RETURN 1", "INSERT {} INTO notes", "RETURN ("])
    await send("POST /_api/cursor", { query });
  expect((await send("GET /_api/query/slow?all=true")).body).toMatchObject([
    { query: "INSERT {} ... (10)", database: "_system", modificationQuery: true, exitCode: 0 },
    { query: "RETURN (", modificationQuery: false, exitCode: 1501 },
  ]);
  await send("DELETE /_api/query/slow");
  expect((await send("GET /_api/query/slow")).body).toEqual([]);
  expect(await send("PUT /_api/query/properties", { enabled: 1 })).toMatchObject(refusal(400, 10));
  expect(await send("DELETE /_api/query/7")).toMatchObject(refusal(404, 1591));
});

test("a stream transaction holds its requests apart until it commits", async () => {
  const send = await withNotes();
  const begun = await send("POST /_api/transaction/begin", { collections: { write: "notes" } });
  expect(begun).toMatchObject({ status: 201, body: { result: { status: "running" } } });
  const { id } = begun.body.result;
  const inside = { "x-arango-trx-id": id };
  await send("POST /_api/document/notes", {}, inside);
  await send("POST /_api/cursor", { query: "INSERT {} INTO notes" }, inside);
  const count = async (headers = {}) =>
    (await send("GET /_api/collection/notes/count", undefined, headers)).body.count;
  expect([await count(inside), await count()]).toEqual([2, 0]);
  expect((await send("GET /_api/transaction")).body).toEqual({ transactions: [{ id, state: "running" }] });
  expect((await send(`PUT /_api/transaction/${id}`)).body.result).toEqual({ id, status: "committed" });
  expect(await count()).toBe(2);
  expect((await send(`DELETE /_api/transaction/${id}`)).status).toBe(400);
  expect(await send("GET /_api/transaction/abc")).toMatchObject(refusal(400, 10));
  expect(await send("POST /_api/transaction/begin", {})).toMatchObject(refusal(400, 10));
  expect(await send("POST /_api/document/notes", {}, { "x-arango-trx-id": "1" })).toMatchObject(
    refusal(404, 1655),
  );
});

describe("async jobs", () => {
  async function withPausedJobs() {
    const send = await withNotes();
    vi.useFakeTimers({ toFake: ["setTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
    const submit = async (_key: string, mode = "store") => {
      const { status, headers } = await send(
        "POST /_api/document/notes",
        { _key },
        { "x-arango-async": mode },
      );
      expect(status).toBe(202);
      return headers["x-arango-async-id"];
    };
    return { send, submit, runJobs: () => vi.runOnlyPendingTimersAsync() };
  }

  test("keep a reply until it is fetched", async () => {
    const { send, submit, runJobs } = await withPausedJobs();
    const [id, failing, forgotten] = [await submit("a"), await submit("a"), await submit("b", "true")];
    expect(forgotten).toBeUndefined();
    expect((await send("GET /_api/job/pending")).body).toEqual([id, failing]);
    expect((await send(`PUT /_api/job/${id}`)).status).toBe(204);
    await runJobs();
    expect((await send("GET /_api/job/done?count=1")).body).toEqual([id]);
    expect((await send(`GET /_admin/job/${id}`)).status).toBe(200);
    expect(await send(`PUT /_api/job/${id}`)).toMatchObject({
      status: 202,
      body: { _key: "a" },
      headers: { "x-arango-async-id": id, etag: expect.any(String) },
    });
    expect(await send(`PUT /_api/job/${id}`)).toMatchObject(refusal(404, 404));
    expect(await send(`PUT /_api/job/${failing}`)).toMatchObject(refusal(409, 1210));
    expect((await send("GET /_api/document/notes/b")).status).toBe(200);
  });

  test("can be canceled before they run, and deleted", async () => {
    const { send, submit, runJobs } = await withPausedJobs();
    const [id, kept] = [await submit("a"), await submit("b")];
    expect((await send(`PUT /_api/job/${id}/cancel`)).body).toEqual({ result: true });
    await runJobs();
    expect(await send(`PUT /_api/job/${id}`)).toMatchObject(refusal(410, 21));
    expect((await send("GET /_api/document/notes/a")).status).toBe(404);
    await send("DELETE /_api/job/expired?stamp=1");
    expect((await send("GET /_api/job/done")).body).toEqual([kept]);
    await send("DELETE /_api/job/all");
    expect((await send("GET /_api/job/done")).body).toEqual([]);
    expect(await send("DELETE /_api/job/expired")).toMatchObject(refusal(400, 400));
  });
});

test("explain limits its warnings, or fails on the first", async () => {
  const send = await withNotes();
  const explain = (options: object) =>
    send("POST /_api/explain", { query: "RETURN [1 / 0, 2 / 0]", options });
  expect((await explain({ maxWarningCount: 1 })).body.warnings).toMatchObject([{ code: 1562 }]);
  expect(await explain({ failOnWarning: true })).toMatchObject(refusal(400, 1562));
});
