import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { EDGE_INDEX, PRIMARY_INDEX } from "../../src/indexes/definitions.ts";
import type { Bound, EqualQuery, IndexDefinition, RangeQuery } from "../../src/indexes/index.ts";
import { scanOrder } from "../../src/indexes/scan-order.ts";
import { compareValues } from "../../src/values/compare.ts";
import { ValueSet } from "../../src/values/value-map.ts";
import {
  getPath,
  isArray,
  type StoredDocument,
  type Value,
  type ValueObject,
} from "../../src/values/value.ts";
import { define, histories, IndexedCollection, randomIntegers, replay } from "./collection.ts";

const SEEDED = { seed: 4, numRuns: 60 };

const plainValues = fc.constantFrom<Value>(
  null,
  false,
  true,
  -1.5,
  0,
  1,
  2,
  "",
  "1",
  "a",
  "A",
  "ä",
  "k1",
  "k12",
);
const values = fc.oneof(
  { arbitrary: plainValues, weight: 4 },
  fc.constantFrom<Value>([], [null], [1], [1, null], {}, { x: null }, { x: 1 }, { x: "a" }),
);
const bodies = fc.record(
  { a: values, b: values, list: fc.oneof(values, fc.array(values, { maxLength: 16, size: "max" })) },
  { requiredKeys: [] },
) as fc.Arbitrary<ValueObject>;

function equalQueries(width: number): fc.Arbitrary<EqualQuery> {
  return fc.record({
    kind: fc.constant("equal"),
    values: fc.array(values, { minLength: width, maxLength: width }),
  });
}

function rangeQueries(width: number): fc.Arbitrary<RangeQuery> {
  const bound = fc.option(fc.record({ value: values, inclusive: fc.boolean() }), { nil: undefined, freq: 2 });
  const prefix = fc.array(values, { maxLength: width - 1 });
  return fc.record({
    kind: fc.constant("range"),
    prefix,
    lower: bound,
    upper: bound,
    descending: fc.boolean(),
  });
}

function keysByBruteForce({ fields, sparse }: IndexDefinition, document: Value): Value[][] {
  return fields.reduce<Value[][]>(
    (keys, field) => {
      const [path = [], inner] = field.split("[*]").map((part) => part.split(".").filter(Boolean));
      const value = getPath(document, path);
      const elements = isArray(value) ? value.map((element) => getPath(element, inner ?? [])) : [];
      const choices = inner ? elements : sparse && value === null ? [] : [value];
      return keys.flatMap((key) => choices.map((choice) => [...key, choice]));
    },
    [[]],
  );
}

function isWithin(value: Value, bound: Bound | undefined, side: 1 | -1): boolean {
  const order = bound ? side * compareValues(value, bound.value) : 1;
  return order > 0 || (order === 0 && bound?.inclusive === true);
}

function slotsByBruteForce(
  collection: IndexedCollection,
  definition: IndexDefinition,
  query: EqualQuery | RangeQuery,
): number[] {
  const range: RangeQuery =
    query.kind === "range" ? query : { kind: "range", prefix: query.values, descending: false };
  const { prefix, lower, upper, descending } = range;
  const entries = collection
    .entries()
    .flatMap(({ document, slot }) => keysByBruteForce(definition, document).map((key) => ({ key, slot })));
  const slots = entries
    .filter(({ key }) => compareValues(key.slice(0, prefix.length), prefix) === 0)
    .filter(({ key }) => isWithin(key[prefix.length] ?? null, lower, 1))
    .filter(({ key }) => isWithin(key[prefix.length] ?? null, upper, -1))
    .sort((a, b) => (descending ? -1 : 1) * compareValues(a.key, b.key))
    .map(({ slot }) => slot);
  return [...new Set(slots)];
}

function expectBruteForce(
  collection: IndexedCollection,
  definition: IndexDefinition,
  query: EqualQuery | RangeQuery,
  limit = Infinity,
): void {
  const slots = slotsByBruteForce(collection, definition, query);
  expect(collection.find(query, limit)).toEqual(slots.slice(0, limit));
  const order = scanOrder(definition, query);
  const merged = [...slots]
    .sort((a, b) => a - b)
    .sort((a, b) => order(collection.at(a) as StoredDocument, collection.at(b) as StoredDocument));
  expect(merged).toEqual(slots);
  const keys = collection.entries().flatMap(({ document }) => keysByBruteForce(definition, document));
  expect(collection.index.distinctKeys).toBe(new ValueSet(keys).size);
}

function holdAgainstBruteForce(definition: IndexDefinition): void {
  const width = definition.fields.length;
  const queries =
    definition.type === "hash" ? equalQueries(width) : fc.oneof(equalQueries(width), rangeQueries(width));
  const property = fc.property(histories<EqualQuery | RangeQuery>(bodies, queries), (steps) =>
    replay(definition, steps, (collection, query, limit) =>
      expectBruteForce(collection, definition, query, limit),
    ),
  );
  fc.assert(property, SEEDED);
}

const FIELDS = [
  ["a"],
  ["a.x"],
  ["a", "b"],
  ["list[*]"],
  ["list[*].x"],
  ["a", "list[*]"],
  ["list[*]", "b[*]"],
];

describe.each(["hash", "persistent"])("a %s index", (type) => {
  test.each(FIELDS.flatMap((fields) => [false, true].map((sparse) => ({ fields, sparse }))))(
    "on $fields, sparse: $sparse, agrees with brute force",
    (options) => holdAgainstBruteForce(define({ type, ...options })),
  );

  test.each([2, 40, 5000])(
    "stays right while thousands of documents with %i values come and go",
    (spread) => {
      const definition = define({ type, fields: ["a"] });
      const random = randomIntegers(spread);
      const collection = new IndexedCollection(
        definition,
        Array.from({ length: 2500 }, () => ({ a: random(spread) })),
      );
      const check = (): void => {
        for (const a of [0, 1, random(spread)])
          expectBruteForce(collection, definition, { kind: "equal", values: [a] });
        if (type === "hash") return;
        for (const descending of [false, true]) {
          const lower = { value: random(spread), inclusive: descending };
          expectBruteForce(collection, definition, { kind: "range", prefix: [], descending });
          expectBruteForce(collection, definition, { kind: "range", prefix: [], lower, descending });
        }
      };
      check();
      for (let i = 0; i < 15_000; i++)
        collection.write(random(7000), random(5) ? { a: random(spread) } : undefined);
      check();
      for (let slot = 0; slot < 6990; slot++) collection.write(slot, undefined);
      check();
      for (let slot = 6999; slot >= 5000; slot--) collection.write(slot, { a: random(spread) });
      check();
    },
  );

  test("takes inherited names for missing attributes", () => {
    const collection = new IndexedCollection(define({ type, fields: ["constructor"] }), [
      {},
      { constructor: 1 },
    ]);
    expect(collection.find({ kind: "equal", values: [null] })).toEqual([0]);
  });

  test("refuses a query of another kind instead of finding nothing", () => {
    const collection = new IndexedCollection(define({ type, fields: ["a"] }));
    expect(() => collection.find({ kind: "text", query: "a" })).toThrow(/cannot answer/);
  });
});

test("a ttl index agrees with brute force on values of every type", () => {
  holdAgainstBruteForce(define({ type: "ttl", fields: ["a"], expireAfter: 1 }));
});

test.each(["hash", "persistent"])("a %s index finds documents with too many keys to file", (type) => {
  const definition = define({ type, fields: ["a[*]", "n", "b[*]"] });
  const upTo = (count: number, first: number) => Array.from({ length: count }, (_, i) => first + i);
  const collection = new IndexedCollection(definition, [
    { a: [1, 2], n: 0, b: [2, 400] },
    { a: upTo(320, 2), n: 0, b: upTo(320, 2) },
    { a: [2, 321], n: 0, b: [2, 321] },
    { a: upTo(320, 0), n: 0, b: upTo(320, 2) },
  ]);
  const check = (): void => {
    const equal = [
      [2, 0, 2],
      [321, 0, 321],
      [2, 1, 2],
      [1, 0, 400],
    ].map((key): EqualQuery => ({ kind: "equal", values: key }));
    const ranges = [false, true].flatMap((descending): RangeQuery[] => [
      { kind: "range", prefix: [2], descending },
      { kind: "range", prefix: [], lower: { value: 318, inclusive: false }, descending },
      { kind: "range", prefix: [2, 0], upper: { value: 3, inclusive: true }, descending },
    ]);
    for (const query of type === "hash" ? equal : [...equal, ...ranges]) {
      const slots = slotsByBruteForce(collection, definition, query);
      for (const limit of [1, 2, Infinity])
        expect(collection.find(query, limit)).toEqual(slots.slice(0, limit));
    }
    expect(collection.index.distinctKeys).toBeLessThan(20);
  };
  check();
  collection.write(0, { a: upTo(320, 2), n: 0, b: upTo(320, 2) });
  collection.write(1, { a: [2], n: 0, b: [2] });
  collection.write(3, undefined);
  check();
});

test("the primary index agrees with brute force", () => holdAgainstBruteForce(PRIMARY_INDEX));

test("the edge index agrees with brute force", () => {
  const vertices = fc.constantFrom("v/a", "v/b", "v/c", "w/a");
  const queries = fc.record({
    kind: fc.constant("edge"),
    side: fc.constantFrom("_from", "_to"),
    vertex: vertices,
  });
  const property = fc.property(histories(fc.record({ _from: vertices, _to: vertices }), queries), (steps) =>
    replay(EDGE_INDEX, steps, (edges, query, limit) => {
      const expected = edges.slotsWhere((edge) => edge[query.side] === query.vertex);
      expect(edges.find(query, limit)).toEqual(expected.slice(0, limit));
    }),
  );
  fc.assert(property, SEEDED);
});

test("scans may nest", () => {
  const collection = new IndexedCollection(define({ type: "skiplist", fields: ["a"] }), [{ a: 2 }, { a: 1 }]);
  const all: RangeQuery = { kind: "range", prefix: [], descending: false };
  const pairs: string[] = [];
  collection.index.scan(all, (outer) =>
    collection.index.scan(all, (inner) => pairs.push(`${outer}${inner}`) > 0),
  );
  expect(pairs).toEqual(["11", "10", "01", "00"]);
});
