import "fake-indexeddb/auto";
import { openDB } from "idb";
import { expect, onTestFinished, test, vi } from "vitest";
import { open } from "../../src/node.ts";
import { Device } from "../../src/persistence/device.ts";
import { failure, openForTest, rows } from "../support/databases.ts";
import { skipIntegrityCheck } from "../support/teardown.ts";

const COUNT = 600;
const ALL = "FOR d IN large RETURN [d._key, d.n]";

/** Sixty pages, and a log that mentions them. Returns a handle that has loaded nothing, and what it reads. */
async function reopened(name: string, every = 300) {
  const db = await open(name, {
    collections: { large: { keyOptions: { type: "autoincrement" } }, prefs: {} },
  });
  await rows(db, `FOR n IN 1..${COUNT} INSERT { n, text: REPEAT('x', 5500) } INTO large`);
  await rows(db, `FOR d IN large FILTER d.n % ${every} == 0 UPDATE d WITH { n: -d.n } IN large`);
  await db.collection("large").removeAll(["1", "2"]);
  await db.collection("large").save({ n: 0 });
  const expected = await rows(db, ALL);
  await db.close();
  const readPages = vi.spyOn(Device.prototype, "readPages");
  onTestFinished(() => readPages.mockRestore());
  const pagesRead = () => readPages.mock.calls.flatMap(([entries]) => entries).length;
  return { db: await openForTest(name), expected, pagesRead };
}

test.each([
  [300, 6],
  [10, 62],
])("a checkpoint reads only the pages that the log changes (every %ith document)", async (every, most) => {
  const { db, expected, pagesRead } = await reopened(`fold ${every}`, every);
  for (let i = 0; i < 300; i++) await db.collection("prefs").save({});
  const read = pagesRead();
  expect(read).toBeGreaterThan(2);
  expect(read).toBeLessThanOrEqual(most);
  expect((await db.collection("large").count()).count).toBe(COUNT - 1);
  expect(await rows(db, ALL)).toEqual(expected);
  // So it had not been kept in memory.
  expect(pagesRead() - read).toBeGreaterThanOrEqual(60);
  expect(await (await openForTest(`fold ${every}`)).collection("large").save({})).toMatchObject({
    _key: "602",
  });
});

test("a damaged page that a checkpoint replaces is still reported", async () => {
  skipIntegrityCheck();
  const { db } = await reopened("damaged");
  const raw = await openDB("zutano:damaged");
  // The collection's first page, from which the log removes two documents.
  await raw.delete("pages", (await raw.getAllKeys("pages", IDBKeyRange.bound([0], [Infinity])))[1]);
  raw.close();
  await db.createCollection("checkpoint");
  await expect(rows(await openForTest("damaged"), ALL)).rejects.toMatchObject(failure(1102, "large"));
});

test("truncating reads no page, and keeps the counter of keys", async () => {
  const { db, pagesRead } = await reopened("truncate");
  await db.collection("large").truncate();
  expect(pagesRead()).toBe(0);
  const again = await openForTest("truncate");
  await again.collection("large").save({ n: 1 });
  expect(await rows(again, ALL)).toEqual([["602", 1]]);
});

test("dropping reads no page, and leaves none", async () => {
  const { db, pagesRead } = await reopened("drop");
  await db.collection("large").drop();
  expect(pagesRead()).toBe(0);
  const raw = await openDB("zutano:drop");
  expect(await raw.count("pages", IDBKeyRange.bound([0], [Infinity]))).toBe(1);
  raw.close();
});
