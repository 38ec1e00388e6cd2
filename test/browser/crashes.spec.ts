import type { Page } from "@playwright/test";
import { readRaw } from "../support/raw-storage.js";
import { seededRandom, seeds } from "../support/random.ts";
import { expect, openIn, rows, test, type Handle } from "./support/databases.ts";

const USUAL_KILLS = 30;
/** One for each kill. */
const SEEDS = seeds(Array.from({ length: USUAL_KILLS }, (_, i) => i + 1));
const KILLS = SEEDS.length;
const ITEMS = 40;
const collections = {
  ledger: { indexes: [{ type: "hash", fields: ["step"], unique: true }] },
  items: { indexes: [{ type: "skiplist", fields: ["step"] }] },
  counters: {},
} as const;

/**
 * Step n adds a ledger line, replaces an item and sets the counter, in one query or one transaction.
 * Every few steps the items fill the log, so that much of the time goes to checkpoints.
 */
function writeForever(db: Handle, first: number): Promise<void> {
  return db.evaluate(
    (db, [first, items]) => {
      const replace = "OPTIONS { overwriteMode: 'replace' }";
      const queries = [
        "INSERT { step: @step } INTO ledger",
        `INSERT { _key: TO_STRING(@step % ${items}), step: @step, text: REPEAT('x', @step % 7 * 30000) } INTO items ${replace}`,
        `INSERT { _key: 'c', step: @step } INTO counters ${replace}`,
      ];
      void (async () => {
        for (let step = first; ; step++) {
          if (step % 2 === 0) await db.query(queries.join(" "), { step });
          else
            await db.withTransaction(["ledger", "items", "counters"], async (inside) => {
              for (const query of queries) await inside(() => db.query(query, { step }));
            });
          console.log(step);
        }
      })();
    },
    [first, ITEMS],
  );
}

/** Returns the last step, after checking that every collection and index is at exactly that one. */
async function expectWholeSteps(db: Handle): Promise<number> {
  const [last] = await rows<number>(db, "RETURN DOCUMENT('counters/c').step || 0");
  const steps = Array.from({ length: last }, (_, i) => i + 1);
  expect(await rows(db, "FOR l IN ledger RETURN l.step")).toEqual(steps);
  const lookUp = "FOR step IN @steps FOR l IN ledger FILTER l.step == step RETURN l.step";
  expect(await rows(db, lookUp, { steps: [...steps, last + 1] })).toEqual(steps);
  const items = steps.slice(-ITEMS).map((step) => [step, (step % 7) * 30_000]);
  const byIndex = "FOR i IN items FILTER i.step > 0 SORT i.step RETURN [i.step, LENGTH(i.text)]";
  expect(await rows(db, byIndex)).toEqual(items);
  expect(await rows(db, "FOR i IN items SORT -(-i.step) RETURN [i.step, LENGTH(i.text)]")).toEqual(items);
  return last;
}

async function checkpointedPages(tab: Page): Promise<number> {
  const { records } = await tab.evaluate(readRaw, "app");
  return Math.max(
    ...records.map(({ store, key }) => (store === "pages" && Number((key as number[])[0])) || 0),
  );
}

test(`a browser killed ${KILLS} times keeps every resolved write, and no part of another`, async ({
  profile,
}) => {
  test.setTimeout((KILLS + 1) * 60_000);
  let resolved = 0;
  for (let kill = 0; ; kill++) {
    const tab = await profile.openTab();
    const db = await openIn(tab, { collections });
    const stored = await expectWholeSteps(db);
    expect(stored).toBeGreaterThanOrEqual(resolved);
    if (kill === KILLS) {
      // Shows that checkpoints were among the writes. A short soak may have had none.
      if (KILLS >= USUAL_KILLS) expect(await checkpointedPages(tab)).toBeGreaterThan(10 * ITEMS);
      return;
    }

    const random = seededRandom(SEEDS[kill]);
    const target = stored + 5 + random(25);
    tab.on("console", (message) => (resolved = Number(message.text()) || resolved));
    await Promise.all([tab.waitForEvent("console", () => resolved >= target), writeForever(db, stored + 1)]);
    await new Promise((resolve) => setTimeout(resolve, random(40)));
    await profile.kill();
  }
});
