import "fake-indexeddb/auto";
import { openDB } from "idb";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { open, type Database, type OpenOptions } from "../../src/node.ts";
import { pacing } from "../../src/session/driver.ts";
import { failure, openForTest, rows } from "../support/databases.ts";
import { skipIntegrityCheck } from "../support/teardown.ts";

const COUNT = 5000;
const COLLECTIONS: OpenOptions["collections"] = {
  items: {
    indexes: [
      { type: "skiplist", fields: ["rank"] },
      { type: "persistent", fields: ["place.city", "n"] },
      { type: "persistent", fields: ["tags[*]"] },
      { type: "hash", fields: ["code"], unique: true, sparse: true },
      { type: "fulltext", fields: ["word"] },
    ],
  },
  notes: {},
};
const RANKS = [3, null, "three", 2.5, [3], -1, 3, { three: 3 }, 70_000];
const FIRST_RANKS = "FOR i IN items FILTER i.rank >= 2 SORT i.rank LIMIT 600 RETURN i";

/** Over 100 pages with gaps in their slots, and updates, removals and inserts in the log on top of them. */
async function fill(name: string): Promise<void> {
  const db = await open(name, { collections: COLLECTIONS });
  const items = db.collection("items");
  await items.import(
    Array.from({ length: COUNT }, (_, n) => ({
      _key: `k${n}`,
      text: "x".repeat(n === 7 ? 130_000 : 1200),
      n,
      rank: RANKS[n % 10],
      place: { city: `c${n % 50}` },
      tags: [`t${n % 90}`, `t${n % 70}`],
      code: n % 2 ? `code${n}` : undefined,
      word: n % 1000 ? "common" : "rare",
    })),
  );
  await rows(db, "FOR i IN items FILTER i.n % 17 == 5 REMOVE i IN items");
  await db.createCollection("checkpoint");
  await items.updateAll([
    { _key: "k0", rank: 2.25 },
    { _key: "k3", rank: 0 },
    { _key: "k1", code: "moved" },
  ]);
  await items.removeAll(["k13", "k50", `k${COUNT - 1}`]);
  await items.saveAll([
    { _key: "k13", n: -13, rank: 2.5, tags: ["t3"] },
    { _key: "new", rank: 2 },
  ]);
  await db.close();
}

/** Whether the query is answered, with time to spare for another call, before a scan that was made after it. */
async function firstAnswer(db: Database, query: string) {
  let isLoaded = false;
  const answer = rows(db, query);
  const scan = rows(db, "FOR i IN items LIMIT 1 RETURN 1").then(() => (isLoaded = true));
  const found = await answer;
  await db.listCollections();
  const isEarly = !isLoaded;
  await scan;
  return { found, isEarly };
}

// However slow the machine, a query gets enough time on the preview.
pacing.sliceMs = 1000;
beforeAll(() => fill("shared"));

test.each([
  [FIRST_RANKS, true],
  ["FOR i IN items FILTER i.rank < 3 SORT i.rank DESC LIMIT 1200 RETURN i._id", true],
  ["FOR i IN items FILTER i.place.city == 'c7' AND i.n < 999 RETURN i", true],
  ["FOR i IN items FILTER 't3' IN i.tags RETURN i._key", true],
  ["FOR i IN items FILTER i.code IN ['code1', 'moved', 'code13', 'code15'] RETURN i", true],
  ["FOR i IN items FILTER i.code == 'code3' OR i.rank == 0 OR i.rank == -1 RETURN i._key", true],
  ["FOR i IN items FILTER i.code == 'code3' RETURN LENGTH(items)", true],
  ["FOR i IN items FILTER i.rank >= null RETURN i._key", false],
  ["FOR i IN items FILTER i.code == 'code3' RETURN DOCUMENT(items, CONCAT('k', i.n + 1))", false],
  ["FOR i IN items FILTER i.code == 'code3' FOR j IN items FILTER j.n % 999 == i.n RETURN j.n", false],
  ["FOR i IN FULLTEXT(items, 'word', 'rare') RETURN i.n", false],
])("the first answer is that of the loaded collection: %s", async (query, isEarly) => {
  const db = await openForTest("shared");
  const first = await firstAnswer(db, query);
  expect(first.found.length).toBeGreaterThan(0);
  expect(first).toEqual({ found: await rows(db, query), isEarly });
});

test("an indexed read neither overtakes a write nor is overtaken by one", async () => {
  await fill("order");
  const db = await openForTest("order");
  const read = "FOR i IN items FILTER i.code == 'code3' RETURN i.n";
  const [before, written, after] = await Promise.all([
    rows(db, read),
    rows(db, "FOR i IN items FILTER i.code == 'code3' UPDATE i WITH { n: i.n + 1 } IN items RETURN NEW.n"),
    rows(db, read),
  ]);
  expect([before, written, after]).toEqual([[3], [4], [4]]);
});

test("a query that needs a second collection writes to it once", async () => {
  const db = await openForTest("shared");
  await rows(db, "FOR i IN items FILTER i.code == 'code3' INSERT { n: i.n } INTO notes");
  expect(await rows(db, "FOR note IN notes RETURN note.n")).toEqual([3]);
});

test("a write of another tab shows in the next indexed read", async () => {
  await fill("tabs");
  const writer = await openForTest("tabs");
  await rows(writer, "FOR i IN items LIMIT 1 RETURN 1");
  const reader = await openForTest("tabs");
  const read = "FOR i IN items FILTER i.code == 'fresh' RETURN i.n";
  expect(await rows(reader, read)).toEqual([]);
  await writer.collection("items").update("k9", { code: "fresh" });
  expect(await rows(reader, read)).toEqual([9]);
});

test("a damaged page fails the first indexed read, even if it holds none of the rows", async () => {
  skipIntegrityCheck();
  await fill("damaged");
  const raw = await openDB("zutano:damaged");
  const key = (await raw.getAllKeys("pages", IDBKeyRange.bound([0], [Infinity]))).at(-3)!;
  const record = await raw.get("pages", key);
  record[100] ^= 1;
  await raw.put("pages", record, key);
  raw.close();
  await expect(
    rows(await openForTest("damaged"), "FOR i IN items FILTER i.code == 'code3' RETURN i"),
  ).rejects.toMatchObject(failure(1102, "items"));
});

test.each([
  ["by index", (db: Database) => rows(db, "FOR i IN items FILTER i.code == 'code3' RETURN i"), []],
  ["by key", (db: Database) => db.collection("items").document("k3", true), null],
])("the first read %s shows nothing that expired while the app was closed", async (how, read, nothing) => {
  await fill(`expired ${how}`);
  const db = await open(`expired ${how}`);
  await db.collection("items").update("k3", { seenAt: Date.now() / 1000 });
  await db.collection("items").ensureIndex({ type: "ttl", fields: ["seenAt"], expireAfter: 3600 });
  await db.close();
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 7_200_000 });
  onTestFinished(() => void vi.useRealTimers());
  expect(await read(await openForTest(`expired ${how}`))).toEqual(nothing);
});
