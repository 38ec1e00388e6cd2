import { describe, expect, test } from "vitest";
import type { QueryOptions } from "../../src/aql/query-types.ts";
import type { ValueObject } from "../../src/values/value.ts";
import { NO_RULES, TestDatabase, times } from "./database.ts";

function numbers(): TestDatabase {
  return new TestDatabase().create(
    "c",
    times(100, (n) => ({ _key: `k${n}`, n, odd: n % 2 ? true : null })),
  );
}

describe("fullCount", () => {
  const database = numbers();

  test.each<[string, number, number]>([
    ["FOR d IN c FILTER d.odd LIMIT 5, 2 RETURN 1", 2, 50],
    ["FOR d IN c SORT d.n DESC LIMIT 3 RETURN 1", 3, 100],
    ["FOR d IN c SORT d._key LIMIT 0 RETURN 1", 0, 100],
    ["FOR d IN c LIMIT 20 FILTER d.odd LIMIT 2 RETURN 1", 2, 10],
    ["FOR i IN 1..4 RETURN (FOR d IN c LIMIT 1 RETURN 1)", 4, 4],
  ])("of %s", (query, length, fullCount) => {
    expect(database.run(query).extra.stats.fullCount).toBeUndefined();
    const { rows, extra } = database.run(query, {}, { fullCount: true });
    expect([rows.length, extra.stats.fullCount]).toEqual([length, fullCount]);
  });
});

test("profile 2 gives the rows into and out of each step", () => {
  const database = numbers();
  const query = "FOR d IN c FILTER d.odd LIMIT 3 RETURN (FOR i IN 1..d.n RETURN i)";
  const { rows, extra } = database.run(query, {}, { profile: 2 });
  expect(rows).toEqual(database.rows(query));
  const typeOf = (id: number): unknown => extra.plan?.nodes.find((node) => node.id === id)?.type;
  expect(
    extra.stats.nodes?.map(({ id, calls, items, filtered }) => [typeOf(id), calls, items, filtered]),
  ).toEqual([
    ["EnumerateCollectionNode", 1, 6, 0],
    ["FilterNode", 6, 3, 3],
    ["LimitNode", 3, 3, 0],
    ["EnumerateListNode", 3, 9, 0],
    ["ReturnNode", 9, 9, 0],
    ["ReturnNode", 3, 3, 0],
  ]);
  expect(Object.keys(extra.profile ?? {})).toContain("executing");
  expect(database.run(query, {}, { profile: true }).extra.plan).toBeUndefined();
});

test("explain describes a query without running it", () => {
  const database = numbers();
  const { plan, cacheable, warnings } = database.explain(
    "FOR d IN c FILTER d._key == 'k1' UPDATE d WITH { n: 1 / 0 } IN c",
  );
  expect(plan).toMatchObject({
    collections: [{ name: "c", type: "write" }],
    isModificationQuery: true,
    estimatedNrItems: 1,
  });
  expect(plan.nodes.map(({ type }) => type)).toEqual([
    "SingletonNode",
    "IndexNode",
    "BarrierNode",
    "UpdateNode",
  ]);
  expect(plan.nodes[1]).toMatchObject({
    dependencies: [1],
    collection: "c",
    indexes: [{ type: "primary", fields: ["_key"] }],
  });
  expect(warnings.map(({ code }) => code)).toEqual([1562]);
  expect([
    cacheable,
    database.explain("RETURN 1").cacheable,
    database.explain("RETURN RAND()").cacheable,
  ]).toEqual([false, true, false]);
  expect(database.rows("RETURN DOCUMENT('c/k1').n")).toEqual([1]);
});

test("rules are switched from left to right", () => {
  const rulesWith = (...rules: string[]): string[] =>
    numbers().explain(
      "FOR d IN c FILTER d._key == 'k1' SORT d.n LIMIT 1 RETURN d",
      {},
      { optimizer: { rules } },
    ).plan.rules;
  expect(rulesWith("-all")).toEqual([]);
  expect(rulesWith("-all", "+use-indexes", "+no-such-rule")).toEqual(["use-indexes"]);
  expect(rulesWith("-use-indexes")).toEqual(["sort-limit", "filter-by-columns"]);
  expect(rulesWith("-sort-limit", "+all")).toContain("sort-limit");
});

describe("a cached plan", () => {
  test("gives way when an index comes, or the rules differ", () => {
    const database = numbers();
    const scanned = (options?: QueryOptions): number =>
      database.run("FOR d IN c FILTER d.n == @n RETURN 1", { n: 5 }, options).extra.stats.scannedFull;
    expect(scanned()).toBe(100);
    database.index("c", { type: "hash", fields: ["n"] });
    expect([scanned(), scanned(NO_RULES), scanned()]).toEqual([0, 100, 0]);
  });

  test("follows the bind values that shaped it", () => {
    const database = numbers().create("other", [{ n: -1 }]);
    database.index("c", { type: "skiplist", fields: ["odd"], sparse: true });
    const query = "FOR d IN @@c FILTER d[@name] >= @least COLLECT WITH COUNT INTO n RETURN n";
    const runs: ValueObject[] = [
      { "@c": "c", name: "odd", least: true },
      { "@c": "c", name: "odd", least: null },
      { "@c": "c", name: "n", least: 90 },
      { "@c": "other", name: "n", least: null },
    ];
    expect([...runs, ...runs].flatMap((bindVars) => database.rows(query, bindVars))).toEqual([
      50, 100, 10, 1, 50, 100, 10, 1,
    ]);
  });

  test("keeps no result", () => {
    const database = numbers();
    const query =
      "FOR i IN 1..4 FOR d IN c FILTER d.n == i LIMIT 3, 1 RETURN [d._key, LENGTH(FOR x IN c RETURN 1), @a + 1]";
    expect(database.rows(query, { a: 1 })).toEqual([["k4", 100, 2]]);
    database.run("REMOVE 'k1' IN c");
    database.run("INSERT { _key: 'new', n: 4 } IN c");
    database.run("INSERT {} IN c");
    expect(database.rows(query, { a: 2 })).toEqual([["new", 101, 3]]);
  });

  test("calls the user function that is registered now", () => {
    const database = new TestDatabase();
    database.engine.functions.register("my::f", () => 1, true);
    expect(database.rows("RETURN MY::F()")).toEqual([1]);
    database.engine.functions.register("my::f", () => 2, true);
    expect(database.rows("RETURN [MY::F(), CALL('my::f')]")).toEqual([[2, 2]]);
    expect(database.rows("RETURN MY::F()")).toEqual([2]);
  });
});

test("a volatile function runs exactly as often as written", () => {
  const database = numbers();
  let calls = 0;
  database.engine.functions.register("my::count", () => ++calls);
  database.run(
    "FOR d IN c LET unused = MY::COUNT() FOR i IN 1..2 FILTER MY::COUNT() FILTER d._key == 'k1' RETURN 1",
  );
  expect(calls).toBe(300);
});

test.each<[string, unknown, unknown, unknown, number]>([
  ["an empty query", "", {}, {}, 1502],
  ["a query that is no string", 5, {}, {}, 1502],
  ["bind values in an array", "RETURN 1", [], {}, 1550],
  ["an unused bind value", "RETURN 1", { a: 1 }, {}, 1552],
  ["an inherited bind value", "RETURN @constructor", {}, {}, 1551],
  ["a negative limit", "RETURN 1", {}, { memoryLimit: -1 }, 10],
  ["rules that are no list", "RETURN 1", {}, { optimizer: { rules: "-all" } }, 10],
])("%s is refused", (_, query, bindVars, options, errorNum) => {
  expect(
    new TestDatabase().error(query as string, bindVars as ValueObject, options as QueryOptions).errorNum,
  ).toBe(errorNum);
});
