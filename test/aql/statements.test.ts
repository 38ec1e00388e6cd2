import { describe, expect, test } from "vitest";
import type { Value, ValueObject } from "../../src/values/value.ts";
import { edgesOf, NO_RULES, TestDatabase, times } from "./database.ts";

const database = new TestDatabase()
  .create(
    "v",
    "abcde".split("").map((_key, n) => ({ _key, n })),
  )
  .create("e", edgesOf("ab1 bc1 ac5 cd1 de2"))
  .create("_graphs", [{ _key: "g", edgeDefinitions: [{ collection: "e", from: ["v"], to: ["v"] }] }]);

const PATH = "CONCAT(p.vertices[*]._key)";

const CASES: Record<string, [query: string, rows: Value[], bindVars?: ValueObject][]> = {
  "loops and variables": [
    [
      "FOR a IN 1..2 FOR b IN a..2 RETURN [a, b]",
      [
        [1, 1],
        [1, 2],
        [2, 2],
      ],
    ],
    ["LET a = 1, b = a + 1 RETURN { a, b }", [{ a: 1, b: 2 }]],
    [
      "LET [a, , [b], c] = [1, 2, [3]] LET { d, e: { f: g } } = { d: 4, e: { f: 5 } } RETURN [a, b, c, d, g]",
      [[1, 3, null, 4, 5]],
    ],
    ["FOR { _key, n } IN v FILTER n > 3 RETURN _key", ["e"]],
    ["FOR v IN v LIMIT 1 RETURN v.n", [0]],
    ["LET CURRENT = 7 RETURN [[1][* RETURN CURRENT], [{ a: 1 }][*].a]", [[[7], [1]]]],
    ["WITH v, e RETURN [LENGTH(v), COUNT(@@c)]", [[5, 5]], { "@c": "e" }],
    ["FOR i IN [2, 1, 2, [1], [1, null]] RETURN DISTINCT i", [2, 1, [1]]],
    ["RETURN { @name: { a: { b: 1 } }.@path }", [{ x: 1 }], { name: "x", path: ["a", "b"] }],
    ["RETURN @text", ['" RETURN 2 //'], { text: '" RETURN 2 //' }],
  ],
  "sort and limit": [
    ["FOR i IN ['b', null, 'A', 2, 'a'] SORT i RETURN i", [null, 2, "A", "a", "b"]],
    ["FOR i IN 1..5 SORT i % 2 DESC RETURN i", [1, 3, 5, 2, 4]],
    ["FOR i IN 1..4 SORT i % 2, i @direction RETURN i", [4, 2, 3, 1], { direction: "desc" }],
    ["FOR i IN 1..5 LIMIT 3, null RETURN i", [4, 5]],
    ["LET n = @n * 2 FOR i IN 1..5 LIMIT n - 1, n RETURN i", [2, 3], { n: 1 }],
    ["FOR i IN 1..9 LIMIT 6 FILTER i > 2 LIMIT 1, 9 RETURN i", [4, 5, 6]],
    [
      "FOR i IN 1..2 RETURN (FOR j IN 1..5 SORT j * i DESC LIMIT 2 RETURN j * i)",
      [
        [5, 4],
        [10, 8],
      ],
    ],
  ],
  collect: [
    [
      "FOR i IN [3, 1, 3] COLLECT k = i WITH COUNT INTO n RETURN [k, n]",
      [
        [1, 1],
        [3, 2],
      ],
    ],
    [
      "FOR i IN 1..4 COLLECT a = i % 2, b = i > 3 RETURN [a, b]",
      [
        [0, false],
        [0, true],
        [1, false],
      ],
    ],
    [
      "LET top = 0 FOR i IN 1..2 LET j = -i COLLECT k = 1 INTO g RETURN [top, g]",
      [
        [
          0,
          [
            { i: 1, j: -1 },
            { i: 2, j: -2 },
          ],
        ],
      ],
    ],
    ["FOR i IN 1..2 LET j = -i COLLECT k = 1 INTO g KEEP j RETURN g", [[{ j: -1 }, { j: -2 }]]],
    [
      "FOR i IN 1..3 COLLECT odd = i % 2 INTO i = i RETURN [odd, i]",
      [
        [0, [2]],
        [1, [1, 3]],
      ],
    ],
    ["LET a = 1 FOR i IN 1..3 FILTER @go COLLECT WITH COUNT INTO n RETURN [a, n]", [[1, 0]], { go: false }],
    ["FOR i IN [] COLLECT k = i WITH COUNT INTO n RETURN n", []],
    ["FOR i IN 1..2 RETURN (FOR j IN 1..i COLLECT AGGREGATE s = SUM(j) RETURN s + i)", [[2], [5]]],
  ],
  window: [
    ["FOR i IN 1..4 WINDOW { preceding: 1, following: 1 } AGGREGATE s = SUM(i) RETURN s", [3, 6, 9, 7]],
    [
      "FOR i IN 1..3 WINDOW { preceding: 'unbounded' } AGGREGATE l = PUSH(i) RETURN l",
      [[1], [1, 2], [1, 2, 3]],
    ],
    [
      "FOR i IN [9, 1, 3, 3] WINDOW i WITH { preceding: 2 } AGGREGATE n = COUNT() RETURN [i, n]",
      [
        [1, 1],
        [3, 3],
        [3, 3],
        [9, 1],
      ],
    ],
    [
      "FOR i IN [1, null, 'x', 2] WINDOW i WITH { following: 'unbounded' } AGGREGATE n = COUNT() RETURN n",
      [null, 2, 1, null],
    ],
    [
      "FOR d IN ['2024-01-15', '2024-02-15', '2024-03-16'] WINDOW DATE_TIMESTAMP(d) WITH { preceding: 'P1M' } AGGREGATE n = COUNT() RETURN n",
      [1, 2, 1],
    ],
  ],
  graphs: [
    ["FOR x IN LENGTH([{ a: 1 }, { a: 2 }][* FILTER CURRENT.a == 1]) OUTBOUND 'v/d' e RETURN x._key", ["e"]],
    [`FOR x, y, p IN 1..2 OUTBOUND 'v/a' e SORT ${PATH} RETURN ${PATH}`, ["ab", "abc", "ac", "acd"]],
    [
      "FOR x, y IN 0..1 INBOUND { _id: 'v/e' } GRAPH 'g' RETURN [x._key, y._key]",
      [
        ["e", null],
        ["d", "de2"],
      ],
    ],
    ["FOR x IN OUTBOUND 'v/d' ANY e SORT x.n RETURN x._key", ["c", "e"]],
    [
      "FOR x IN 1..9 OUTBOUND 'v/b' e PRUNE stop = x.n == 3 RETURN [x._key, stop]",
      [
        ["c", false],
        ["d", true],
      ],
    ],
    [
      "FOR x IN 1..9 ANY 'v/a' e OPTIONS { order: 'bfs', uniqueVertices: 'global' } RETURN x._key",
      "bcde".split(""),
    ],
    [
      // The heavy edge reaches c first, but the filter leaves c to the longer path.
      `FOR x, y, p IN 1..9 OUTBOUND 'v/a' e OPTIONS { order: 'bfs', uniqueVertices: 'global' } FILTER p.edges[*].weight ALL < 5 RETURN ${PATH}`,
      ["ab", "abc", "abcd", "abcde"],
    ],
    [
      "FOR x, y, p IN 1..2 OUTBOUND 'v/a' e OPTIONS { order: 'weighted', weightAttribute: 'weight' } RETURN LAST(p.weights)",
      [1, 2, 5, 6],
    ],
    [
      `FOR x, y, p IN 1..9 OUTBOUND 'v/a' e FILTER p.edges[*].weight NONE > 1 RETURN ${PATH}`,
      ["ab", "abc", "abcd"],
    ],
    [`FOR x, y, p IN 0..2 OUTBOUND 'v/a' e FILTER p.vertices[1].n != 1 RETURN ${PATH}`, ["a", "ac", "acd"]],
    ["FOR x IN OUTBOUND SHORTEST_PATH 'v/a' TO 'v/d' e RETURN x._key", "acd".split("")],
    [
      "FOR x IN OUTBOUND SHORTEST_PATH 'v/a' TO 'v/d' e OPTIONS { weightAttribute: 'weight' } RETURN x._key",
      "abcd".split(""),
    ],
    [
      `FOR p IN OUTBOUND K_SHORTEST_PATHS 'v/a' TO 'v/c' e RETURN [${PATH}, p.weight]`,
      [
        ["ac", 1],
        ["abc", 2],
      ],
    ],
    [`FOR p IN 3..4 OUTBOUND K_PATHS 'v/a' TO 'v/d' GRAPH @g RETURN ${PATH}`, ["abcd"], { g: "g" }],
    [`FOR p IN INBOUND ALL_SHORTEST_PATHS 'v/d' TO 'v/a' e RETURN ${PATH}`, ["dca"]],
  ],
};

describe.each(Object.entries(CASES))("%s", (_, cases) => {
  test.each(cases)("%s", (...[query, rows, bindVars]) => {
    expect(database.rows(query, bindVars)).toEqual(rows);
    expect(database.rows(query, bindVars, NO_RULES)).toEqual(rows);
  });
});

test.each<[string, Value, Value, Value]>([
  // Of [6, null, 3, 6], of [1, "x"], and of no rows.
  ["COUNT", 4, 2, 0],
  ["MIN", 3, 1, null],
  ["MAX", 6, "x", null],
  ["SUM", 15, null, null],
  ["AVG", 5, null, null],
  ["VARIANCE", 2, null, null],
  ["VARIANCE_SAMPLE", 3, null, null],
  ["STDDEV", Math.SQRT2, null, null],
  ["STDDEV_SAMPLE", Math.sqrt(3), null, null],
  ["UNIQUE", [6, null, 3], [1, "x"], []],
  ["SORTED_UNIQUE", [null, 3, 6], [1, "x"], []],
  ["COUNT_UNIQUE", 3, 2, 0],
  ["BIT_AND", 2, null, null],
  ["BIT_OR", 7, null, null],
  ["BIT_XOR", 3, null, null],
  ["PUSH", [6, null, 3, 6], [1, "x"], []],
])("the aggregate %s", (name, ...expected) => {
  const query = `FOR list IN [[6, null, 3, 6], [1, "x"], []] RETURN FIRST(FOR i IN list COLLECT AGGREGATE a = ${name}(i) RETURN a)`;
  expect(database.rows(query)).toEqual(expected);
});

test.each(["ASC", "DESC"])("a long sort %s is stable, with and without a limit", (direction) => {
  const list = times(5000, (i) => ({ i, key: i % 11 === 0 ? `s${i % 3}` : (i * 7919) % 97 }));
  const sorted = (keys: string, limit = ""): Value[] =>
    database.rows(`FOR d IN @list SORT ${keys} ${limit} RETURN d.i`, { list });
  const expected = sorted(`d.key ${direction}, d.i`);
  expect(sorted(`d.key ${direction}`)).toEqual(expected);
  expect(sorted(`d.key ${direction}`, "LIMIT 70, 30")).toEqual(expected.slice(70, 100));
});

test("a graph's definition is read anew by each run", () => {
  const local = new TestDatabase().create("v").create("e", edgesOf("ab")).create("_graphs");
  const query = "FOR x, y IN OUTBOUND 'v/a' GRAPH 'g' RETURN y._key";
  expect(local.error(query).errorNum).toBe(1924);
  local.run(
    "INSERT { _key: 'g', edgeDefinitions: [{ collection: 'e', from: ['v'], to: ['v'] }] } IN _graphs",
  );
  expect(local.rows(query)).toEqual(["ab"]);
});

test.each<[string, number]>([
  ["FOR x IN OUTBOUND 5 e RETURN x", 10],
  ["FOR x IN v OPTIONS { colour: 1 } RETURN x", 1539],
  ["FOR x IN OUTBOUND 'v/a' e OPTIONS { order: 'best' } RETURN x", 1539],
  ["FOR x IN v COLLECT n = 1 OPTIONS { method: 'magic' } RETURN n", 1539],
  ["FOR x IN OUTBOUND 'v/a' e OPTIONS { indexHint: 'edge' } RETURN x", 1539],
  ["FOR x IN OUTBOUND SHORTEST_PATH 'v/a' TO 'v/b' e OPTIONS { indexHint: {} } RETURN x", 1539],
])("%s warns with %i", (query, code) => {
  expect(database.warnings(query)).toEqual([code]);
});

test.each<[query: string, errorNum: number, at: string, bindVars?: ValueObject]>([
  ["FOR x IN missing RETURN x", 1203, "missing"],
  ["FOR x IN v COLLECT n = x.n RETURN x ", 1203, "x "],
  ["FOR x IN v RETURN v", 1568, "v"],
  ["LET a = 1 FOR a IN [] RETURN 1", 1511, "a IN"],
  ["FOR x IN v COLLECT x = x.n RETURN x", 1511, "x = x.n"],
  ["FOR x IN v COLLECT AGGREGATE x = SUM(x.n) RETURN x", 1511, "x = SUM"],
  ["LET a$b = 1 RETURN 1", 1501, "a$b"],
  ["FOR x IN v RETURN (RETURN DISTINCT x)", 1501, "RETURN DISTINCT"],
  ["RETURN { nothing }", 1512, "nothing"],
  ["FOR x IN v COLLECT n = 1 AGGREGATE s = SUM(n) RETURN s", 1512, "n)"],
  ["FOR x IN v COLLECT AGGREGATE s = FIRST(x) RETURN s", 1574, "FIRST"],
  ["FOR x IN v COLLECT AGGREGATE s = SUM() RETURN s", 1541, "SUM"],
  ["RETURN NOPE()", 1540, "NOPE"],
  ["RETURN MY::NOPE()", 1582, "MY::"],
  ["RETURN LOWER(1, 2)", 1541, "LOWER"],
  ["RETURN 1 + ASSERT(false, 'no')", 1593, "ASSERT"],
  ["FOR x IN 5 RETURN x", 1563, "5"],
  ["FOR i IN 1..2 LIMIT i RETURN 1", 1504, "i RETURN"],
  ["FOR i IN 1..2 LIMIT @n RETURN 1", 1504, "@n", { n: -1 }],
  ["FOR i IN 1..2 SORT i @d RETURN 1", 1501, "@d", { d: "up" }],
  ["RETURN @a", 1551, "@a"],
  ["FOR x IN @@c RETURN x", 1553, "@@c", { "@c": 1 }],
  ["FOR x IN v SEARCH x.n == 1 RETURN x", 9, "SEARCH"],
  ["FOR i IN 1..2 FOR x IN v OPTIONS { indexHint: i } RETURN x", 1575, "{"],
  [
    "FOR x IN v OPTIONS { indexHint: 'nope', forceIndexHint: true } FILTER x._key == 'a' RETURN x",
    1577,
    "FOR",
  ],
  ["FOR x IN 3..1 OUTBOUND 'v/a' e RETURN x", 1501, "..1"],
  ["FOR x IN OUTBOUND 'v/a' v RETURN x", 1218, "FOR"],
  ["FOR i IN 1..2 WINDOW { preceding: -1 } AGGREGATE n = COUNT() RETURN n", 10, "{"],
  ["FOR i IN 1..2 WINDOW i WITH { preceding: 'soon' } AGGREGATE n = COUNT() RETURN n", 10, "WINDOW"],
])("%s fails with %i", (...[query, errorNum, at, bindVars]) => {
  const error = database.error(query, bindVars);
  expect(error.errorNum).toBe(errorNum);
  expect(error.position?.offset).toBe(query.lastIndexOf(at));
});
