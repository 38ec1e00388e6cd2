import { afterEach, beforeEach, expect, it } from "vitest";
import { open, type Collection, type Cursor, type Database } from "../../src/node.ts";

interface Item {
  n: number;
  o: { half: number };
  at: number[];
  text: string;
}

let db: Database;
let items: Collection<Item, Partial<Item>>;

beforeEach(async () => {
  const indexes = [
    { type: "skiplist", fields: ["n"] },
    { type: "hash", fields: ["o.half"] },
    { type: "geo", fields: ["at"], name: "place" },
    { type: "fulltext", fields: ["text"] },
  ] as const;
  db = await open("simple", { storage: "memory", collections: { items: { indexes } } });
  items = db.collection("items");
  await items.saveAll(
    Array.from({ length: 50 }, (_, n) => ({
      _key: `k${n}`,
      n,
      o: { half: n >> 1 },
      at: [0, n],
      text: `word${n}`,
    })),
  );
});

afterEach(() => db.close());

it("answers from indexes, without a full scan", async () => {
  const cases: [Promise<Cursor<Item>>, number[]][] = [
    [items.byExample({ n: 7 }), [7]],
    [items.byExample({ _key: "k7" }), [7]],
    [items.byExample({ "o.half": 3 }, { skip: 1 }), [7]],
    [items.range("n", 3, 5), [3, 4]],
    [items.closedRange("n", 3, 9, { skip: 5, limit: 3 }), [8, 9]],
    [items.near(0, 4.9, { limit: 2 }), [5, 4]],
    [items.within(0, 9, 1000), [9]],
    [items.withinRectangle(-1, 1, 1, 2), [1, 2]],
    [items.fulltext("text", "word12"), [12]],
  ];
  for (const [pending, expected] of cases) {
    const cursor = await pending;
    expect(await cursor.map(({ n }) => n)).toEqual(expected);
    expect(cursor.extra.stats.scannedFull).toBe(0);
  }
  expect((await items.byExample({ text: "word1" })).extra.stats.scannedFull).toBe(50);
});

it("gives cursors that count and fetch in batches", async () => {
  const cursor = await items.all({ skip: 10, limit: 25, batchSize: 10 });
  expect([cursor.count, ...(await cursor.batches.map((batch) => batch.length))]).toEqual([25, 10, 10, 5]);
  expect([await (await items.list()).next(), await (await items.list("key")).next()]).toEqual([
    "items/k0",
    "k0",
  ]);
  expect((await (await items.near(0, 3, { distance: "metres" })).next())?.metres).toBe(0);
  await expect(items.all({ limit: -1 })).rejects.toMatchObject({ errorNum: 10 });
  await expect(db.collection("missing").all()).rejects.toMatchObject({ errorNum: 1203 });
});

it("gives single documents", async () => {
  expect([await items.first(), await items.last(1), await items.firstExample({ n: 3 })]).toMatchObject([
    { n: 0 },
    [{ n: 49 }],
    { _key: "k3" },
  ]);
  expect((await items.any())?._id).toMatch(/^items\/k/);
  await expect(items.firstExample({ n: -1 })).rejects.toMatchObject({ errorNum: 404, code: 404 });
  expect(await items.lookupByKeys(["k2", "x", "k1"])).toMatchObject([{ n: 2 }, { n: 1 }]);
});

it("writes by example and by key", async () => {
  expect(await items.updateByExample({ "o.half": 0 }, { text: "new" })).toEqual({ updated: 2 });
  expect(await items.replaceByExample({ text: "new" }, { n: -1 }, { limit: 1 })).toEqual({ replaced: 1 });
  expect(await items.removeByExample({ n: -1 })).toEqual({ deleted: 1 });
  const removal = await items.removeByKeys(["k0", "k1"], { silent: false, returnOld: true });
  expect(removal).toMatchObject({ removed: 1, ignored: 1, old: [{ text: "new" }] });
});

it("takes part in a transaction", async () => {
  const transaction = await db.beginTransaction([items]);
  await transaction.step(() => items.updateByExample({ n: 1 }, { at: [50, 50] }));
  const nearby = (): Promise<Cursor> => items.within(50, 50, 1, { geo: "place" });
  expect([(await transaction.step(nearby)).count, (await nearby()).count]).toEqual([1, 0]);
  await transaction.abort();
});
