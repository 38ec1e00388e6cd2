import { expect, onTestFinished, test, vi } from "vitest";
import { Replica } from "../../src/persistence/replica.ts";
import type { Session } from "../../src/session/session.ts";
import { footprint } from "../../src/store/footprint.ts";
import { ask, isWaiting, keysOf, openSession, slowCall } from "./support.ts";

const countInto = (from: string, to: string) => (context) =>
  context.database.collection(to).insert({ _key: "count", n: keysOf(context, from).length }, {}).after.n;

/** Inserts one document after another, until the test ends or it is told to stop. */
function keepWriting(session: Session, name: string) {
  const writer = { count: 0, isStopped: false };
  const ended = (async () => {
    for (; !writer.isStopped; writer.count++) await session.run("insertDocument", [name, {}]);
  })();
  const stop = () => ((writer.isStopped = true), ended);
  onTestFinished(stop);
  return Object.assign(writer, { stop });
}

/** A write that takes a while each time that it runs. */
function longWrite(session: Session, from: string, to: string) {
  const state = { runs: 0 };
  const answer = session.transact(
    function* (context) {
      state.runs++;
      const n = countInto(from, to)(context);
      for (const end = performance.now() + 300; performance.now() < end;) yield 20;
      return n;
    },
    { footprint: () => footprint([from], [to]) },
  );
  return Object.assign(state, { answer });
}

/** Counts b into a, while another tab runs `query` during the pause. */
async function writeAround(name: string, query: string) {
  const [session, other] = [await openSession(name), await openSession(name)];
  await ask(session, "INSERT {} INTO b FOR d IN a RETURN d");
  const write = slowCall(session, {
    reads: ["b"],
    writes: ["a"],
    before: countInto("b", "a"),
    after: () => null,
  });
  await write.paused;
  await ask(other, query);
  await write.end();
  return { session, other, write };
}

test.each([
  ["appends to the log", "INSERT {} INTO c"],
  ["makes a checkpoint", "INSERT { text: REPEAT('x', 600000) } INTO c"],
])("a write runs once if another tab meanwhile %s for another collection", async (name, query) => {
  const { session, other, write } = await writeAround(name, query);
  expect(write.runs).toBe(1);
  for (const tab of [session, other])
    expect(await ask(tab, "RETURN [DOCUMENT('a/count').n, LENGTH(c)]")).toEqual([[1, 1]]);
});

test.each([
  ["writes to it", "INSERT {} INTO b", 2],
  ["removes from it", "FOR d IN b REMOVE d IN b", 0],
])("a write runs again if it has read a collection and another tab %s", async (name, query, count) => {
  const { other } = await writeAround(name, query);
  expect(await ask(other, "RETURN DOCUMENT('a/count').n")).toEqual([count]);
});

test.each(["a", "b", "c"])("a long write ends beside a tab that never stops writing to %s", async (name) => {
  const [session, other] = [await openSession(`busy ${name}`), await openSession(`busy ${name}`)];
  await ask(session, "RETURN [FIRST(FOR d IN a RETURN 1), FIRST(FOR d IN b RETURN 1)]");
  const writer = keepWriting(other, name);
  const write = longWrite(session, "b", "a");
  await write.answer;
  await writer.stop();
  expect(write.runs).toBeLessThanOrEqual(name === "c" ? 1 : 4);
  expect(await ask(session, "RETURN LENGTH(a) + LENGTH(b) + LENGTH(c)")).toEqual([writer.count + 1]);
});

test("long writes of three tabs to one collection all end", async () => {
  const tabs = [await openSession("three"), await openSession("three"), await openSession("three")];
  const increment = `LET slept = SLEEP(0.1)
    UPSERT { _key: 'n' } INSERT { _key: 'n', n: 1 } UPDATE { n: OLD.n + 1 } IN a RETURN NEW.n`;
  const twice = async (tab: Session) => [await ask(tab, increment), await ask(tab, increment)];
  expect((await Promise.all(tabs.map(twice))).flat(2).sort()).toEqual([1, 2, 3, 4, 5, 6]);
});

test("during another tab's turn only conflicting writes wait, and not once it stops renewing", async () => {
  const session = await openSession("turn");
  const channel = new BroadcastChannel("zutano:turn");
  onTestFinished(() => channel.close());
  const ask60s = { kind: "yield", waitingSince: Date.now() - 1000, milliseconds: 60_000, names: ["a"] };
  channel.postMessage(ask60s);
  await new Promise((resolve) => {
    channel.onmessage = ({ data }) => data.kind === "here" && resolve(null);
    channel.postMessage({ kind: "hello" });
  });

  expect(await ask(session, "RETURN LENGTH(a)")).toEqual([0]);
  const conflicting = ask(session, "INSERT {} INTO a");
  await ask(session, "INSERT {} INTO b");
  expect(await ask(session, "RETURN LENGTH(b)")).toEqual([1]);
  expect(await isWaiting(session, conflicting)).toBe(true);
  channel.postMessage({ ...ask60s, milliseconds: 10 });
  await conflicting;
});

test("beside a long write of their own tab, reads see what other tabs have written", async () => {
  const [session, other] = [await openSession("peek"), await openSession("peek")];
  await ask(session, "FOR d IN a RETURN d");
  const write = slowCall(session, { writes: ["a"], before: countInto("a", "a"), after: () => null });
  await write.paused;
  await ask(other, "INSERT {} INTO b");
  const outdated = ask(session, "RETURN LENGTH(b)");
  expect(await ask(session, "RETURN LENGTH(c)")).toEqual([0]);
  await write.end();
  expect(await outdated).toEqual([1]);
});

test("idle tabs read nothing, a writer beside them only writes, and the next call sees all", async () => {
  const [writer, idle, watching] = [
    await openSession("idle"),
    await openSession("idle"),
    await openSession("idle"),
  ];
  watching.watch(footprint(["b"], []));
  for (const tab of [writer, idle, watching]) await ask(tab, "FOR d IN a RETURN d");
  const catchUp = vi.spyOn(Replica.prototype, "catchUp");
  onTestFinished(() => catchUp.mockRestore());
  // Enough for a checkpoint.
  for (let i = 0; i < 300; i++) await writer.run("insertDocument", ["a", {}]);
  expect(catchUp).not.toHaveBeenCalled();
  expect(await ask(idle, "RETURN LENGTH(a)")).toEqual([300]);

  await ask(writer, "INSERT {} INTO b");
  await expect.poll(() => watching.store.unloadedCount(watching.store.definition("b").id)).toBe(1);
});

test("a write that fails or changes nothing on an outdated copy is run again on the present one", async () => {
  const [session, other] = [await openSession("outdated"), await openSession("outdated")];
  await ask(session, "FOR d IN a RETURN d");
  for (let n = 0; n < 5; n++) {
    await other.run("insertDocument", ["a", { _key: `k${n}` }]);
    await session.run("updateDocument", ["a", `k${n}`, { n }]);
    await other.run("insertDocument", ["a", { doomed: true }]);
    expect(await ask(session, "FOR d IN a FILTER d.doomed REMOVE d IN a RETURN 1")).toEqual([1]);
  }
});
