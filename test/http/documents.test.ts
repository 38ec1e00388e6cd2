import { describe, expect, test } from "vitest";
import { refusal, withNotes } from "./support.ts";

const NOTES = "/_api/document/notes";

describe("one document", () => {
  test("a write answers 202, or 201 or 200 when it waits for the disk", async () => {
    const send = await withNotes();
    await send("POST /_api/collection", { name: "safe", waitForSync: true });
    const statuses = async (collection: string, search: string) => [
      (await send(`POST /_api/document/${collection}${search}`, { _key: "a" })).status,
      (await send(`PUT /_api/document/${collection}/a${search}`, { n: 1 })).status,
      (await send(`PATCH /_api/document/${collection}/a${search}`, { n: 2 })).status,
      (await send(`DELETE /_api/document/${collection}/a${search}`)).status,
    ];
    expect(await statuses("notes", "")).toEqual([202, 202, 202, 202]);
    expect(await statuses("notes", "?waitForSync=1")).toEqual([201, 201, 201, 200]);
    expect(await statuses("safe", "?waitForSync=false")).toEqual([201, 201, 201, 200]);
  });

  test.each(["a%41", "100%", "a:b@c", "a+b,c=d;e", "$!*'()", "__proto__"])(
    "the key %s survives",
    async (_key) => {
      const send = await withNotes({ basePath: "/api/arango" });
      const { headers, body } = await send(`POST /api/arango${NOTES}`, { _key });
      expect(headers.etag).toBe(`"${body._rev}"`);
      expect(headers.location).toMatch(/^\/api\/arango\/_db\/_system\/_api\/document\/notes\//);
      expect((await send(`GET ${headers.location}`)).body._key).toBe(_key);
      expect((await send(`GET /api/arango${NOTES}/${encodeURIComponent(_key)}`)).body._key).toBe(_key);
    },
  );

  test("If-Match and If-None-Match compare revisions", async () => {
    const send = await withNotes();
    const { body: header, headers } = await send(`POST ${NOTES}`, { _key: "a" });
    const etag = headers.etag!;
    for (const method of ["GET", "HEAD"]) {
      const unchanged = await send(`${method} ${NOTES}/a`, undefined, { "if-none-match": etag });
      expect(unchanged).toMatchObject({ status: 304, body: undefined, headers: { etag } });
      expect((await send(`${method} ${NOTES}/a`, undefined, { "if-none-match": '"x"' })).status).toBe(200);
      expect((await send(`${method} ${NOTES}/a`, undefined, { "if-match": etag })).status).toBe(200);
    }
    for (const method of ["GET", "PUT", "PATCH", "DELETE"]) {
      const stale = await send(`${method} ${NOTES}/a`, method === "GET" ? undefined : {}, {
        "if-match": '"x"',
      });
      expect(stale).toMatchObject({ status: 412, headers: { etag }, body: { errorNum: 1200, ...header } });
    }
    expect(await send(`PUT ${NOTES}/a?ignoreRevs=false`, { _rev: "x" })).toMatchObject(refusal(412, 1200));
    expect((await send(`PUT ${NOTES}/a`, { _rev: "x" }, { "if-match": header._rev })).status).toBe(202);
    expect(await send(`HEAD ${NOTES}/none`)).toMatchObject({ status: 404, body: undefined });
  });

  test("query parameters are the options", async () => {
    const send = await withNotes();
    expect((await send(`POST ${NOTES}?silent=true`, { _key: "a", n: 1, o: { x: 1 } })).body).toEqual({});
    const patch = { n: null, o: { y: 2 } };
    const { body } = await send(
      `PATCH ${NOTES}/a?keepNull=false&mergeObjects=no&returnNew=true&returnOld=true`,
      patch,
    );
    expect(body.new).toEqual({ _key: "a", _id: "notes/a", _rev: body._rev, o: { y: 2 } });
    expect(body.old).toMatchObject({ n: 1, _rev: body._oldRev });
    expect(await send(`POST ${NOTES}`, { _key: "a" })).toMatchObject(refusal(409, 1210));
    const merged = await send("POST /_api/document?collection=notes&overwriteMode=update&returnNew=true", {
      _key: "a",
      m: 1,
    });
    expect(merged.body.new).toMatchObject({ o: { y: 2 }, m: 1 });
  });
});

describe("many documents", () => {
  test("failures stand in their places, and are counted in a header", async () => {
    const send = await withNotes();
    const saved = await send(`POST ${NOTES}`, [{ _key: "a" }, { _key: "a" }, { _key: "a" }, { _key: "?" }]);
    expect(saved).toMatchObject({ status: 202, headers: { "x-arango-error-codes": "1210:2,1221:1" } });
    expect(saved.body).toMatchObject([
      { _key: "a" },
      { errorNum: 1210 },
      { errorNum: 1210 },
      { errorNum: 1221 },
    ]);
    const updated = await send(`PATCH ${NOTES}?silent=true`, [{ _key: "a", n: 1 }]);
    expect([updated.body, updated.headers["x-arango-error-codes"]]).toEqual([{}, undefined]);
    expect(await send(`PUT ${NOTES}?onlyget=true`, ["a", "b"])).toMatchObject({
      status: 200,
      body: [{ n: 1 }, { errorNum: 1202 }],
    });
    expect((await send(`PUT ${NOTES}?returnOld=true`, [{ _key: "a" }])).body).toMatchObject([
      { old: { n: 1 } },
    ]);
    expect(await send(`DELETE ${NOTES}?waitForSync=true`, ["notes/a"])).toMatchObject({
      status: 200,
      body: [{ _key: "a" }],
    });
    expect(await send(`PATCH ${NOTES}`, {})).toMatchObject(refusal(400, 1227));
  });

  test("import takes lines, a list, or rows", async () => {
    const send = await withNotes();
    const load = (search: string, text: string) => send(`POST /_api/import?collection=notes&${search}`, text);
    expect(await load("type=documents", '{"_key":"a"}\n\n{"_key":"a"}')).toMatchObject({
      status: 201,
      body: { error: false, created: 1, empty: 1, errors: 1 },
    });
    expect((await load("type=list&onDuplicate=update", '[{"_key":"a"}]')).body.updated).toBe(1);
    expect((await load("", '["_key","n"]\n["b"]\n["c",1,2]')).body).toMatchObject({ created: 0, errors: 2 });
    expect((await load("ignoreMissing=true", '["_key","n"]\n["b"]\n["c",1,2]')).body.created).toBe(2);
    expect((await send(`GET ${NOTES}/b`)).body).not.toHaveProperty("n");
    expect(await load("type=auto&complete=true", '{"_key":"d"}\n{"_key":"a"}')).toMatchObject(
      refusal(409, 1210),
    );
    expect((await send(`GET ${NOTES}/d`)).status).toBe(404);
    expect(await load("type=csv", "")).toMatchObject(refusal(400, 400));
    expect(await send("POST /_api/import", "")).toMatchObject(refusal(400, 1204));
  });

  test("export restricts attributes and pages", async () => {
    const send = await withNotes();
    await send(
      `POST ${NOTES}`,
      [1, 2, 3, 4].map((n) => ({ n, secret: true })),
    );
    const restrict = { type: "include", fields: ["n"] };
    const first = await send("POST /_api/export?collection=notes", {
      restrict,
      limit: 3,
      batchSize: 2,
      count: true,
    });
    expect(first).toMatchObject({ status: 201, body: { count: 3, hasMore: true } });
    const second = await send(`PUT /_api/export/${first.body.id}`);
    expect([...first.body.result, ...second.body.result]).toEqual([{ n: 1 }, { n: 2 }, { n: 3 }]);
    expect((await send("POST /_api/export?collection=notes")).body.result[3]).toMatchObject({
      n: 4,
      secret: true,
    });
    expect(await send("POST /_api/export?collection=notes", { restrict: {} })).toMatchObject(
      refusal(400, 10),
    );
  });
});

test("graph routes answer with the statuses of gharial", async () => {
  const send = await withNotes();
  const edgeDefinitions = [{ collection: "links", from: ["notes"], to: ["notes"] }];
  expect((await send("POST /_api/gharial", { name: "g", edgeDefinitions })).status).toBe(202);
  expect((await send("POST /_api/gharial?waitForSync=true", { name: "h" })).status).toBe(201);
  const vertex = await send("POST /_api/gharial/g/vertex/notes?returnNew=true", { _key: "a", n: 1 });
  expect(vertex).toMatchObject({ status: 202, body: { vertex: { _id: "notes/a" }, new: { n: 1 } } });
  const edge = { _key: "e", _from: "notes/a", _to: "notes/a" };
  expect((await send("POST /_api/gharial/g/edge/links?waitForSync=true", edge)).status).toBe(201);
  expect((await send("PUT /_api/gharial/g/edge/links/e?waitForSync=true", edge)).status).toBe(201);
  expect((await send("PATCH /_api/gharial/g/edge/links/e?waitForSync=true", {})).status).toBe(200);
  const unchanged = { "if-none-match": vertex.headers.etag! };
  expect((await send("GET /_api/gharial/g/vertex/notes/a", undefined, unchanged)).status).toBe(304);
  expect((await send("GET /_api/edges/links?vertex=notes/a&direction=in")).body.edges).toMatchObject([edge]);
  expect(await send("GET /_api/edges/links?vertex=notes/a&direction=up")).toMatchObject(refusal(400, 400));
  expect(await send("DELETE /_api/gharial/g/vertex/notes/a?returnOld=true")).toMatchObject({
    status: 202,
    body: { removed: true, old: { n: 1 } },
  });
  expect(await send("GET /_api/gharial/g/edge/links/e")).toMatchObject(refusal(404, 1202));
  expect(await send("DELETE /_api/gharial/g?dropCollections=true")).toMatchObject({
    status: 202,
    body: { removed: true },
  });
  expect(await send("GET /_api/collection/links")).toMatchObject(refusal(404, 1203));
});
