import type { Database } from "../../src/index.ts";
import {
  expect,
  failure,
  failureOf,
  failureToOpen,
  openIn,
  rows,
  test,
  type Handle,
} from "./support/databases.ts";
import { quotaOf } from "./support/quota.ts";

const collections = { notes: {}, other: {} };

/** Saves ever smaller documents until not even a tiny one fits. Returns how many were saved. */
async function fill(db: Handle): Promise<number> {
  let saved = 0;
  for (const size of [50_000, 2000, 10]) {
    const { count, error } = await db.evaluate(async (db, size) => {
      for (let count = 0; ; count++) {
        const text = btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(size))));
        const error = await db
          .collection("notes")
          .save({ text })
          .then(
            () => undefined,
            (error) => error.toJSON(),
          );
        if (error) return { count, error };
      }
    }, size);
    expect(error).toMatchObject({ ...failure(1104, "quota"), code: 507, mayHaveBeenApplied: false });
    saved += count;
  }
  return saved;
}

test("with the quota full writes reject, reads work, and writes resume with more room", async ({
  profile,
}) => {
  const tab = await profile.openTab();
  const setQuota = await quotaOf(tab);
  await setQuota(3_000_000);
  const db = await openIn(tab, { collections });
  const saved = await fill(db);
  expect(saved).toBeGreaterThan(10);
  const count = "RETURN LENGTH(FOR n IN notes FILTER n.text RETURN 1)";
  expect(await rows(db, count)).toEqual([saved]);
  expect(await rows(await openIn(tab, { collections }), count)).toEqual([saved]);

  await setQuota(100_000_000);
  await rows(db, "INSERT { text: 'again' } INTO notes");
  expect(await rows(await openIn(await profile.restart()), count)).toEqual([saved + 1]);
});

test("a new database that does not fit says so", async ({ tab }) => {
  await (
    await quotaOf(tab)
  )(1);
  expect(await failureToOpen(tab, { collections })).toMatchObject(failure(1104, "quota"));
});

const REMOVALS: Record<string, (db: Database) => Promise<unknown>> = {
  removing: (db) => db.query("FOR n IN notes REMOVE n IN notes"),
  truncating: (db) => db.collection("notes").truncate(),
  dropping: (db) => db.collection("notes").drop(),
};

// With storage in memory. quota-on-disk.spec.ts has the same on disk.
for (const [name, remove] of Object.entries(REMOVALS)) {
  test(`${name} makes room when the quota is full`, async ({ tab }) => {
    await (
      await quotaOf(tab)
    )(3_000_000);
    const db = await openIn(tab, { collections });
    await fill(db);
    expect(await failureOf(db, remove)).toBeUndefined();
    await rows(db, "FOR i IN 1..20 INSERT { text: RANDOM_TOKEN(50000) } INTO other");
    expect(await rows(await openIn(tab, { collections }), "RETURN [LENGTH(notes), LENGTH(other)]")).toEqual([
      [0, 20],
    ]);
  });
}

// Chromium admits writes by an estimate of their size, and has been seen to let in 52 kB too much.
test("removing works when the usage is above the quota", async ({ tab }) => {
  const setQuota = await quotaOf(tab);
  await setQuota(3_000_000);
  const db = await openIn(tab, { collections });
  await rows(db, "FOR i IN 1..15 INSERT { text: RANDOM_TOKEN(50000) } INTO notes");
  const { usage = 0 } = await db.evaluate((db) => db.storage());
  await setQuota(usage - 100_000);
  // A write beyond the old quota makes Chromium look up the new one.
  const writeTooMuch = (db: Database) =>
    db.query("FOR i IN 1..100 INSERT { text: RANDOM_TOKEN(50000) } INTO other");
  expect(await failureOf(db, writeTooMuch)).toMatchObject(failure(1104, "quota"));
  expect(await failureOf(db, REMOVALS.removing)).toBeUndefined();
  expect(await rows(await openIn(tab, { collections }), "RETURN LENGTH(notes)")).toEqual([0]);
});

test("storage() reports usage, quota and eviction, and open can ask for persistence", async ({ tab }) => {
  const db = await openIn(tab, { collections });
  await rows(db, "FOR i IN 1..20 INSERT { text: RANDOM_TOKEN(50000) } INTO notes");
  const { usage = 0, quota = 0, persisted } = await db.evaluate((db) => db.storage());
  expect(usage).toBeGreaterThan(500_000);
  expect(quota).toBeGreaterThan(usage);
  expect(persisted).toBe(false);

  // Headless Chromium never agrees, so the test stands in for its decision.
  await tab.evaluate(() => {
    let isGranted = false;
    navigator.storage.persist = async () => (isGranted = true);
    navigator.storage.persisted = async () => isGranted;
  });
  expect(await (await openIn(tab)).evaluate((db) => db.storage())).toMatchObject({ persisted: false });
  expect(await (await openIn(tab, { persist: true })).evaluate((db) => db.storage())).toMatchObject({
    persisted: true,
  });
});
