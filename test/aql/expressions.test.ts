import { describe, expect, test } from "vitest";
import type { Value } from "../../src/values/value.ts";
import { NO_RULES, TestDatabase } from "./database.ts";

const database = new TestDatabase();

const CASES: Record<string, [expression: string, value: Value][]> = {
  literals: [
    ["[.5, 1e3, 2.5E-1, 0xfF, 0b101, -0, 1e999]", [0.5, 1000, 0.25, 255, 5, 0, null]],
    ["[TRUE, false, Null]", [true, false, null]],
    [String.raw`['it\'s', "a\tb\u00e9\\", "\q"]`, ["it's", "a\tbé\\", "q"]],
    ["/* a * b */ 1 // rest\n + 2", 3],
    ["{ a: 1, 'b c': 2, `for`: 3, ´d´: 4, [CONCAT('e', 1)]: 5, }", { a: 1, "b c": 2, for: 3, d: 4, e1: 5 }],
    ["{ a: 1, a: 2, [null]: 3, ['a']: 4 }", { a: 1, "": 3 }],
    ["ATTRIBUTES({ __proto__: 1, constructor: 2 })", ["__proto__", "constructor"]],
  ],
  access: [
    [
      "[{}.toString, {}.__proto__, [1].length, 'ab'.length, {}['constructor']]",
      [null, null, null, null, null],
    ],
    ["{ __proto__: { a: 1 } }.__proto__.a", 1],
    [
      "[[5, 6][-1], [5, 6][1.9], [5, 6]['1'], [5, 6][2], [5, 6][''], [5, 6][true]]",
      [6, 6, 6, null, null, null],
    ],
    ["{ '1': 'x' }[1]", "x"],
  ],
  arithmetic: [
    ["[1 + 2 * 3, (1 + 2) * 3, 10 - 4 - 3, 2 * 3 % 4, -7 % 4, -2 * -2]", [7, 9, 3, 2, -3, 4]],
    ["['2' + [3], true + null, {} + 1, -'x', 0 * -1, -4 % 2]", [5, 1, 1, 0, 0, 0]],
    ["[1e308 * 10, 1e308 * 10 + 1]", [null, 1]],
    ["[1..3, 2..-1, 1 + 1..2 + 1, '2'..2.9]", [[1, 2, 3], [2, 1, 0, -1], [2, 3], [2]]],
  ],
  logic: [
    ["[0 || 'a', 1 && [], '' && FAIL(), 1 OR FAIL(), NOT [], !''] ", ["a", [], "", 1, false, true]],
    ["true || false && false", true],
    ["[false ? 1 : null ? 2 : 3, 0 ?: 4, 5 ? : FAIL(), true ? false ? 1 : 2 : 3]", [3, 4, 5, 2]],
    ["false ? (RETURN FAIL()) : (RETURN 1)", [1]],
  ],
  comparisons: [
    [
      "[null < false, true < -1, 9 < '', 'z' < [], [9] < {}, 'a' < 'B']",
      [true, true, true, true, true, true],
    ],
    ["[1 == '1', [1] == [1, null], 1 < 2 == true, 'a' != 'A']", [false, true, true, true]],
    ["[{ a: 1 } IN [{ a: 1 }], 1 IN 1, 1 NOT IN null, null IN [null]]", [true, false, false, true]],
    [
      "[1 NOT IN 'a', 1 NOT IN {}, 1 NOT IN NOOPT(2), 1 NOT IN [], NOT (1 IN null)]",
      [false, false, false, true, true],
    ],
    ["[[1] ALL NOT IN null, [1] ANY NOT IN 2, [1] AT LEAST (1) NOT IN 'a']", [false, false, false]],
    ["[5 IN 1..1e12, 1.5 IN 1..2, '1' IN 1..2, 2 NOT IN 3..1]", [true, false, false, false]],
    [
      "['abc' LIKE 'a_c', 'abc' NOT LIKE '%C', 'a%' LIKE 'a\\\\%', NOT 'a' LIKE 'false']",
      [true, true, true, true],
    ],
    ["['abc' =~ '^a.c$', 'abc' !~ 'b', 12 =~ '2']", [true, false, true]],
  ],
  quantifiers: [
    [
      "[[1, 2] ALL > 0, [1, 2] ANY == 3, [1, 2] NONE IN [3], [1, 2] ALL NOT IN [2]]",
      [true, false, true, false],
    ],
    ["[[] ALL == 1, [] ANY != 1, [] NONE == 1, 1 ALL == 1]", [true, false, true, false]],
    ["[[1, 2, 3] AT LEAST (2) >= 2, [1, 2, 3] at least (1 + 2) >= 2]", [true, false]],
    ["[1, 2] ANY == 2 && false", false],
    ["[[1][?], [][?], null[?], [1, 2, 3][? 2 FILTER CURRENT > 1]]", [true, false, false, true]],
    ["[[1, 2][? ALL FILTER CURRENT > 1], [1, 2][? NONE FILTER CURRENT > 2]]", [false, true]],
    ["[[1, 2, 3][? 1..2 FILTER CURRENT > 0], [1, 2, 3][? AT LEAST (3) FILTER CURRENT > 0]]", [false, true]],
  ],
  expansion: [
    ["[{ a: 1 }, 2][*].a", [1, null]],
    ["null[*]", []],
    ["[{ a: [{ b: 'x' }, { b: [1] }, {}] }][*].a[*].b[*]", [["x", [1], null]]],
    ["[{ a: [{ b: 2 }] }][*].a[*].b[*][*]", [[2]]],
    ["[{ a: [{ b: [{ c: 1 }] }] }][*].a[*].b[*].c", [[[1]]]],
    ["[{ a: 'x' }][*].a[*]", [[]]],
    ["[{ a: [{ b: 1 }] }, { a: [{ b: 2 }, { b: 3 }] }][*].a[*].b", [[1], [2, 3]]],
    ["[{ a: [{ b: 1 }] }, { a: [{ b: 2 }, { b: 3 }] }][*].a[**].b", [1, 2, 3]],
    [
      "[[[1, [2]], 3][**], [[1, [2]], 3][***]]",
      [
        [1, [2], 3],
        [1, 2, 3],
      ],
    ],
    ["(1..9)[* FILTER CURRENT % 2 == 1 LIMIT 1, 2 RETURN CURRENT * 10]", [30, 50]],
    ["[[1, 2], [3]][* RETURN CURRENT[* RETURN CURRENT + 1]]", [[2, 3], [4]]],
    ["[1, 2][* RETURN (FOR i IN 1..CURRENT RETURN i)]", [[1], [1, 2]]],
  ],
};

describe.each(Object.entries(CASES))("%s", (_, cases) => {
  test.each(cases)("%s", (expression, value) => {
    expect(database.rows(`RETURN ${expression}`)).toEqual([value]);
    expect(database.rows(`RETURN ${expression}`, {}, NO_RULES)).toEqual([value]);
  });
});

test("an attribute compares with a bind value as any two values do", () => {
  const values: Value[] = [null, false, -1, 0, 2.5, "", "a", "B", [], [0], { a: 1 }];
  for (const operator of ["==", "!=", "<", "<=", ">", ">="]) {
    for (const value of values) {
      const compare = (left: string): Value[] =>
        database.rows(`FOR d IN @values[* RETURN { a: CURRENT }] RETURN ${left} ${operator} @value`, {
          values,
          value,
        });
      expect(compare("d.a")).toEqual(compare("NOOPT(d.a)"));
    }
  }
});

test("NOT IN drops documents that lack the array, with and without an index", () => {
  const posts = new TestDatabase().create("posts", [
    { _key: "a", tags: ["x"] },
    { _key: "b" },
    { _key: "c", tags: "y" },
  ]);
  const query = "FOR p IN posts FILTER @tag NOT IN p.tags RETURN p._key";
  expect(posts.rows(query, { tag: "spam" })).toEqual(["a"]);
  posts.index("posts", { type: "persistent", fields: ["tags[*]"] });
  expect(posts.rows(query, { tag: "spam" })).toEqual(["a"]);
  expect(posts.rows("FOR p IN posts FILTER p._key NOT IN @keys RETURN p", { keys: null })).toEqual([]);
});

test.each([
  ['FOR n IN [] FILTER n.title = "x" RETURN n', 28],
  ["RETURN (1 = 1)", 11],
  ["LET a = 1 = 2 RETURN a", 11],
  ["RETURN [1][* FILTER CURRENT = 1]", 29],
  ["RETURN LENGTH(1 = 1 ? 2 : 3)", 17],
  ["RETURN [1] ALL = 1", 16],
  ["RETURN [1] AT LEAST (1) = 1", 25],
  ["FOR v IN OUTBOUND 'v/a' e PRUNE v.a = 1 RETURN v", 37],
])("%s suggests ==", (query, column) => {
  const { errorNum, message, position } = database.error(query);
  expect([errorNum, position?.column]).toEqual([1501, column]);
  expect(message).toContain('write "=="');
});

test("IN gives the same answers once its array has become a set", () => {
  const list: Value[] = [1, 2, 3, 4, 5, 6, 7, 8, "9", { a: 1 }, [2, null]];
  const values: Value[] = [0, 1, 2, 3, 9, "9", { a: 1, b: null }, [2], null];
  const expected = [false, true, true, true, false, true, true, true, false];
  expect(database.rows("FOR v IN @values RETURN v IN @list", { values, list })).toEqual(expected);
  expect(
    database.rows("FOR i IN 1..2 LET l = i * 20..i * 20 + 9 FOR v IN 25..45 FILTER v IN l RETURN v"),
  ).toEqual([25, 26, 27, 28, 29, 40, 41, 42, 43, 44, 45]);
});

describe("warnings", () => {
  test("leave null and go on", () => {
    const { rows, extra } = database.run("RETURN [1 / 0, 1 % '', 'a' =~ '(', FIRST(1)]");
    expect(rows).toEqual([[null, null, null, null]]);
    expect(extra.warnings.map(({ code }) => code)).toEqual([1562, 1562, 1543, 1563]);
    expect(extra.warnings[3]?.message).toMatch(/^FIRST\(\): /);
  });

  test("come again with a cached plan, up to maxWarningCount", () => {
    const query = "FOR i IN 1..20 RETURN i / 0";
    expect(database.warnings(query)).toHaveLength(10);
    expect(database.warnings(query, {}, { maxWarningCount: 3 })).toHaveLength(3);
  });

  test("end the query under failOnWarning, but not from a branch that is not taken", () => {
    expect(database.error("RETURN 1 / 0", {}, { failOnWarning: true }).errorNum).toBe(1562);
    expect(database.rows("RETURN @a ? 1 / 0 : 2", { a: false }, { failOnWarning: true })).toEqual([2]);
  });
});
