import { expect, test, vi } from "vitest";
import { aql } from "../../src/node.ts";
import { arangoRemote, unsync } from "../../src/sync/index.ts";
import { failure, openInMemory } from "../support/databases.ts";
import { barrier, contentsOf, Device, linkForTest, TestServer } from "./support.ts";

const isStamping = ({ method }: Request) => method === "PATCH";
const refusal = (status: number) =>
  Response.json({ error: true, errorNum: 11, errorMessage: "no" }, { status });

test("prepare creates collections, can be repeated, and takes over the documents that are there", async () => {
  const server = new TestServer();
  const remote = server.remote();
  const db = await openInMemory({ notes: {}, links: { type: "edge" } });
  const link = linkForTest(db, remote, { collections: ["notes", "links"] });
  await expect(link.flush()).rejects.toMatchObject(failure(1203, "prepare"));
  await remote.prepare({ notes: {}, links: { type: "edge" } });
  await server.query("FOR i IN 1..2500 INSERT { i } INTO notes");
  await Promise.all([remote.prepare(["notes"]), remote.prepare(["notes", "links"])]);
  expect(await server.query("FOR n IN notes FILTER n.zutano.stamp == null RETURN n")).toEqual([]);

  await db
    .collection("links")
    .saveAll(["a", "b"].map((_key) => ({ _key, _from: "notes/1", _to: "notes/2", n: 1 })));
  await link.flush();
  await db.collection("links").remove("b");
  await link.flush();
  expect(await contentsOf(db)).toEqual(await server.contents());
  expect(await server.query("FOR e IN links RETURN [e._to, e.n, e.zutano.removed]")).toEqual([
    ["notes/2", 1, null],
    ["notes/2", null, true],
  ]);
  expect((await server.call("GET", "collection/links")).type).toBe(3);
});

test("prepare refuses a collection that makes its own keys", async () => {
  const server = new TestServer();
  await server.call("POST", "collection", { name: "notes", keyOptions: { allowUserKeys: false } });
  await expect(server.remote().prepare(["notes"])).rejects.toMatchObject(failure(10, "allowUserKeys"));
});

test("other writers' inserts, updates and removals arrive", async () => {
  const server = await TestServer.prepared();
  const device = await Device.create(server.remote());
  await server.query("FOR _key IN ['a', 'b', 'c'] INSERT { _key } INTO notes");
  await device.sync();
  await server.query("UPDATE 'a' WITH { n: 1, zutano: { stamp: null } } IN notes");
  await server.query("UPDATE 'b' WITH { zutano: { stamp: null, removed: true } } IN notes");
  await device.sync();
  expect(await device.contents()).toEqual({ a: { n: 1 }, c: {} });
});

test("a writer that breaks the rules is not overwritten", async () => {
  const server = await TestServer.prepared();
  const device = await Device.create(server.remote());
  await device.notes.saveAll([{ _key: "a" }, { _key: "b" }]);
  await device.sync();
  await server.query("UPDATE 'a' WITH { theirs: 1 } IN notes");
  await server.query("REMOVE 'b' IN notes");
  await device.db.query("FOR n IN notes UPDATE n WITH { ours: 1 } IN notes");
  expect(await device.sync()).toMatchObject([{ key: "b", local: { ours: 1 }, remote: null }]);
  expect(await server.contents()).toEqual({ a: { theirs: 1, ours: 1 } });
});

test("a commit that becomes visible after later ones is pulled", async () => {
  const server = await TestServer.prepared();
  const device = await Device.create(server.remote());
  const { id } = (await server.call("POST", "transaction/begin", { collections: { write: "notes" } })).result;
  await server.call("POST", "document/notes", { _key: "early" }, { "x-arango-trx-id": id });
  await server.call("POST", "document/notes", { _key: "late" });
  await device.sync();
  expect(await device.contents()).toEqual({ late: {} });
  await server.call("PUT", `transaction/${id}`);
  await device.sync();
  expect(await device.contents()).toEqual({ early: {}, late: {} });
});

test("stamps that reach the shards out of order, or much too late, hide nothing", async () => {
  const server = await TestServer.prepared();
  const slowShard = barrier();
  const slow = await Device.create(
    server.remote({
      fetch: async (request) => {
        if (!isStamping(request)) return server.handle(request);
        const [first, ...rest] = await request.json();
        const send = (patches: unknown[]) => server.call("PATCH", "document/notes?ignoreRevs=false", patches);
        const later = await send(rest);
        await slowShard.pass();
        return Response.json([...(await send([first])), ...later]);
      },
    }),
  );
  const quick = await Device.create(server.remote());
  await server.query("FOR _key IN ['a', 'b'] INSERT { _key } INTO notes");
  const syncing = slow.sync();
  await slowShard.reached;
  await quick.sync();
  expect(await quick.contents()).toEqual({ a: {}, b: {} });

  await server.query("REPLACE 'a' WITH { n: 1 } IN notes");
  slowShard.release();
  await syncing;
  await quick.sync();
  expect(await quick.contents()).toEqual({ a: { n: 1 }, b: {} });
});

test("nothing is published past a document that a running transaction holds", async () => {
  const server = await TestServer.prepared();
  await server.query("INSERT { _key: 'held' } INTO notes");
  const timedOut = async (request: Request) =>
    isStamping(request)
      ? Response.json([{ error: true, errorNum: 1200, errorMessage: "timeout waiting to lock key" }])
      : server.handle(request);
  const request = { collection: "notes", checkpoint: null, signal: new AbortController().signal };
  await expect(server.remote({ fetch: timedOut }).pull(request)).rejects.toMatchObject({ code: 503 });
  expect(await server.query("FOR c IN zutano_sync RETURN c.published")).toEqual([0]);
  expect((await server.remote().pull(request)).versions).toMatchObject([{ key: "held" }]);
});

test("a write that times out in the cluster and lands later counts once", async () => {
  const server = await TestServer.prepared();
  let delayed: Request | undefined;
  const timeOutOnce = async (request: Request) => {
    if (!request.url.includes("document/notes") || isStamping(request)) return server.handle(request);
    if (delayed) return server.handle(delayed).then(() => server.handle(request));
    delayed = request;
    return Response.json([{ error: true, errorNum: 1457, errorMessage: "timeout in cluster operation" }]);
  };
  await server.query("INSERT { _key: 'k', n: 0 } INTO notes");
  const device = await Device.create(server.remote({ fetch: timeOutOnce }));
  device.options = { resolve: vi.fn() };
  await device.notes.update("k", { n: 1 });
  expect(await device.sync()).toEqual([]);
  expect(device.options.resolve).not.toHaveBeenCalled();
  expect(await server.contents()).toEqual({ k: { n: 1 } });
});

test("right after a first pull, a sync reads and transfers only the changes", async () => {
  const server = await TestServer.prepared();
  await server.query("FOR i IN 1..5000 INSERT { _key: TO_STRING(i) } INTO notes");
  const cost = { scanned: 0, characters: 0 };
  const metered = async (request: Request) => {
    const response = await server.handle(request);
    const text = await response.clone().text();
    const { scannedFull = 0, scannedIndex = 0 } = JSON.parse(text).extra?.stats ?? {};
    cost.scanned += scannedFull + scannedIndex;
    cost.characters += text.length;
    return response;
  };
  const device = await Device.create(server.remote({ fetch: metered }));
  expect((await device.notes.count()).count).toBe(5000);
  expect(cost.scanned).toBeGreaterThan(5000);

  Object.assign(cost, { scanned: 0, characters: 0 });
  await server.query("REPLACE '7' WITH { n: 1 } IN notes");
  await device.notes.update("8", { n: 1 });
  await device.sync();
  expect(await device.contents()).toEqual(await server.contents());
  expect(cost.scanned).toBeLessThan(30);
  expect(cost.characters).toBeLessThan(10_000);
});

async function withSubset() {
  const server = await TestServer.prepared();
  await server.query("FOR owner IN ['ada', 'bob'] INSERT { _key: owner, owner } INTO notes");
  const remoteOf = (owner: string) =>
    server.remote({ filter: { notes: aql`doc.owner == ${owner} // mine` } });
  const giveAway = () => server.query("UPDATE 'ada' WITH { owner: 'bob', zutano: { stamp: null } } IN notes");
  return { server, remoteOf, giveAway, device: await Device.create(remoteOf("ada")) };
}

test("documents enter and leave the subset, from either side, and stay on the server", async () => {
  const { server, giveAway, device } = await withSubset();
  expect(Object.keys(await device.contents())).toEqual(["ada"]);
  await giveAway();
  await server.query("REPLACE 'bob' WITH { owner: 'ada' } IN notes");
  await device.notes.save({ _key: "gift", owner: "bob" });
  expect(await device.sync()).toEqual([]);
  expect(Object.keys(await device.contents())).toEqual(["bob"]);
  expect(Object.keys(await server.contents())).toEqual(["ada", "bob", "gift"]);
});

test.each([
  [{ text: "edit" }, { owner: "bob", text: "edit" }, 0],
  [{ owner: "eve" }, { owner: "bob" }, 1],
])("the edit %j of a document that has left the subset is not lost", async (edit, result, conflicts) => {
  const { server, giveAway, device } = await withSubset();
  await device.notes.update("ada", edit);
  await giveAway();
  expect(await device.sync()).toHaveLength(conflicts);
  expect(await device.contents()).toEqual({});
  expect((await server.contents()).ada).toEqual(result);
});

test("another filter brings another subset", async () => {
  const { remoteOf, device } = await withSubset();
  device.remote = remoteOf("bob");
  await device.sync();
  expect(Object.keys(await device.contents())).toEqual(["bob"]);
});

test("documents that the server refuses do not block the rest, and removals pass its schema", async () => {
  const server = await TestServer.prepared({ maxBodyBytes: 10_000 });
  await server.call("PUT", "collection/notes/properties", { schema: { rule: { required: ["email"] } } });
  await server.call("POST", "index?collection=notes", {
    type: "persistent",
    fields: ["email"],
    unique: true,
  });
  const device = await Device.create(server.remote());
  await device.notes.saveAll([
    { _key: "first", email: "a" },
    { _key: "twin", email: "a" },
    { _key: "bare" },
    { _key: "huge", email: "b".repeat(20_000) },
    { _key: "reserved", email: "c", zutano: 1 },
    { _key: "last", email: "d" },
  ]);
  const refused = (await device.sync()).map(({ key, reason }) => `${key} ${reason}`);
  expect(refused).toEqual(["twin refused", "bare refused", "huge refused", "reserved refused"]);
  expect(Object.keys(await server.contents())).toEqual(["first", "last"]);

  await device.notes.removeAll(["twin", "bare", "huge", "reserved", "last"]);
  expect(await device.sync()).toEqual([]);
  expect(await server.contents()).toEqual({ first: { email: "a" } });
});

test("a user who may only read pulls what others have published", async () => {
  const server = await TestServer.prepared();
  const readOnly = async (request: Request) =>
    request.url.endsWith("/cursor") ? server.handle(request) : refusal(403);
  await server.query("INSERT { _key: 'a' } INTO notes");
  const reader = await Device.create(server.remote({ fetch: readOnly }));
  await server.remote().prepare(["notes"]);
  await reader.sync();
  expect(await reader.contents()).toEqual({ a: {} });
  await reader.notes.remove("a");
  await expect(reader.sync()).rejects.toMatchObject({ code: 403 });
});

test("a server that has been set up anew is noticed, and unsync merges the two", async () => {
  const device = await Device.create((await TestServer.prepared()).remote());
  await device.notes.save({ _key: "a" });
  await device.sync();
  const fresh = await TestServer.prepared();
  await fresh.query("INSERT { _key: 'b' } INTO notes");
  device.remote = fresh.remote();
  await expect(device.sync()).rejects.toMatchObject(failure(10, "unsync"));
  await unsync(device.db, ["notes"]);
  await device.sync();
  expect([await device.contents(), await fresh.contents()]).toEqual(Array(2).fill({ a: {}, b: {} }));
});

test("credentials are asked for again when the server turns them down", async () => {
  const server = await TestServer.prepared();
  let expected = "Bearer 1";
  const guarded = async (request: Request) =>
    request.headers.get("authorization") === expected ? server.handle(request) : refusal(401);
  let issued = 0;
  const auth = vi.fn(async () => ({ token: String(++issued) }));
  const device = await Device.create(server.remote({ fetch: guarded, auth }));
  expected = "Bearer 2";
  await device.sync();
  expect(auth).toHaveBeenCalledTimes(2);

  expected = `Basic ${Buffer.from("zoë:pä:ss").toString("base64")}`;
  await expect(device.sync()).rejects.toMatchObject({ code: 401 });
  device.remote = server.remote({ fetch: guarded, auth: { username: "zoë", password: "pä:ss" } });
  await device.sync();
});

test("a request that gets no answer is given up", async () => {
  const remote = arangoRemote({ url: "http://localhost", timeout: 1, fetch: () => new Promise(() => {}) });
  await expect(remote.prepare(["notes"])).rejects.toMatchObject({ name: "TimeoutError" });
});

test("bad options are refused at once", () => {
  for (const bad of [
    { url: "localhost:8529" },
    { filter: "doc.a" },
    { filter: aql`doc.a` },
    { batchSize: 0 },
  ]) {
    expect(() => arangoRemote({ url: "http://localhost", ...bad } as never)).toThrow(
      `${Object.keys(bad)[0]} must`,
    );
  }
});
