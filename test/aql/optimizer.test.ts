import fc from "fast-check";
import { expect, test } from "vitest";
import { compareValues } from "../../src/values/compare.ts";
import type { Value, ValueObject } from "../../src/values/value.ts";
import { edgesOf, NO_RULES, TestDatabase } from "./database.ts";

const RUNS = 150;

const scalar = fc.constantFrom<Value>(null, false, 0, 1, 2, 1.5, "", "a", "B", "k1", "k2", "c/k1");
const value = fc.oneof(
  { weight: 5, arbitrary: scalar },
  { weight: 2, arbitrary: fc.array(scalar, { maxLength: 3 }) },
  { weight: 1, arbitrary: fc.record({ x: scalar }, { noNullPrototype: true }) },
);
const body = fc.record(
  { a: value, b: value, tags: fc.oneof(fc.array(value, { maxLength: 3 }), scalar) },
  { requiredKeys: [], noNullPrototype: true },
);

const INDEXES = [
  ["a"],
  ["b"],
  ["a", "b"],
  ["b", "a"],
  ["a.x"],
  ["tags[*]"],
  ["tags[*].x"],
  ["a", "tags[*]"],
].flatMap((fields) =>
  ["hash", "skiplist"].flatMap((type) => [false, true].map((sparse) => ({ type, fields, sparse }))),
);

const field = fc.constantFrom("d.a", "d.a", "d.b", "d.b", "d.a.x", "d['a']", "d._key", "d._id", "alias");
const operand = fc.oneof(
  value.map((one) => JSON.stringify(one)),
  fc.constantFrom("@p", "@q", "o", "o", "d.b", "null"),
);
const list = fc.oneof(
  operand,
  fc.array(operand, { maxLength: 3 }).map((items) => `[${items.join()}]`),
);
const operator = fc.constantFrom("==", "==", "==", "!=", "<", "<=", ">", ">=");

function join(...parts: (fc.Arbitrary<string> | string)[]): fc.Arbitrary<string> {
  return fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((texts) => texts.join(" "));
}

const comparison = fc.oneof(
  { weight: 4, arbitrary: join(field, operator, operand) },
  { weight: 2, arbitrary: join(operand, operator, field) },
  { weight: 2, arbitrary: join(field, fc.constantFrom("IN", "IN", "NOT IN"), list) },
  {
    weight: 1,
    arbitrary: join(
      operand,
      "IN",
      fc.constantFrom("d.tags", "d.tags[*]", "d.tags[*].x", "d.tags[* LIMIT 1]"),
    ),
  },
  {
    weight: 1,
    arbitrary: join(
      fc.constantFrom("d.tags", "d.tags[*].x"),
      fc.constantFrom("ANY ==", "ANY IN", "ALL =="),
      list,
    ),
  },
  { weight: 1, arbitrary: join(list, "ANY ==", field) },
  { weight: 1, arbitrary: join("IN_RANGE(", field, ",", operand, ",", operand, ", false, true)") },
);
const condition = fc.oneof(
  comparison,
  join(comparison, "AND", comparison),
  join(comparison, "OR", comparison),
  join("(", comparison, "OR", comparison, "AND", comparison, ") AND", comparison),
  fc.constant("true"),
);
const sortKeys = fc.constantFrom(["d.a"], ["d.b"], ["d.a", "d.b"], ["d.b", "d.a"], ["d._key"], ["alias"], []);

/** Sorted queries return their keys alone, since rows that tie may come in any order. */
const query = fc
  .record({
    filter: condition,
    keys: sortKeys,
    direction: fc.constantFrom("ASC", "DESC"),
    limit: fc.constantFrom("", "LIMIT 1, 3"),
    shape: fc.nat(3),
  })
  .map(({ filter, keys, direction, limit, shape }) => {
    const sort = `SORT ${keys.map((key) => `${key} ${direction}`).join()} ${limit}`;
    const tail = `LET alias = d.b FILTER ${filter} ${keys.length > 0 ? `${sort} RETURN [${keys.join()}]` : "RETURN [d._key, o]"}`;
    const rows = `(FOR d IN c ${tail})`;
    const texts = [
      `LET o = @p FOR d IN c ${tail}`,
      `FOR o IN outer FOR d IN c ${tail}`,
      `FOR d IN c FOR o IN outer ${tail}`,
      `FOR o IN outer RETURN ${keys.length > 0 ? rows : `SORTED(${rows})`}`,
    ];
    return {
      text: `LET outer = [@p, @q, null, 1, "a", [1], "c/k1"] ${texts[shape]}`,
      isOrdered: keys.length > 0,
    };
  });

const write = fc.tuple(
  fc.constantFrom(
    "INSERT MERGE(@body, { _key: @key }) IN c OPTIONS { overwrite: true }",
    "UPDATE @key WITH @body IN c OPTIONS { ignoreErrors: true, keepNull: false }",
    "FOR d IN c FILTER d._key == @key OR d.a == @body.a AND d.b == @body.b REMOVE d IN c",
    "FOR d IN c FILTER d._key >= @key UPDATE d WITH @body IN c FILTER d.a RETURN FAIL()",
  ),
  fc.record({ key: fc.nat(12).map((i) => `k${i}`), body }),
);

function attempt(database: TestDatabase, text: string, bindVars: ValueObject): void {
  try {
    database.run(text, bindVars);
  } catch (error) {
    // FAIL() rolls the writes before it back.
    expect(error).toMatchObject({ errorNum: 1569 });
  }
}

function expectSameRows(actual: Value[], expected: Value[], isOrdered: boolean, text: string): void {
  const [left, right] = [actual, expected].map((rows) => (isOrdered ? rows : rows.toSorted(compareValues)));
  // Rows that AQL holds equal, such as [] and [null], may stand for each other.
  if (actual.length !== expected.length || compareValues(left ?? [], right ?? []) !== 0)
    expect(left, text).toEqual(right);
}

test("indexes and rules change no result, through writes and rollbacks", () => {
  const rulesSeen = new Set<string>();
  const round = fc.record({ write, query, p: value, q: value });
  const scenario = fc.tuple(
    fc.array(body, { minLength: 4, maxLength: 12 }),
    fc.shuffledSubarray(INDEXES, { minLength: 3, maxLength: 8 }),
    fc.array(round, { minLength: 10, maxLength: 10 }),
  );
  fc.assert(
    fc.property(scenario, ([bodies, indexes, rounds]) => {
      const documents = bodies.map((one, i) => ({ ...one, _key: `k${i}` }) as ValueObject);
      const [indexed, plain] = [
        new TestDatabase().create("c", documents, indexes),
        new TestDatabase().create("c", documents),
      ];
      for (const {
        write: [text, bindVars],
        query: { text: read, isOrdered },
        p,
        q,
      } of rounds) {
        for (const database of [indexed, plain]) attempt(database, text, bindVars as ValueObject);
        for (const values of [
          { p, q },
          { p: q, q: p },
        ]) {
          expectSameRows(indexed.rows(read, values), plain.rows(read, values, NO_RULES), isOrdered, read);
        }
        for (const rule of indexed.explain(read, { p, q }).plan.rules) rulesSeen.add(rule);
      }
    }),
    { seed: 11, unbiased: true, numRuns: RUNS },
  );
  expect([...rulesSeen]).toEqual(
    expect.arrayContaining([
      "use-indexes",
      "use-index-for-sort",
      "use-hash-join",
      "move-filters-up",
      "sort-limit",
    ]),
  );
});

// Chance seldom brings an index together with just the condition and value that could trip it.
test.each(INDEXES)(
  "$type on $fields, sparse: $sparse, answers every kind of condition as a scan does",
  (definition) => {
    const values: Value[] = [null, 0, "a", [null, 0, "a", 0], [{ x: 0 }, { x: "a" }, {}], { x: 0 }];
    const documents = values.flatMap((a) => values.map((b) => ({ a, b, tags: b })));
    const database = new TestDatabase().create("c", [{}, ...documents], [definition]);
    const conditions = [
      ...["==", "!=", "<", "<=", ">", ">=", "IN"].flatMap((sign) => [
        `d.a ${sign} X`,
        `d.a.x ${sign} X`,
        `d.a == 0 AND d.b ${sign} X`,
      ]),

      "d.a == X AND d.b == X",
      "d.a IN X AND d.b IN X",
      "d.a == X OR d.b == X",
      "d.a == 0 AND X IN d.tags",
      "X IN d.tags",
      "X IN d.tags[*].x",
      "d.tags ANY IN X",
      "d.tags[*].x ANY IN [X, 'a']",
    ];
    for (const filter of conditions) {
      const joined = `FOR x IN @values FOR d IN c FILTER ${filter.replaceAll("X", "x")} RETURN [x, d._key]`;
      expectSameRows(
        database.rows(joined, { values }),
        database.rows(joined, { values }, NO_RULES),
        false,
        joined,
      );
      const sorted = `FOR d IN c FILTER ${filter.replaceAll("X", "@x")} SORT d.a DESC, d.b DESC RETURN [d.a, d.b]`;
      for (const x of values)
        expectSameRows(database.rows(sorted, { x }), database.rows(sorted, { x }, NO_RULES), true, sorted);
    }
  },
);

test("a geo index changes no result among documents with valid coordinates", () => {
  const latitude = fc.oneof(fc.integer({ min: -90, max: 90 }), fc.constantFrom(90, -90, 0.5));
  const longitude = fc.oneof(fc.integer({ min: -180, max: 180 }), fc.constantFrom(180, -180, 179.5));
  const distance = fc.constantFrom(
    "DISTANCE(d.lat, d.lon, @lat, @lon)",
    "DISTANCE(@lat, @lon, d.pair[0], d.pair[1])",
    "DISTANCE(d.geo.coordinates[1], d.geo.coordinates[0], @lat + 360, @lon)",
    "GEO_DISTANCE([@lon, @lat], d.geo)",
    "GEO_DISTANCE(GEO_POINT(d.lon, d.lat), GEO_POINT(@lon, @lat))",
  );
  const square =
    "GEO_POLYGON([[@lon / 2, @lat / 2], [@lon / 2 + 40, @lat / 2], [@lon / 2 + 40, @lat / 2 + 40], [@lon / 2, @lat / 2]])";
  const radius = fc.constantFrom("0", "3e6", "2e7", "-1", "null", "'far'");
  const tail = fc.oneof(
    join(
      "LET m =",
      distance,
      "FILTER m <=",
      radius,
      fc.constantFrom("SORT d._key RETURN d._key", "SORT m RETURN ROUND(m)"),
    ),
    join("LET m =", distance, "SORT m LIMIT 4 RETURN ROUND(m)"),
    join(
      "FILTER",
      fc.constantFrom(`GEO_CONTAINS(${square}, d.geo)`, `GEO_INTERSECTS(${square}, [d.lon, d.lat])`),
      "SORT d._key RETURN d._key",
    ),
  );
  const indexes = [
    { type: "geo", fields: ["lat", "lon"] },
    { type: "geo", fields: ["pair"] },
    { type: "geo", fields: ["geo"], geoJson: true },
  ];
  const points = fc.array(fc.tuple(latitude, longitude), { minLength: 10, maxLength: 30 });
  fc.assert(
    fc.property(points, tail, latitude, longitude, (places, text, lat, lon) => {
      const documents = places.map((pair) => ({
        lat: pair[0],
        lon: pair[1],
        pair,
        geo: { type: "Point", coordinates: pair.toReversed() },
      }));
      const database = new TestDatabase().create("c", documents, indexes);
      const { rows, extra } = database.run(`FOR d IN c ${text}`, { lat, lon });
      expect(rows).toEqual(database.rows(`FOR d IN c ${text}`, { lat, lon }, NO_RULES));
      expect(extra.stats.scannedFull).toBe(0);
    }),
    { seed: 12, numRuns: RUNS * 2 },
  );
});

test("filters moved into a traversal change no result", () => {
  const edge = fc.stringMatching(/^[a-e][a-e][1-3]$/);
  const filter = fc.oneof(
    join("p.edges[*].weight", fc.constantFrom("ALL", "NONE", "ANY"), operator, "2"),
    join("p.vertices[? ", fc.constantFrom("ALL", "NONE"), "FILTER CURRENT._key", operator, "'c']"),
    join(
      fc.constantFrom("p.edges[0].weight", "p.edges[1].weight", "p.edges[-1].weight", "p.vertices[2].n"),
      operator,
      fc.constantFrom("2", "null", "x.n", "p.edges[0].weight"),
    ),
  );
  const text = join(
    "FOR x, y, p IN",
    fc.constantFrom("0..3 OUTBOUND", "1..2 ANY", "2..3 INBOUND"),
    "'v/a' e",
    fc.constantFrom("", "PRUNE x.n == 1", "OPTIONS { order: 'bfs', uniqueVertices: 'path' }"),
    "FILTER",
    filter,
    fc.constantFrom("AND", "AND", "OR"),
    filter,
    "RETURN p.edges[*]._key",
  );
  fc.assert(
    fc.property(fc.uniqueArray(edge, { minLength: 6, maxLength: 12 }), text, (edges, traversal) => {
      const database = new TestDatabase()
        .create(
          "v",
          "abcd".split("").map((_key, n) => ({ _key, n })),
        )
        .create("e", edgesOf(edges.join(" ")));
      expect(database.rows(traversal)).toEqual(database.rows(traversal, {}, NO_RULES));
    }),
    { seed: 13, numRuns: RUNS * 2 },
  );
});
