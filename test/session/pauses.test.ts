import { describe, expect, test } from "vitest";
import { ask, isWaiting, keysOf, openSession, slowCall } from "./support.ts";

const insert = (name: string, _key: string) => (context) =>
  context.database.collection(name).insert({ _key }, {}).after._key;

describe.each(["indexeddb", "memory"] as const)("with storage in %s", (storage) => {
  let count = 0;
  const open = () => openSession(`pauses ${count++}`, { storage });

  test("a paused read holds up no write, and sees none", async () => {
    const session = await open();
    await ask(session, "INSERT { _key: 'old' } INTO a INSERT { _key: 'old' } INTO b");
    const read = slowCall(session, {
      reads: "all",
      after: (context) => [keysOf(context, "a"), keysOf(context, "b")],
    });
    await read.paused;
    await ask(session, "INSERT { _key: 'new' } INTO a");
    await session.run("dropCollection", ["b"]);
    expect(await read.end()).toEqual([["old"], ["old"]]);
    expect(read.runs).toBe(1);
  });

  test("a paused write hides its changes, and lets reads of other collections pass", async () => {
    const session = await open();
    const write = slowCall(session, {
      writes: ["a"],
      before: insert("a", "first"),
      after: insert("a", "second"),
    });
    await write.paused;
    const later = ask(session, "FOR d IN a RETURN d._key");
    expect(await ask(session, "RETURN LENGTH(b)")).toEqual([0]);
    expect(await isWaiting(session, later)).toBe(true);
    await write.end();
    expect(await later).toEqual(["first", "second"]);
  });

  test("a write that has changed nothing yet lets writes to other collections pass", async () => {
    const session = await open();
    const write = slowCall(session, { reads: ["b"], writes: ["a"], after: insert("a", "late") });
    await write.paused;
    await ask(session, "INSERT {} INTO c");
    const conflicting = ask(session, "INSERT {} INTO b");
    expect(await isWaiting(session, conflicting)).toBe(true);
    await Promise.all([write.end(), conflicting]);
    expect(write.runs).toBe(1);
  });

  test("a cancelled write leaves nothing, and the writes around it stand", async () => {
    const session = await open();
    const controller = new AbortController();
    const { signal } = controller;
    const earlier = ask(session, "INSERT { _key: 'earlier' } INTO a");
    const write = slowCall(session, {
      writes: ["a"],
      before: insert("a", "half"),
      after: () => null,
      signal,
    });
    const waiting = ask(session, "INSERT { _key: 'waiting' } INTO a", { signal });
    const later = ask(session, "INSERT { _key: 'later' } INTO a");
    // The earlier write is stored first, however long the next one takes.
    await Promise.all([earlier, write.paused]);
    controller.abort();
    const outcomes = await Promise.allSettled([write.answer, waiting, later]);
    expect(outcomes).toMatchObject([
      { reason: { errorNum: 1500 } },
      { reason: { errorNum: 1500 } },
      { value: [] },
    ]);
    expect(await ask(session, "FOR d IN a RETURN d._key")).toEqual(["earlier", "later"]);
  });

  test("stopping rejects paused calls, and frees their snapshots", async () => {
    const session = await open();
    const read = slowCall(session, { reads: ["b"], after: () => null });
    const write = slowCall(session, { writes: ["a"], before: insert("a", "half"), after: () => null });
    await Promise.all([read.paused, write.paused]);
    session.stop();
    for (const { answer } of [read, write]) await expect(answer).rejects.toMatchObject({ errorNum: 30 });
    expect(session.store.keepers.size).toBe(0);
  });
});

test("a paused read that goes on to an unloaded collection sees it as it was when the read began", async () => {
  await ask(await openSession("late load"), "INSERT { _key: 'old' } INTO b");
  const session = await openSession("late load");
  const read = slowCall(session, { reads: "all", after: (context) => keysOf(context, "b") });
  await read.paused;
  await session.run("truncateCollection", ["b"]);
  expect(await read.end()).toEqual(["old"]);
});

test("a paused read never shows half of another tab's write", async () => {
  const other = await openSession("torn");
  const session = await openSession("torn");
  await ask(session, "FOR d IN a RETURN d");
  const read = slowCall(session, {
    reads: "all",
    after: (context) => [keysOf(context, "a"), keysOf(context, "b")],
  });
  await read.paused;
  await ask(other, "INSERT { _key: 'k' } INTO a INSERT { _key: 'k' } INTO b");
  expect(await ask(session, "RETURN LENGTH(a)")).toEqual([1]);
  expect(await read.end()).toEqual([["k"], ["k"]]);
});
