import { describe, expect, test } from "vitest";
import { edgesOf, NO_RULES, TestDatabase, times } from "./database.ts";

const LETTERS = "abcdefgh".split("");
const database = new TestDatabase()
  .create("c")
  .create(
    "v",
    LETTERS.map((_key) => ({ _key })),
  )
  .create("e", edgesOf(LETTERS.flatMap((from) => LETTERS.map((to) => from + to)).join(" ")));

const nested = (levels: number, inner = "1"): string => "[".repeat(levels) + inner + "]".repeat(levels);

test("an endless range costs only what is read of it", () => {
  expect(database.rows("FOR i IN 1..1e12 LIMIT 3 RETURN i")).toEqual([1, 2, 3]);
  expect(database.rows("FOR i IN (FOR j IN 1..1e12 RETURN -j) LIMIT 2 RETURN i")).toEqual([-1, -2]);
  expect(database.rows("RETURN FIRST(FOR i IN 1..1e12 FILTER i > 4 RETURN i)")).toEqual([5]);
});

describe("memoryLimit", () => {
  const options = { memoryLimit: 1e6 };

  test.each([
    "FOR i IN 1..1e12 RETURN i",
    "FOR i IN 1..1e12 SORT i DESC RETURN i",
    "FOR i IN 1..1e12 COLLECT k = i RETURN 1",
    "FOR i IN 1..1e12 COLLECT AGGREGATE all_ = PUSH(i) RETURN 1",
    "FOR i IN 1..1e12 WINDOW { following: 1 } AGGREGATE n = COUNT() RETURN 1",
    "RETURN LENGTH(FOR i IN 1..1e12 RETURN DISTINCT i)",
    "RETURN LENGTH((1..5000)[* RETURN 1..5000])",
    "FOR i IN 1..100 LET text = REPEAT(i, 20000) SORT i RETURN LENGTH(text)",
    "FOR i IN 1..1e12 INSERT { i } IN c",
    "FOR i IN 1..1e12 RETURN { [CONCAT(i, REPEAT('x', 5000))]: 1 }",
    "FOR x IN 1..99 OUTBOUND 'v/a' e OPTIONS { order: 'bfs' } FILTER x.never RETURN x",
    `LET a0 = [1, 1] ${times(60, (i) => `LET a${i + 1} = [a${i}, a${i}]`).join(" ")} RETURN a60`,
    `LET a0 = [1], b0 = [1] ${times(60, (i) => `LET a${i + 1} = [a${i}, a${i}], b${i + 1} = [b${i}, b${i}]`).join(" ")} RETURN a60 == b60`,
  ])("ends %s", (query) => {
    expect(database.error(query, {}, options).errorNum).toBe(32);
    expect(database.rows("RETURN LENGTH(c)")).toEqual([0]);
  });

  test.each([
    "1..5000",
    "(FOR i IN 1..1000 RETURN i)",
    "REPEAT('x', 90000)",
    "REVERSE(@list)",
    "@list[* FILTER CURRENT >= 0]",
    "@list[* RETURN -CURRENT]",
  ])("adds up several values like %s", (value) => {
    const bindVars = value.includes("@") ? { list: times(5000, (i) => i) } : {};
    const query = (count: number): string =>
      `${times(count, (i) => `LET a${i} = NOOPT(${value})`).join(" ")} FOR j IN 1..20 RETURN LENGTH(${value})`;
    expect(database.rows(query(1), bindVars, { ...options, ...NO_RULES })).toHaveLength(20);
    expect(database.error(query(10), bindVars, options).errorNum).toBe(32);
  });

  describe("with a large document", () => {
    const big = { _key: "a", text: "x".repeat(100_000), list: times(5000, (i) => i) };
    const large = new TestDatabase().create("v", [big, ...times(20, () => ({ text: big.text }))]).create(
      "e",
      times(100, () => ({ _from: "v/b", _to: "v/a" })),
    );

    test.each([
      "FOR i IN 1..100 FOR d IN v FILTER d._key == 'a' RETURN d",
      "FOR d IN v FILTER d._key == 'a' FOR i IN 1..100 RETURN d.text",
      "FOR d IN v FILTER d._key == 'a' FOR i IN 1..100 SORT i RETURN d.list",
      "FOR d IN OUTBOUND 'v/b' e RETURN d",
      "FOR d IN DOCUMENT(v, (1..100)[* RETURN 'a']) RETURN d",
      "FOR i IN 1..100 UPDATE 'a' WITH { i } IN v RETURN NEW",
      "FOR i IN 1..100 RETURN @big",
      "FOR edge IN e RETURN @big.text",
    ])("counts each copy that %s returns", (query) => {
      expect(large.error(query, query.includes("@") ? { big } : {}, options).errorNum).toBe(32);
    });

    test.each(["FOR d IN v RETURN d", "FOR d IN v SORT d._key RETURN d.text"])("lets %s pass", (query) => {
      expect(large.rows(query, {}, options)).toHaveLength(21);
    });
  });

  test.each(["RETURN 1..1e12", "RETURN RANGE(0, 1e12)"])("refuses %s at once by default", (query) => {
    expect(database.error(query).errorNum).toBe(32);
    expect(database.error(query, {}, { memoryLimit: 0 }).errorNum).toBe(32);
  });

  test.each([
    "FOR i IN 1..50000 SORT i DESC LIMIT 1 RETURN 1",
    "FOR i IN 1..50000 COLLECT k = 1 AGGREGATE total = SUM(i) RETURN k",
    "FOR i IN 1..200 FILTER LENGTH(FOR j IN 1..500 SORT j * i RETURN j) < i + 301 RETURN 1",
  ])("counts only what is held in %s", (query) => {
    const { rows, extra } = database.run(query, {}, options);
    expect(rows).toEqual([1]);
    expect(extra.stats.peakMemoryUsage).toBeGreaterThan(0);
  });
});

test.each([
  "FOR i IN 1..1e12 FILTER i < 0 RETURN i",
  "FOR i IN 1..1e12 SORT i DESC LIMIT 1 RETURN i",
  "FOR x IN 1..99 OUTBOUND 'v/a' e FILTER x.never RETURN x",
  "LET a = 1..3000 RETURN a[? ANY FILTER a[? ANY FILTER a[? ANY FILTER CURRENT < RAND() - 1]]]",
  "INSERT {} IN c RETURN SLEEP(60)",
])("maxRuntime ends %s", (query) => {
  expect(database.error(query, {}, { maxRuntime: 0.02 }).errorNum).toBe(1500);
  expect(database.rows("RETURN LENGTH(c)")).toEqual([0]);
});

describe("nesting", () => {
  test("is allowed up to the limits", () => {
    expect(database.rows(`RETURN ${times(499, () => 1).join(" + ")}`)).toEqual([499]);
    expect(JSON.stringify(database.rows(`RETURN ${nested(190)}`))).toBe(nested(191));
    expect(
      database.rows(`LET a0 = @a ${times(1000, (i) => `LET a${i + 1} = a${i} + 1`).join(" ")} RETURN a1000`, {
        a: 0,
      }),
    ).toEqual([1000]);
  });

  const deepValue = `LET a0 = @a ${times(100, (i) => `LET a${i + 1} = ${nested(400, `a${i}`)}`).join(" ")}`;

  test.each([
    ["a chain", `RETURN @a + ${times(499, () => 1).join(" + ")}`],
    ["a very long chain", `RETURN @a OR ${times(50_000, () => 1).join(" OR ")}`],
    ["attributes", `RETURN @a${".a".repeat(50_000)}`],
    ["expansions", `RETURN @a${"[*]".repeat(5000)}`],
    ["signs", `RETURN ${"-".repeat(50_000)}@a`],
    ["parentheses", `RETURN ${"(".repeat(50_000)}@a`],
    ["subqueries", `${"RETURN (".repeat(5000)}@a`],
    ["patterns", `LET ${nested(5000, "b")} = @a RETURN b`],
    ["statements", `${"FILTER @a ".repeat(5000)} RETURN 1`],
    ["a result", `RETURN ${nested(191, "@a")}`],
    ["a document", `INSERT { a: ${nested(190, "@a")} } IN c`],
    ["a value built in steps", `${deepValue} RETURN a100`],
    ["a value that is only compared", `${deepValue} RETURN a100 < a99`],
  ])("is too deep in %s", (_, query) => {
    expect(database.error(query, { a: 1 }).errorNum).toBe(1524);
  });
});

describe("a regular expression that would backtrack without end", () => {
  const pattern = String.raw`^(\w+\s?)+$`;
  const words = "This sentence has seventy two characters and ends with something else";

  test("gives its answer in a query", () => {
    const query = `RETURN [@text =~ @pattern, REGEX_TEST(@text, @pattern, true), REGEX_MATCHES(@text, @pattern),
      REGEX_REPLACE(@text, @pattern, "$1"), REGEX_SPLIT(@text, @pattern)]`;
    const text = `${words}!`;
    expect(database.rows(query, { text, pattern })).toEqual([[false, false, null, text, [text]]]);
    expect(database.rows(query, { text: words, pattern })).toEqual([
      [true, true, [words, "else"], "else", ["", "else", ""]],
    ]);
  });

  test("gives its answer in a schema", () => {
    const notes = new TestDatabase();
    const schema = { rule: { properties: { text: { pattern } } } };
    notes.store.transact((transaction) => transaction.createCollection("notes", { schema }));
    for (const text of [words, 5]) notes.run("INSERT { text: @text } IN notes", { text });
    const { errorNum, message } = notes.error("INSERT { text: @text } IN notes", { text: `${words}!` });
    expect([errorNum, message]).toEqual([1620, expect.stringContaining("/text")]);
  });
});
