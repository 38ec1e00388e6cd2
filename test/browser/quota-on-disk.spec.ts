/** On disk, Chromium goes on counting what was deleted or refused. A profile in memory does not. */
import type { Page } from "@playwright/test";
import { expect, failure, failureOf, openIn, rows, test, type Handle } from "./support/databases.ts";
import { quotaOf } from "./support/quota.ts";

// The browser rewrites its files many times, which a busy machine is slow at.
test.slow();

const MB = 1_000_000;
const collections = { notes: {}, other: {} };
const COUNTS = "RETURN [LENGTH(FOR d IN notes RETURN d.n), LENGTH(FOR d IN other RETURN d.n)]";

/** Inserts documents of 10 kB that do not compress, in one commit. Returns false if the quota is full. */
async function insert(db: Handle, name: string, count: number): Promise<boolean> {
  const error = await db.evaluate(
    (db, [name, count]) => {
      const text = () => btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(7500))));
      const documents = Array.from({ length: count }, (_, n) => ({ n, text: text() }));
      return db.query(`FOR d IN @documents INSERT d INTO ${name}`, { documents }).then(
        () => undefined,
        (error) => error.toJSON(),
      );
    },
    [name, count] as const,
  );
  if (error) expect(error).toMatchObject({ ...failure(1104, "quota"), mayHaveBeenApplied: false });
  return !error;
}

/** Returns how many documents fitted. */
async function fill(db: Handle, name: string, step: number): Promise<number> {
  let count = 0;
  while (await insert(db, name, step)) count += step;
  return count;
}

async function openWithQuota(tab: Page, quota: number): Promise<Handle> {
  const setQuota = await quotaOf(tab);
  await setQuota(quota);
  return openIn(tab, { collections });
}

async function usageOf(db: Handle): Promise<number> {
  return (await db.evaluate((db) => db.storage())).usage ?? NaN;
}

test("a full quota of 12 MB is freed by removing, also after a restart, and again by dropping", async ({
  profile,
}) => {
  let db = await openWithQuota(await profile.openTab(), 12 * MB);
  const saved = await fill(db, "notes", 20);
  expect(saved).toBeGreaterThan(1000);
  const usageAfterRefusal = async () => {
    expect(await insert(db, "notes", 40)).toBe(false);
    return usageOf(db);
  };
  // Each refusal writes 400 kB. On a busy machine, its room may come back only with the next.
  for (let i = 0; i < 3; i++) await usageAfterRefusal();
  await expect.poll(usageAfterRefusal).toBeLessThan(12.3 * MB);

  const tab = await profile.restart();
  db = await openWithQuota(tab, 12 * MB);
  expect(await db.evaluate(async (db) => (await db.dump()).size)).toBeGreaterThan(saved * 7000);
  const second = await openIn(await profile.openTab());
  expect(await rows(second, COUNTS)).toEqual([[saved, 0]]);
  await rows(db, "FOR d IN notes FILTER d.n % 2 REMOVE d IN notes");
  const more = await fill(second, "other", 20);
  expect(more).toBeGreaterThan(400);
  expect(await rows(db, COUNTS)).toEqual([[saved / 2, more]]);

  await db.evaluate((db) => db.collection("notes").drop());
  expect(await insert(db, "other", 300)).toBe(true);
  await profile.kill();
  expect(await rows(await openIn(await profile.openTab(), { collections }), COUNTS)).toEqual([
    [0, more + 300],
  ]);
});

test("a quota of 50 MB without a reserve is freed by truncating, or by the call that its error names", async ({
  profile,
}) => {
  let tab = await profile.openTab();
  let db = await openIn(tab, { collections });
  for (let i = 0; i < 3; i++) await insert(db, "notes", 1500);
  // These stay in the log, so a checkpoint would need room for them.
  await insert(db, "other", 300);
  await db.evaluate((db) => db.close());
  // The previous release gave the reserve up in vain.
  await tab.evaluate(async () => {
    const request = indexedDB.open("zutano:app");
    await new Promise((resolve) => (request.onsuccess = resolve));
    const pages = request.result.transaction("pages", "readwrite").objectStore("pages");
    pages.delete(IDBKeyRange.bound(["reserve"], ["reserve", []]));
    await new Promise((resolve) => (pages.transaction.oncomplete = resolve));
  });

  tab = await profile.restart();
  db = await openWithQuota(tab, 50 * MB);
  expect(await usageOf(db)).toBeGreaterThan(48 * MB);
  const refusal = await db.evaluate((db) =>
    db
      .collection("notes")
      .truncate()
      .then(
        () => undefined,
        (error) => error.toJSON(),
      ),
  );
  // Whether Chromium gives back the room of the refused checkpoint depends on when it merges its files.
  if (refusal) {
    expect(refusal).toMatchObject(failure(1104, "db.reclaim("));
    expect(await rows(db, COUNTS)).toEqual([[4500, 300]]);
    await db.evaluate((db) => db.reclaim({ truncate: ["notes"] }));
  }
  expect(await insert(db, "notes", 1000)).toBe(true);
  expect(await rows(await openIn(tab), COUNTS)).toEqual([[1000, 300]]);
});

test("when the quota has shrunk below the data, the error names reclaim, and that gets out", async ({
  profile,
}) => {
  let db = await openIn(await profile.openTab(), { collections });
  await insert(db, "notes", 800);
  await insert(db, "other", 100);

  const tab = await profile.restart();
  db = await openWithQuota(tab, 5 * MB);
  const second = await openIn(await profile.openTab());
  expect(await failureOf(db, (db) => db.collection("notes").truncate())).toMatchObject(
    failure(1104, "db.reclaim("),
  );
  expect(await rows(second, COUNTS)).toEqual([[800, 100]]);

  await db.evaluate((db) => db.reclaim({ truncate: ["notes"] }));
  expect(await insert(second, "notes", 100)).toBe(true);
  expect(await tab.evaluate(async () => (await indexedDB.databases()).map(({ name }) => name))).toEqual([
    "zutano:app",
  ]);
  await profile.kill();
  expect(await rows(await openIn(await profile.openTab()), COUNTS)).toEqual([[100, 100]]);
});
