import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { WHOLE_ENGINE } from "../../../src/engine/features/all.ts";
import { Store } from "../../../src/store/store.ts";
import { getAttribute, type Value, type ValueObject } from "../../../src/values/value.ts";
import { callWith } from "./evaluate.ts";

type Lookup = (name: string, ...args: Value[]) => ValueObject[];

/** Calls functions on a collection "c" with one index. */
function collectionWith(index: ValueObject, documents: readonly ValueObject[]): Lookup {
  const store = new Store("test", WHOLE_ENGINE.store);
  store.transact((transaction) => {
    transaction.ensureIndex(transaction.createCollection("c").name, index);
    for (const document of documents) transaction.collection("c").insert(document, {});
  });
  return (name, ...args) =>
    store.transact((database) => callWith({ database }, name, ...args).result as ValueObject[]);
}

function ids(documents: readonly ValueObject[]): Value[] {
  return documents.map(({ id = null }) => id);
}

const texts = collectionWith({ type: "fulltext", fields: ["note.text"] }, [
  { id: 1, note: { text: "Buy avocados" } },
  { id: 2, note: { text: "Avocado toast" } },
  { id: 3, note: { text: ["buy", "bread"] } },
]);

const grid = Array.from({ length: 13 * 25 }, (_, id) => ({
  id,
  lat: (id % 13) * 15 - 90,
  lon: Math.floor(id / 13) * 15 - 180,
}));
const places = collectionWith({ type: "geo", fields: ["lat", "lon"] }, [...grid, { id: "nowhere" }]);

const pairs = collectionWith(
  { type: "skiplist", fields: ["a", "b.c"] },
  [32, 11, 21, 12, 31, 22].map((id) => ({ id, a: Math.floor(id / 10), b: { c: id % 10 } })),
);

test.each<[Value[], number[]]>([
  [["buy"], [1, 3]],
  [["prefix:AVO,-toast"], [1]],
  [["toast,|bread"], [2, 3]],
  [["buy", 1], [1]],
  [
    ["buy", 0],
    [1, 3],
  ],
  [
    ["buy", null],
    [1, 3],
  ],
])("FULLTEXT with %j finds %j", (args, expected) => {
  expect(ids(texts("FULLTEXT", "c", "note.text", ...args))).toEqual(expected);
});

describe("geo lookups", () => {
  test("NEAR gives the nearest first, 100 unless told otherwise", () => {
    expect(places("NEAR", "c", 1, 19, 2)).toMatchObject([
      { lat: 0, lon: 15 },
      { lat: 0, lon: 30 },
    ]);
    expect(places("NEAR", "c", 0, 0)).toHaveLength(100);
    expect(places("NEAR", "c", 0, 0, 0)).toEqual([]);
    expect(places("NEAR", "c", 0, 0, 1000)).toHaveLength(grid.length);
  });

  test.each(["metres", "__proto__"])("the distance is added to a copy, as %s", (name) => {
    const [found = {}] = places("NEAR", "c", 1, 0, null, name);
    expect(getAttribute(found, name)).toBeCloseTo(111_194.93, 1);
    expect(getAttribute(places("NEAR", "c", 1, 0, 1)[0] ?? {}, name)).toBeNull();
  });

  test("WITHIN includes its radius and reaches over the antimeridian", () => {
    expect(places("WITHIN", "c", 0, 0, 0, "d")).toMatchObject([{ lat: 0, lon: 0, d: 0 }]);
    const longitudes = places("WITHIN", "c", 0, -173, 900_000).map(({ lon }) => Math.abs(lon as number));
    expect(longitudes).toEqual([180, 180, 165]);
  });

  test("WITHIN_RECTANGLE agrees with a filter, for corners in any order", () => {
    const latitude = fc.integer({ min: -20, max: 20 }).map((step) => step * 5);
    const longitude = fc.integer({ min: -40, max: 40 }).map((step) => step * 5);
    const property = fc.property(latitude, longitude, latitude, longitude, (lat1, lon1, lat2, lon2) => {
      const inside = grid.filter(
        ({ lat, lon }) => (lat - lat1) * (lat - lat2) <= 0 && (lon - lon1) * (lon - lon2) <= 0,
      );
      expect(ids(places("WITHIN_RECTANGLE", "c", lat1, lon1, lat2, lon2))).toEqual(ids(inside));
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
  });
});

/** Writes `"> 1, <= 3"` as SKIPLIST wants it. */
function comparisons(text: string): Value {
  return text.split(", ").map((part) => part.split(" ").map((word, i) => (i === 0 ? word : Number(word))));
}

test.each<[string, string, Value[], number[]]>([
  ["== 2", "== 1", [], [21]],
  ["== 2", "> 0", [], [21, 22]],
  ["> 1, <= 3", "< 2", [], [21, 31]],
  [">= 1, > 2", "== 2", [], [32]],
  ["== 1, == 2", "> 0", [], []],
  ["> 0", "== 2", [1], [22, 32]],
  ["> 0", "> 0", [1, 2], [12, 21]],
])("SKIPLIST with a %s, b.c %s and %j finds %j", (a, c, page, expected) => {
  expect(ids(pairs("SKIPLIST", "c", { a: comparisons(a), "b.c": comparisons(c) }, ...page))).toEqual(
    expected,
  );
});

const ANY = comparisons("> 0");

test.each<[string, Value[], number, Lookup]>([
  ["FULLTEXT", ["c", "note", "buy"], 1571, texts],
  ["FULLTEXT", ["absent", "note.text", "buy"], 1203, texts],
  ["FULLTEXT", ["c", "note.text", 1], 1542, texts],
  ["FULLTEXT", ["c", "note.text", "buy", -1], 1542, texts],
  ["FULLTEXT", ["c", "note.text", ""], 10, texts],
  ["NEAR", ["c", 0, 0], 1570, texts],
  ["NEAR", ["c", "0", 0], 1542, places],
  ["NEAR", ["c", 0, 0, "many"], 1542, places],
  ["WITHIN", [7, 0, 0, 1], 1542, places],
  ["WITHIN", ["c", 0, 0, null], 1542, places],
  ["WITHIN", ["c", 0, 0, 1, true], 1542, places],
  ["WITHIN_RECTANGLE", ["c", 0, 0, 1, 1], 1570, texts],
  ["WITHIN_RECTANGLE", ["c", 0, 0, 1, []], 1542, places],
  ["SKIPLIST", ["c", []], 1542, pairs],
  ["SKIPLIST", ["c", { a: ANY }], 1209, pairs],
  ["SKIPLIST", ["c", { "b.c": ANY, a: ANY }], 1209, pairs],
  ["SKIPLIST", ["c", { a: comparisons("!= 1"), "b.c": ANY }], 10, pairs],
  ["SKIPLIST", ["c", { a: [], "b.c": ANY }], 10, pairs],
])("%s with %j fails with %i", (name, args, errorNum, lookup) => {
  expect(() => lookup(name, ...args)).toThrow(expect.objectContaining({ errorNum }));
});
