import { describe, expect, test, vi } from "vitest";
import type { Remote } from "../../src/sync/index.ts";
import { failure } from "../support/databases.ts";
import { memoryRemote } from "./memory-remote.ts";
import { barrier, Device, linkForTest, TestServer } from "./support.ts";

const UNIQUE_EMAIL = {
  indexes: [{ type: "persistent", fields: ["email"], unique: true, sparse: true }],
} as const;

const addUp = (base, local, remote) => ({ ...remote, a: remote.a + local.a - base.a });

describe.each<[string, () => Promise<Remote>]>([
  ["a remote in memory", async () => memoryRemote(1)],
  ["arangoRemote", async () => (await TestServer.prepared()).remote({ batchSize: 1 })],
])("with %s", (_, createRemote) => {
  async function pair(notesOfBob = {}) {
    const remote = await createRemote();
    const [ada, bob] = [await Device.create(remote), await Device.create(remote, notesOfBob)];
    await ada.notes.save({ _key: "k", a: 0, b: 0 });
    await ada.sync();
    await bob.sync();
    const agreed = async () => {
      for (const device of [ada, bob, ada]) await device.sync();
      expect(await bob.contents()).toEqual(await ada.contents());
      return ada.contents();
    };
    return { remote, ada, bob, agreed };
  }

  /** Has the device's next push reach the server, and its reply never come. */
  async function loseReply(device: Device) {
    const { remote } = device;
    const lost = barrier();
    const push: Remote["push"] = (request) => remote.push(request).finally(lost.pass);
    const link = linkForTest(device.db, { ...remote, push });
    await lost.reached;
    await link.stop();
  }

  test("edits of different attributes are merged", async () => {
    const { ada, bob, agreed } = await pair();
    await ada.notes.update("k", { a: 1 });
    await bob.notes.update("k", { b: 1 });
    expect(await agreed()).toEqual({ k: { a: 1, b: 1 } });
    expect(await bob.sync()).toEqual([]);
  });

  test("the server wins an attribute that both changed, and the loser is listed until dismissed", async () => {
    const { remote, ada, bob, agreed } = await pair();
    await ada.notes.update("k", { a: 1 });
    await bob.notes.update("k", { a: 2, b: 2 });
    expect(await agreed()).toEqual({ k: { a: 1, b: 2 } });
    const link = linkForTest(bob.db, remote);
    const conflicts = await link.conflicts();
    expect(conflicts).toEqual([
      {
        id: expect.any(String),
        collection: "notes",
        key: "k",
        reason: "conflict",
        message: "both sides changed a",
        base: { _key: "k", a: 0, b: 0 },
        local: { _key: "k", a: 2, b: 2 },
        remote: { _key: "k", a: 1, b: 0 },
        resolved: { _key: "k", a: 1, b: 2 },
      },
    ]);
    await link.dismiss(conflicts[0]);
    await link.dismiss(conflicts[0]);
    expect(await link.conflicts()).toEqual([]);
  });

  test("a removal wins or loses like an edit, and a removed key can be used again", async () => {
    const { ada, bob, agreed } = await pair();
    await ada.notes.update("k", { a: 1 });
    await bob.notes.remove("k");
    expect(await agreed()).toEqual({ k: { a: 1, b: 0 } });
    await ada.notes.remove("k");
    await bob.notes.update("k", { b: 1 });
    expect(await agreed()).toEqual({});
    expect(await bob.sync()).toMatchObject([{ local: null }, { local: { b: 1 }, remote: null }]);
    await ada.notes.save({ _key: "k", c: 1 });
    expect(await agreed()).toEqual({ k: { c: 1 } });
    expect(await ada.sync()).toEqual([]);
  });

  test("a document keeps its _rev when it is acknowledged and comes back", async () => {
    const { ada, agreed } = await pair();
    const { _rev } = await ada.notes.update("k", { a: 1 });
    await agreed();
    expect((await ada.notes.document("k"))._rev).toBe(_rev);
  });

  test("a repeated push has no second effect, although another device has edited since", async () => {
    const { ada, bob, agreed } = await pair();
    ada.options = { resolve: addUp };
    await ada.notes.update("k", { a: 5 });
    await loseReply(ada);
    await bob.sync();
    await bob.notes.update("k", { a: 6 });
    await bob.sync();
    await ada.notes.update("k", { a: 15 });
    expect(await agreed()).toEqual({ k: { a: 16, b: 0 } });
  });

  test("resolve also gets two equal edits, since they may add up", async () => {
    const { ada, bob, agreed } = await pair();
    bob.options = { resolve: addUp };
    for (const device of [ada, bob]) await device.notes.update("k", { a: 1 });
    expect(await agreed()).toEqual({ k: { a: 2, b: 0 } });
  });

  test("a repeated creation does not bring back what another device has removed", async () => {
    const { ada, bob, agreed } = await pair();
    await ada.notes.save({ _key: "new" });
    await loseReply(ada);
    await bob.sync();
    await bob.notes.remove("new");
    await bob.sync();
    expect(Object.keys(await agreed())).toEqual(["k"]);
    expect(await ada.sync()).toEqual([]);
  });

  test("a removal follows a creation whose reply was lost", async () => {
    const { ada, agreed } = await pair();
    await ada.notes.save({ _key: "new" });
    await loseReply(ada);
    await ada.notes.remove("new");
    expect(Object.keys(await agreed())).toEqual(["k"]);
  });

  test.each(["pull", "push"] as const)("an edit during a %s is kept", async (method) => {
    const { remote, ada, bob, agreed } = await pair();
    await (method === "pull" ? ada : bob).notes.update("k", { a: 1 });
    await ada.sync();
    const reply = barrier();
    bob.remote = { ...remote, [method]: (request) => remote[method](request).finally(reply.pass) };
    const syncing = bob.sync();
    await reply.reached;
    await bob.notes.update("k", { b: 1 });
    reply.release();
    expect(await syncing).toEqual([]);
    expect(await agreed()).toEqual({ k: { a: 1, b: 1 } });
  });

  test("an edit while resolve runs has it called again", async () => {
    const { ada, bob, agreed } = await pair();
    await ada.notes.update("k", { a: 1 });
    await ada.sync();
    await bob.notes.update("k", { a: 2 });
    const thinking = barrier();
    const resolve = vi.fn((_base, local) => thinking.pass().then(() => local));
    bob.options = { resolve };
    const syncing = bob.sync();
    await thinking.reached;
    await bob.notes.update("k", { b: 3 });
    thinking.release();
    expect(await syncing).toMatchObject([{ remote: { a: 1 }, resolved: { a: 2, b: 3 } }]);
    expect(resolve.mock.calls.map(([, local]) => local.b)).toEqual([0, 3]);
    expect(await agreed()).toEqual({ k: { a: 2, b: 3 } });
  });

  test.each([
    [() => Promise.reject(new Error("undecided")), "undecided"],
    [() => 7, "must return a document"],
  ])("a resolve that fails holds up only its document (%#)", async (resolve, message) => {
    const { ada, bob, agreed } = await pair();
    await ada.notes.update("k", { a: 1 });
    await ada.sync();
    await bob.notes.saveAll([{ _key: "k", a: 0, b: 1 }, { _key: "other" }], { overwriteMode: "replace" });
    bob.options = { resolve };
    expect(await bob.sync()).toMatchObject([
      { reason: "unresolved", message: expect.stringContaining(message) },
    ]);
    await ada.sync();
    expect(await ada.contents()).toEqual({ k: { a: 1, b: 0 }, other: {} });
    bob.options = { resolve: () => undefined };
    expect(await agreed()).toEqual({ k: { a: 1, b: 1 }, other: {} });
    expect(await bob.sync()).toEqual([]);
  });

  test("a pull that another tab has overtaken is discarded", async () => {
    const { remote, ada, bob } = await pair();
    await ada.notes.update("k", { a: 1 });
    await ada.sync();
    const [stale, repeated] = [barrier(), barrier()];
    let pulls = 0;
    const pull: Remote["pull"] = (request) =>
      remote.pull(request).finally(pulls++ ? repeated.pass : stale.pass);
    const frozen = linkForTest(bob.db, { ...remote, pull });
    await stale.reached;
    await bob.notes.update("k", { b: 1 });
    await bob.sync();
    stale.release();
    await repeated.reached;
    expect(await bob.contents()).toEqual({ k: { a: 1, b: 1 } });
    repeated.release();
    await frozen.flush();
  });

  test("a pulled document that a unique index refuses is listed, and arrives once it fits", async () => {
    const { remote, ada, bob, agreed } = await pair(UNIQUE_EMAIL);
    await ada.notes.saveAll(["x", "x", "y"].map((email, i) => ({ _key: `u${i}`, email })));
    await ada.sync();
    const conflicts = await bob.sync();
    expect(conflicts).toMatchObject([{ key: "u1", reason: "invalid", local: null, remote: { email: "x" } }]);
    expect(Object.keys(await bob.contents())).toEqual(["k", "u0", "u2"]);
    const link = linkForTest(bob.db, remote);
    await expect(link.dismiss(conflicts[0])).rejects.toMatchObject(failure(10, "notes/u1"));
    await link.stop();
    await bob.notes.remove("u0");
    expect(await bob.sync()).toEqual([]);
    expect(Object.keys(await agreed()).sort()).toEqual(["k", "u1", "u2"]);
  });

  test("documents that swap a unique value arrive, also in separate pulls", async () => {
    const { ada, bob, agreed } = await pair(UNIQUE_EMAIL);
    const write = (...emails: string[]) =>
      ada.notes.saveAll(
        emails.map((email, i) => ({ _key: `u${i}`, email })),
        { overwriteMode: "replace" },
      );
    await write("x", "y");
    await agreed();
    await write("y", "x");
    expect(await agreed()).toMatchObject({ u0: { email: "y" }, u1: { email: "x" } });
    expect(await bob.sync()).toEqual([]);
  });

  test("a pulled document that the schema refuses is listed until the server has a better one", async () => {
    const { ada, bob, agreed } = await pair({ schema: { rule: { properties: { a: { type: "number" } } } } });
    await ada.notes.update("k", { a: "text" });
    await ada.sync();
    expect(await bob.sync()).toMatchObject([{ reason: "invalid", local: { a: 0 }, remote: { a: "text" } }]);
    await bob.notes.update("k", { b: 1 });
    expect(await bob.sync()).toMatchObject([{ reason: "invalid", local: { b: 1 } }]);
    await ada.notes.update("k", { a: 2 });
    expect(await agreed()).toEqual({ k: { a: 2, b: 1 } });
    expect(await bob.sync()).toEqual([]);
  });

  test("documents at the limits travel unchanged", async () => {
    const { ada, agreed } = await pair();
    const nested = (depth: number): unknown => (depth === 0 ? 1 : [nested(depth - 1)]);
    const odd = JSON.parse('{ "__proto__": { "a": null }, "": "\\u0000\\ud83d" }');
    const key = "%:'".padEnd(254, "x");
    await ada.notes.save({ _key: key, ...odd, deep: nested(180) });
    expect((await agreed())[key]).toEqual({ ...odd, deep: nested(180) });
  });
});
