import "fake-indexeddb/auto";
import { expect, test } from "vitest";
import { failure, openForTest } from "../support/databases.ts";

const COUNT = 400;
const KEY_STYLES = {
  ascending: (n: number) => `k${String(n).padStart(4, "0")}`,
  scattered: (n: number) => `k${(n * 7919) % 1009}`,
  "alike for longer than the manifest records": (n: number) => `${"prefix-".repeat(5)}${n}`,
};

/** Over 100 pages, with an update, a removal and a key that has moved in the log on top of them. */
async function reopened(name: string, key: (n: number) => string) {
  const db = await openForTest(name, { collections: { items: {} } });
  const items = db.collection("items");
  await items.import(
    Array.from({ length: COUNT }, (_, n) => ({ _key: key(n), n, text: "x".repeat(19_000) })),
  );
  await items.update(key(10), { n: -10 });
  await items.removeAll([key(11), key(12)]);
  await items.save({ _key: key(12), n: -12 });
  await db.close();
  return openForTest(name);
}

test.each(Object.entries(KEY_STYLES))(
  "reads by key are right while loading, with keys %s",
  async (style, key) => {
    const items = (await reopened(style, key)).collection("items");
    const found = await Promise.all(
      [10, 11, 12, 0, COUNT - 1, COUNT].map((n) => items.document(key(n), true)),
    );
    expect(found.map((item) => item?.n)).toEqual([-10, undefined, -12, 0, COUNT - 1, undefined]);
    expect(found[0]?._id).toBe(`items/${key(10)}`);
    await expect(items.document(key(5), { ifMatch: "other" })).rejects.toMatchObject(failure(1200));
    expect((await items.count()).count).toBe(COUNT - 1);
  },
);

test.each(Object.entries(KEY_STYLES))(
  "a read by key does not wait for the whole collection, with keys %s",
  async (style, key) => {
    const db = await reopened(`early ${style}`, key);
    const order: string[] = [];
    const read = db.collection("items").document(key(COUNT - 1));
    const query = db.query("FOR i IN items LIMIT 1 RETURN 1").then(() => order.push("query"));
    await read.then(() => db.listCollections());
    order.push("read, and one more call");
    await query;
    expect(order).toEqual(["read, and one more call", "query"]);
  },
);

test.each([
  [11, undefined],
  [12, -12],
  [COUNT, undefined],
])("the first read among scattered keys heeds the log: document %i", async (n, expected) => {
  const items = (await reopened(`first ${n}`, KEY_STYLES.scattered)).collection("items");
  expect((await items.document(KEY_STYLES.scattered(n), true))?.n).toBe(expected);
});

test("a read by key neither overtakes a write nor is overtaken by one", async () => {
  const key = KEY_STYLES.ascending(200);
  const items = (await reopened("order", KEY_STYLES.ascending)).collection("items");
  const [before, , after] = await Promise.all([
    items.document(key),
    items.update(key, { n: 0 }),
    items.document(key),
  ]);
  expect([before.n, after.n]).toEqual([200, 0]);
});
