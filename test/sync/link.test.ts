import { readFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { sync, type Remote, type SyncStatus } from "../../src/sync/index.ts";
import { takeTurn } from "../../src/sync/turns.ts";
import { failure, openInMemory } from "../support/databases.ts";
import { memoryRemote } from "./memory-remote.ts";
import { barrier, contentsOf, Device, gate, linkForTest } from "./support.ts";

const PATIENT = { timeout: 20_000, interval: 5 };

function useFakeTimers() {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
}

function stubGlobal(name: string, value: unknown) {
  Object.defineProperty(globalThis, name, { value, configurable: true });
  onTestFinished(() => void Reflect.deleteProperty(globalThis, name));
}

test("edits travel without a flush, and live queries show them", async () => {
  const remote = memoryRemote();
  const [here, there] = [await openInMemory(), await openInMemory()];
  await linkForTest(here, remote).flush();
  linkForTest(there, remote, { interval: 5 });
  let texts: unknown[] = [];
  there.live("FOR n IN notes RETURN n.text").subscribe((rows) => (texts = rows));
  for (const text of ["first", "second"]) {
    await here.collection("notes").save({ _key: "k", text }, { overwriteMode: "replace" });
    await vi.waitFor(() => expect(texts).toEqual([text]), PATIENT);
  }
});

test("the status tells of the first pull, and a new link resumes it", async () => {
  const remote = memoryRemote(2);
  const source = await Device.create(remote);
  await source.notes.saveAll([{}, {}, {}, {}, {}]);
  await source.sync();

  const db = await openInMemory();
  const stalling: Remote<number> = {
    ...remote,
    pull: (request) =>
      (request.checkpoint === 4 ? gate().opened : Promise.resolve()).then(() => remote.pull(request)),
  };
  const link = linkForTest(db, stalling);
  const seen: SyncStatus[] = [];
  link.subscribe((status) => seen.push(status));
  expect(seen).toMatchObject([{ state: "syncing", progress: { pulled: 0, total: null } }]);
  await vi.waitFor(() => expect(seen.at(-1).progress).toEqual({ pulled: 4, total: 5 }), PATIENT);
  await link.stop();
  expect(seen.at(-1).state).toBe("stopped");

  const pull = vi.spyOn(remote, "pull");
  const next = linkForTest(db, remote);
  await next.flush();
  expect(pull.mock.calls[0][0].checkpoint).toBe(4);
  expect(next.status).toEqual({ state: "idle", pending: 0, conflicts: 0, progress: null, error: null });
});

test("while offline it counts what is pending, backs off, and resumes with the network", async () => {
  const network = new EventTarget();
  stubGlobal("addEventListener", network.addEventListener.bind(network));
  stubGlobal("removeEventListener", network.removeEventListener.bind(network));
  const [db, remote] = [await openInMemory(), memoryRemote()];
  useFakeTimers();
  const pull = vi.spyOn(remote, "pull").mockRejectedValue(new TypeError("Failed to fetch"));
  const link = linkForTest(db, remote);
  await db.collection("notes").saveAll([{}, {}]);
  const flushed = link.flush();
  await vi.advanceTimersByTimeAsync(120_000);
  expect(link.status).toMatchObject({ state: "offline", pending: 2, error: { message: "Failed to fetch" } });
  expect(pull.mock.calls.length).toBeGreaterThan(8);
  expect(pull.mock.calls.length).toBeLessThan(20);

  pull.mockRestore();
  network.dispatchEvent(new Event("online"));
  await flushed;
  expect(link.status).toMatchObject({ state: "idle", pending: 0, error: null });
});

test("flush waits out a busy server, and rejects if the server says no", async () => {
  const remote = memoryRemote();
  const pull = vi.spyOn(remote, "pull");
  const link = linkForTest(await openInMemory(), remote);
  await link.flush();
  pull.mockRejectedValueOnce(Object.assign(new Error("busy"), { code: 503 }));
  await link.flush();
  pull.mockRejectedValue(Object.assign(new Error("who are you?"), { code: 401 }));
  await expect(link.flush()).rejects.toThrow("who are you?");
  expect(link.status.state).toBe("error");
});

test("a waiting flush ends with its signal, with the link and with the database", async () => {
  const db = await openInMemory();
  const silent = { ...memoryRemote(), pull: () => new Promise<never>(() => {}) };
  const [first, second] = [linkForTest(db, silent), linkForTest(db, silent)];
  await expect(first.flush({ signal: AbortSignal.abort(new Error("enough")) })).rejects.toThrow("enough");
  await Promise.all([expect(first.flush()).rejects.toMatchObject(failure(21)), first.stop()]);
  await expect(first.flush()).rejects.toMatchObject(failure(21));
  await Promise.all([expect(second.flush()).rejects.toMatchObject({ isArangoError: true }), db.close()]);
  expect(second.status.state).toBe("stopped");
});

test("a flush ends although edits keep coming", async () => {
  const [db, remote] = [await openInMemory(), memoryRemote()];
  const notes = db.collection("notes");
  let n = 0;
  await notes.save({ _key: "k", n });
  const push: Remote["push"] = (request) => notes.update("k", { n: ++n }).then(() => remote.push(request));
  const link = linkForTest(db, { ...remote, push });
  await link.flush();
  expect(link.status).toMatchObject({ state: "syncing", pending: 1 });
});

test("a refused document stays as it is, and holds up neither the rest nor its own next version", async () => {
  const remote = memoryRemote();
  const [here, there] = [await Device.create(remote), await Device.create(remote)];
  const text = "x".repeat(100_001);
  await here.notes.saveAll([{ _key: "long", text }, { _key: "short" }]);
  const link = linkForTest(here.db, remote);
  await link.flush();
  expect(link.status).toMatchObject({ state: "idle", pending: 0, conflicts: 1 });
  expect(await link.conflicts()).toMatchObject([{ reason: "refused", message: "too long", local: { text } }]);
  await there.sync();
  expect(await there.contents()).toEqual({ short: {} });

  await here.notes.update("long", { text: "x" });
  await vi.waitFor(() => expect(link.status).toMatchObject({ pending: 0, conflicts: 0 }), PATIENT);
  await there.sync();
  expect(await there.contents()).toEqual({ short: {}, long: { text: "x" } });
});

test("a collection that fails does not stop the others", async () => {
  const remote = memoryRemote();
  const db = await openInMemory();
  await db.collection("notes").save({ _key: "k" });
  const link = linkForTest(db, remote, { collections: ["missing", "notes"] });
  await expect(link.flush()).rejects.toMatchObject(failure(1203, "missing"));
  expect(await (await Device.create(remote)).contents()).toEqual({ k: {} });
});

test.each([
  ["pull", undefined],
  ["pull", { versions: [] }],
  ["pull", { versions: [], checkpoint: 1, hasMore: true }],
  ["pull", { versions: [{ key: "k", rev: 1, document: {} }], checkpoint: 1 }],
  ["pull", { versions: [{ key: "k", rev: "1" }], checkpoint: 1 }],
  ["pull", { versions: [{ key: "a/b", rev: "1", document: {} }], checkpoint: 1 }],
  ["push", []],
  ["push", [{ status: "ok", current: { key: "k", rev: "1", document: {} } }]],
  ["push", [{ status: "accepted", current: { key: "other", rev: "1", document: null } }]],
])("a %s that returns %j is an error, and loses nothing", async (method, reply) => {
  const db = await openInMemory();
  await db.collection("notes").save({ _key: "k", n: 1 });
  const link = linkForTest(db, { ...memoryRemote(), [method]: async () => reply });
  await expect(link.flush()).rejects.toMatchObject(failure(10, `remote.${method}`));
  expect(link.status.pending).toBe(1);
  expect(await contentsOf(db)).toEqual({ k: { n: 1 } });
});

test("bad options are refused at once", async () => {
  const db = await openInMemory();
  const options = { collections: ["notes"], remote: memoryRemote() };
  expect(() => sync({} as never, options)).toThrow("open()");
  for (const bad of [{ collections: "notes" }, { remote: {} }, { resolve: "mine" }, { interval: 0 }]) {
    expect(() => sync(db, { ...options, ...bad } as never)).toThrow(`${Object.keys(bad)[0]} must be`);
  }
});

test("without Web Locks a tab waits for the lease, for as long as its holder gets on", async () => {
  const items = new Map<string, string>();
  stubGlobal("document", {});
  stubGlobal("localStorage", {
    getItem: (name: string) => items.get(name) ?? null,
    setItem: items.set.bind(items),
    removeItem: items.delete.bind(items),
  });
  useFakeTimers();
  const { signal } = new AbortController();
  let progress = 0;
  const holder = barrier();
  const waiter = vi.fn(async () => {});
  const turns = [holder.pass, waiter].map((work) => takeTurn("name", signal, () => progress, work));
  for (let i = 0; i < 6; i++, progress++) await vi.advanceTimersByTimeAsync(5000);
  expect(waiter).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(25_000);
  expect(waiter).toHaveBeenCalledOnce();
  holder.release();
  await Promise.all(turns);
  expect(items.size).toBe(0);
});

test("the manual's example is the remote that these tests use", () => {
  const read = (path: string) => readFileSync(new URL(path, import.meta.url), "utf8");
  expect(read("../../docs/sync.md")).toContain(read("memory-remote.ts"));
});
