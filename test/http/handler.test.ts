import { setImmediate } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import "fake-indexeddb/auto";
import { describe, expect, test } from "vitest";
import { createHandler } from "../../src/http/index.ts";
import { deleteDatabase } from "../../src/node.ts";
import { decode, encode } from "../../src/vpack/index.ts";
import { openForTest, rows } from "../support/databases.ts";
import { refusal, sender, withNotes } from "./support.ts";

const VELOCYPACK = "application/x-velocypack";

describe("paths", () => {
  test("unknown ones get 404, and wrong methods 405", async () => {
    const send = await withNotes();
    expect((await send("GET /_api/version")).body).toMatchObject({ server: "arango", version: "3.12.0" });
    expect(await send("GET /_api/nothing")).toMatchObject(refusal(404, 404));
    expect(await send("GET /_api/cursor")).toMatchObject(refusal(405, 405));
    expect(await send("GET /_db/gone/_api/version")).toMatchObject(refusal(404, 1228));
    expect(await send("GET /_api/document/notes/100%")).toMatchObject(refusal(400, 400));
    expect(await send("GET /_api/collection/constructor")).toMatchObject(refusal(404, 1203));
  });

  test("only those below the base path are served", async () => {
    const send = sender(createHandler({ basePath: "/arango/" }));
    expect((await send("GET /arango/_db/_system/_api/engine")).status).toBe(200);
    for (const path of ["", "/arangodb"])
      expect(await send(`GET ${path}/_api/engine`)).toMatchObject(refusal(404, 404));
  });

  test.each([
    ["GET /_api/foxx", "Foxx"],
    ["POST /_api/user/ada/database", "users"],
    ["GET /_api/tasks", "tasks"],
    ["GET /_admin/cluster/health", "cluster"],
    ["GET /_api/collection/notes/shards", "cluster"],
    ["GET /_api/replication/inventory", "replication"],
    ["POST /_db/_system/_api/view", "views"],
    ["POST /_api/transaction", "JavaScript"],
    ["POST /_api/aqlfunction", "JavaScript"],
  ])("%s gets 501 and names %s", async (signature, feature) => {
    const answer = await (await withNotes())(signature);
    expect(answer).toMatchObject(refusal(501, 9));
    expect(answer.body.errorMessage).toContain(feature);
  });
});

describe("bodies", () => {
  test("VelocyPack goes in and comes out, also for errors", async () => {
    const handle = createHandler();
    const post = async (path: string, value: unknown) => {
      const headers = { "content-type": VELOCYPACK, accept: VELOCYPACK };
      const response = await handle(
        new Request(`http://localhost${path}`, { method: "POST", headers, body: encode(value) }),
      );
      expect(response.headers.get("content-type")).toBe(VELOCYPACK);
      return decode(new Uint8Array(await response.arrayBuffer()));
    };
    await post("/_api/collection", { name: "notes" });
    expect(await post("/_api/cursor", { query: String.raw`RETURN FAIL("\ud800")` })).toMatchObject({
      code: 400,
    });
    expect(await post("/_api/import?collection=notes&type=list", [{ text: "ü", n: 1.5 }])).toMatchObject({
      created: 1,
    });
    expect(await post("/_api/cursor", { query: "FOR n IN notes RETURN n" })).toMatchObject({
      result: [{ text: "ü", n: 1.5 }],
    });
    expect(await post("/_api/document/notes", { bytes: new Uint8Array(1) })).toMatchObject({
      code: 400,
      errorNum: 17,
    });
  });

  test("malformed ones get 400 and write nothing", async () => {
    const send = await withNotes();
    const post = (body: unknown, headers = {}) => send("POST /_api/document/notes", body, headers);
    expect(await post('{"a":')).toMatchObject(refusal(400, 600));
    expect(await post("")).toMatchObject(refusal(400, 600));
    expect(await post(Uint8Array.of(0x22, 0xff, 0x22))).toMatchObject(refusal(400, 600));
    expect(await post(encode({ text: "cut" }).slice(0, -2), { "content-type": VELOCYPACK })).toMatchObject(
      refusal(400, 600),
    );
    expect(await post(`{"a":${"[".repeat(5000)}${"]".repeat(5000)}}`)).toMatchObject(refusal(400, 1524));
    expect(await post("{}", { "content-encoding": "gzip" })).toMatchObject(refusal(400, 400));
    expect(await post(1)).toMatchObject(refusal(400, 1227));
    expect(await send("POST /_api/collection", [])).toMatchObject(refusal(400, 400));
    expect((await send("GET /_api/collection/notes/count")).body.count).toBe(0);
  });

  test("the size limit counts bytes after inflating", async () => {
    const send = await withNotes({ maxBodyBytes: 100 });
    const ofSize = (bytes: number) => JSON.stringify({ a: "x".repeat(bytes - 8) });
    const gzip = { "content-encoding": "gzip" };
    expect((await send("POST /_api/document/notes", ofSize(100))).status).toBe(202);
    expect(await send("POST /_api/document/notes", ofSize(101))).toMatchObject(refusal(413, 32));
    expect((await send("POST /_api/document/notes", gzipSync(ofSize(100)), gzip)).status).toBe(202);
    expect(await send("POST /_api/document/notes", gzipSync(ofSize(101)), gzip)).toMatchObject(
      refusal(413, 32),
    );
  });

  test("a value of the wrong type in any attribute is the client's error", async () => {
    const send = await withNotes();
    const query = "RETURN 1";
    const edgeDefinition = { collection: "links", from: ["notes"], to: ["notes"] };
    await send("POST /_api/gharial", { name: "g", edgeDefinitions: [edgeDefinition] });
    const requests = {
      "POST /_api/database": { name: "other" },
      "POST /_api/collection": { name: "c", type: 2, keyOptions: {}, schema: null, waitForSync: false },
      "PUT /_api/collection/notes/properties": { schema: null, computedValues: [] },
      "POST /_api/index?collection=notes": { type: "persistent", fields: ["a"], name: "i", sparse: false },
      "POST /_api/cursor": { query, bindVars: {}, options: {}, batchSize: 1, ttl: 1, memoryLimit: 0 },
      "POST /_api/explain": { query, bindVars: {}, options: {} },
      "POST /_api/export?collection=notes": { limit: 1, restrict: null },
      "POST /_api/transaction/begin": { collections: {}, allowImplicit: true },
      "POST /_api/gharial": { name: "h", edgeDefinitions: [], orphanCollections: [] },
      "POST /_api/gharial/g/vertex": { collection: "more" },
      "PUT /_api/gharial/g/edge/links": edgeDefinition,
      "PUT /_api/simple/update-by-example": { collection: "notes", example: {}, newValue: {}, options: {} },
      "PUT /_api/simple/near": { collection: "notes", latitude: 0, longitude: 0, geo: null, skip: 0 },
      "PUT /_api/simple/remove-by-keys": { collection: "notes", keys: [], options: {} },
      "PUT /_api/collection/notes/rename": { name: "notes" },
    };
    const odd = [
      undefined,
      null,
      true,
      -1,
      "",
      [],
      [null],
      { toString: 1, read: [{ toString: 1 }], optimizer: 1 },
    ];
    const faults = [];
    for (const [signature, body] of Object.entries(requests)) {
      for (const name of Object.keys(body)) {
        for (const value of odd) {
          const answer = await send(signature, { ...body, [name]: value });
          if (answer.status === 500) faults.push([signature, name, value, answer.body.errorMessage]);
        }
      }
    }
    expect(faults).toEqual([]);
  });
});

describe("databases", () => {
  test("are created, kept apart and dropped through _system", async () => {
    const send = await withNotes();
    expect(await send("POST /_api/database", { name: "München 2" })).toMatchObject({
      status: 201,
      body: { result: true },
    });
    const other = `/_db/${encodeURIComponent("München 2")}/_api`;
    expect((await send(`GET ${other}/database/current`)).body.result).toMatchObject({
      name: "München 2",
      isSystem: false,
    });
    expect(await send(`GET ${other}/collection/notes`)).toMatchObject(refusal(404, 1203));
    expect((await send(`GET ${other}/database/user`)).body.result).toEqual(["München 2", "_system"]);
    expect(await send(`GET ${other}/database`)).toMatchObject(refusal(403, 1230));
    expect(await send("POST /_api/database", { name: "München 2" })).toMatchObject(refusal(409, 1207));
    expect(await send("POST /_api/database", { name: "a/b" })).toMatchObject(refusal(400, 1208));
    expect(await send("DELETE /_api/database/_system")).toMatchObject(refusal(403, 11));
    expect((await send(`DELETE /_api/database/${encodeURIComponent("München 2")}`)).status).toBe(200);
    expect(await send(`GET ${other}/collection`)).toMatchObject(refusal(404, 1228));
  });

  test("of two requests that create the same one, one succeeds", async () => {
    const send = sender(createHandler());
    const answers = await Promise.all([1, 2].map(() => send("POST /_api/database", { name: "twin" })));
    expect(answers.map(({ status }) => status).sort()).toEqual([201, 409]);
  });

  test.each(["memory", "indexeddb"] as const)(
    "requests during a drop do not bring it back (%s)",
    async (storage) => {
      const send = sender(createHandler({ storage }));
      await send("POST /_api/database", { name: "brief" });
      let isDropped = false;
      const dropping = send("DELETE /_api/database/brief").then(() => (isDropped = true));
      while (!isDropped) await Promise.all([send("GET /_db/brief/_api/collection"), setImmediate()]);
      await dropping;
      expect((await send("GET /_api/database")).body.result).not.toContain("brief");
    },
  );

  test("two handlers in memory share nothing", async () => {
    await withNotes();
    expect((await sender(createHandler())("GET /_api/collection")).body.result).toEqual([]);
  });

  test("stored ones are those of open(), and may come and go", async () => {
    const send = sender(createHandler({ storage: "indexeddb", database: "main" }));
    expect(await send("GET /_db/shop/_api/collection")).toMatchObject(refusal(404, 1228));
    const shop = await openForTest("shop", { collections: { items: {} } });
    await send("POST /_db/shop/_api/document/items", { _key: "http" });
    await shop.collection("items").save({ _key: "page" });
    expect(await rows(shop, "FOR i IN items SORT i._key RETURN i._key")).toEqual(["http", "page"]);
    expect((await send("GET /_db/shop/_api/document/items/page")).status).toBe(200);
    expect((await send("GET /_db/_system/_api/database")).body.result).toEqual(["_system", "main", "shop"]);

    await deleteDatabase("shop");
    expect(await send("GET /_db/shop/_api/collection")).toMatchObject(refusal(404, 1228));
    const reborn = await openForTest("shop", { collections: { orders: {} } });
    expect((await send("GET /_db/shop/_api/collection")).body.result).toMatchObject([{ name: "orders" }]);
    await send("DELETE /_db/_system/_api/database/shop");
    expect(await reborn.closed).toMatchObject({ errorNum: 1228 });
    expect(await reborn.exists()).toBe(false);

    await send("POST /_api/collection", { name: "notes" });
    await deleteDatabase("main");
    expect(await send("GET /_api/collection")).toMatchObject({ status: 200, body: { result: [] } });
    await deleteDatabase("main");
  });

  test("a query that waits for storage is listed, and can be killed", async () => {
    const db = await openForTest("busy", { collections: { notes: {} } });
    const send = sender(createHandler({ storage: "indexeddb", database: "busy" }));
    await send("GET /_api/collection");
    const query = "INSERT {} INTO notes";
    const answer = send("POST /_api/cursor", { query });
    let running = [];
    for (let attempt = 0; attempt < 20 && running.length === 0; attempt++)
      running = (await send("GET /_api/query/current")).body;
    expect(running).toMatchObject([{ query, database: "busy", state: "executing" }]);
    expect((await send(`DELETE /_api/query/${running[0].id}`)).status).toBe(200);
    expect(await answer).toMatchObject(refusal(410, 1500));
    expect((await db.collection("notes").count()).count).toBe(0);
    await deleteDatabase("busy");
  });
});

test("the app's AQL functions can be called", async () => {
  const send = sender(createHandler({ functions: { "APP::DOUBLE": (n) => Number(n) * 2 } }));
  expect((await send("POST /_api/cursor", { query: "RETURN APP::DOUBLE(4)" })).body.result).toEqual([8]);
});

test("bad options are refused at once", () => {
  expect(() => createHandler({ storage: "disk" as "memory" })).toThrow("storage must be");
  expect(() => createHandler({ maxBodyBytes: NaN })).toThrow("maxBodyBytes");
});
