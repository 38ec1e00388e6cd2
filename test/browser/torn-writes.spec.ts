import { appendFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { readRaw } from "../support/raw-storage.js";
import { expect, failure, failureToOpen, openIn, rows, test } from "./support/databases.ts";
import type { Profile } from "./support/profile.ts";
import { quotaOf } from "./support/quota.ts";

const collections = { notes: {} };
const NOTES = "FOR n IN notes RETURN n._key";
/** The header of a LevelDB record of 100 bytes, with a checksum that fits nothing. */
const HEADER = Buffer.of(1, 2, 3, 4, 100, 0, 1);

/** Quits the browser, and returns false if it does not keep IndexedDB in LevelDB. */
async function appendToLevelDbLog(profile: Profile, bytes: Buffer): Promise<boolean> {
  await profile.quit();
  const files = readdirSync(profile.folder, { recursive: true, encoding: "utf8" });
  const log = files
    .filter((file) => /indexeddb\.leveldb.\d+\.log$/.test(file))
    .toSorted()
    .at(-1);
  if (log) appendFileSync(join(profile.folder, log), bytes);
  return log !== undefined;
}

test("a large write that the browser left half done costs no other data", async ({ profile }) => {
  const tab = await profile.openTab();
  const db = await openIn(tab, { collections });
  await rows(db, "INSERT { _key: 'before', text: REPEAT('x', 100000) } INTO notes");
  const logKeys = async () => (await tab.evaluate(readRaw, "app")).records.map(({ key }) => key);
  expect(await logKeys()).not.toContain("unfinished");

  // The write gets as far as its announcement, and a piece of a record in the browser's own file.
  await tab.workers()[0].evaluate(() => {
    IDBObjectStore.prototype.add = () => {
      throw new Error("killed");
    };
  });
  await expect(rows(db, "INSERT { text: REPEAT('x', 100000) } INTO notes")).rejects.toThrow("killed");
  test.skip(!(await appendToLevelDbLog(profile, HEADER)), "this browser has no LevelDB log to tear");

  await rows(await openIn(await profile.openTab()), "INSERT { _key: 'after' } INTO notes");
  await profile.kill();
  expect(await rows(await openIn(await profile.openTab(), { collections }), NOTES)).toEqual([
    "before",
    "after",
  ]);
});

test("deleting that the browser left half done with the quota full costs no other data", async ({
  profile,
}) => {
  let tab = await profile.openTab();
  await rows(await openIn(tab, { collections }), "INSERT { _key: 'before' } INTO notes");
  await tab.evaluate(
    () => new Promise((resolve) => (indexedDB.open("zutano-scratch:1").onsuccess = resolve)),
  );
  test.skip(!(await appendToLevelDbLog(profile, HEADER)), "this browser has no LevelDB log to tear");

  tab = await profile.openTab();
  const setQuota = await quotaOf(tab);
  await setQuota(1);
  expect(await rows(await openIn(tab), NOTES)).toEqual(["before"]);
  expect(await tab.evaluate(async () => (await indexedDB.databases()).length)).toBe(1);
  await setQuota(100_000_000);
  await rows(await openIn(tab), "INSERT { _key: 'after' } INTO notes");
  await profile.kill();
  expect(await rows(await openIn(await profile.openTab(), { collections }), NOTES)).toEqual([
    "before",
    "after",
  ]);
});

test("open says so, once, if the browser has deleted storage that it found corrupt", async ({ profile }) => {
  await rows(await openIn(await profile.openTab(), { collections }), "INSERT {} INTO notes");
  const corrupt = Buffer.concat([HEADER, Buffer.alloc(100, 1)]);
  test.skip(!(await appendToLevelDbLog(profile, corrupt)), "this browser has no LevelDB log to corrupt");

  const tab = await profile.openTab();
  expect(await failureToOpen(tab, { collections })).toMatchObject(failure(1100, "corrupt and deleted"));
  expect(await rows(await openIn(tab, { collections }), NOTES)).toEqual([]);
});
