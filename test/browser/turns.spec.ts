import type { Database } from "../../src/index.ts";
import { counter, expect, INCREMENT, openIn, rows, test, type Handle } from "./support/databases.ts";

const collections = { counters: {}, items: {}, other: {} };

/** Increments the counter as fast as it can. `stop` resolves with how often that succeeded. */
async function keepWriting(db: Handle) {
  const writer = await db.evaluateHandle(async (db, increment) => {
    await db.query(increment);
    const state = { count: 1, isStopped: false };
    const ended = (async () => {
      for (; !state.isStopped; state.count++) await db.query(increment);
    })().catch(() => undefined);
    return { state, ended };
  }, INCREMENT);
  return () =>
    writer.evaluate(({ state, ended }) => ((state.isStopped = true), ended.then(() => state.count)));
}

test("long writes end beside a tab that never stops writing, on a profile on disk", async ({ profile }) => {
  const db = await openIn(await profile.openTab(), { collections });
  const stop = await keepWriting(await openIn(await profile.openTab()));
  await rows(db, "INSERT { x: SLEEP(3) } INTO other");
  await db.evaluate((db) => db.importFile(new Blob(["n\n", "1\n".repeat(100_000)]), { collection: "items" }));
  await rows(db, "FOR i IN items UPDATE i WITH { n: 2 } IN items");
  // These two use the other tab's collection.
  await rows(db, "FOR c IN counters LET slept = SLEEP(3) UPDATE c WITH { n: c.n + 1000000 } IN counters");
  await rows(
    db,
    "LET n = DOCUMENT('counters/c').n FOR i IN items UPDATE i WITH { n: i.n + MIN([n, 1]) } IN items",
  );
  const count = await stop();

  const again = await openIn(await profile.restart());
  expect(await counter(again)).toBe(count + 1_000_000);
  expect(await rows(again, "RETURN [LENGTH(other), SUM(FOR i IN items RETURN i.n)]")).toEqual([[1, 300_000]]);
});

test("a slow upgrade ends beside a tab that never stops writing", async ({ tab, openTab }) => {
  const stop = await keepWriting(await openIn(await openTab(), { version: 1, collections }));
  const runs = await tab.evaluate(async () => {
    let runs = 0;
    const upgrade = async (db: Database) => {
      runs++;
      await db.query("FOR c IN counters LET slept = SLEEP(2) UPDATE c WITH { n: c.n + 1000000 } IN counters");
      await new Promise((resolve) => setTimeout(resolve, 2000));
    };
    await window.zutano.open("app", { version: 2, upgrade });
    return runs;
  });
  // A second run takes a write that was under way when the first began, on a machine that is very busy.
  expect(runs).toBeLessThanOrEqual(2);
  const count = await stop();
  expect(await counter(await openIn(tab, { version: 2 }))).toBe(count + 1_000_000);
});

test("during a tab's turn others open, read and write elsewhere, and its end frees the rest", async ({
  tab,
  openTab,
  startProbe,
}) => {
  const { worker, inside } = await startProbe(tab);
  const slow = await openIn(tab, { collections, worker });
  const other = await openIn(await openTab());
  await rows(slow, INCREMENT);
  // The first run loses to the other tab's write. The second has a turn, and would keep it for an hour.
  await slow.evaluate((db) => {
    const query = `LET isRun = PROBE::RUN() FOR c IN counters
      LET slept = SLEEP(c.n == 1 ? 3 : 3600) UPDATE c WITH { n: 1000 } IN counters`;
    db.query(query).catch(() => undefined);
  });
  await expect.poll(() => inside.evaluate(() => probe.runs)).toBe(1);
  await rows(other, INCREMENT);
  await expect.poll(() => inside.evaluate(() => probe.runs)).toBe(2);

  const third = await openIn(await openTab(), { collections });
  const waiting = await other.evaluateHandle((db, increment) => {
    const call = { isAnswered: false, answer: db.query(increment) };
    void call.answer.then(() => (call.isAnswered = true));
    return call;
  }, INCREMENT);
  await rows(other, "INSERT {} INTO other");
  expect(await rows(third, "RETURN [DOCUMENT('counters/c').n, LENGTH(other)]")).toEqual([[2, 1]]);
  expect(await waiting.evaluate(({ isAnswered }) => isAnswered)).toBe(false);

  // A worker that is stuck, as in a frozen tab, says nothing more.
  inside
    .evaluate(() => {
      for (;;);
    })
    .catch(() => undefined);
  await waiting.evaluate(({ answer }) => answer.then(() => null));
  expect(await counter(third)).toBe(3);
  await tab.close();
});
