import { beforeEach, describe, expect, test } from "vitest";
import type { Value } from "../../src/values/value.ts";
import { edgesOf, NO_RULES, TestDatabase } from "./database.ts";

let database: TestDatabase;
const contents = (name = "c"): Value[] => database.rows(`FOR d IN ${name} RETURN UNSET(d, "_id", "_rev")`);
const ORIGINAL = [
  { _key: "a", n: 1 },
  { _key: "b", n: 2 },
];

beforeEach(() => {
  database = new TestDatabase().create("c", ORIGINAL, [{ type: "skiplist", fields: ["n"] }]).create("other");
});

test("each write sets OLD and NEW", () => {
  expect(database.rows("INSERT { _key: 'c', n: 3 } INTO c RETURN NEW._id")).toEqual(["c/c"]);
  expect(database.rows("UPDATE 'a' WITH { m: 1 } IN c RETURN [OLD.m, NEW.m, NEW.n]")).toEqual([[null, 1, 1]]);
  expect(database.rows("REPLACE { _key: 'b', m: 2 } IN c RETURN [OLD.n, NEW.n]")).toEqual([[2, null]]);
  expect(database.rows("REMOVE { _key: 'c' } IN c RETURN OLD.n")).toEqual([3]);
  expect(contents()).toEqual([
    { _key: "a", n: 1, m: 1 },
    { _key: "b", m: 2 },
  ]);
});

test("an update that names no attribute keeps the revision", () => {
  expect(database.rows("UPDATE { _key: 'a' } IN c RETURN OLD._rev == NEW._rev")).toEqual([true]);
  expect(database.rows("UPDATE { _key: 'a', n: 1 } IN c RETURN OLD._rev == NEW._rev")).toEqual([false]);
  const overwrite = "INSERT { _key: 'a' } IN c OPTIONS { overwriteMode: 'update' }";
  expect(database.rows(`${overwrite} RETURN OLD._rev == NEW._rev`)).toEqual([true]);
  const { before, after } = database.store.transact((work) => work.collection("c").update("a", {}, {}));
  expect(after).toBe(before);
  expect(database.error("UPDATE { _key: 'z' } IN c").errorNum).toBe(1202);
});

describe("options", () => {
  test("ignoreErrors passes on a row that fails, so that the next write gets its turn", () => {
    database.run("INSERT { _key: 'z' } IN other");
    const ignore = "OPTIONS { ignoreErrors: true }";
    const query = `FOR k IN ['a', 'z'] REMOVE k IN c ${ignore} REMOVE k IN other ${ignore} RETURN k`;
    expect(database.rows(query)).toEqual(["a", "z"]);
    expect([contents(), contents("other")]).toEqual([[ORIGINAL[1]], []]);
  });

  test("ignoreErrors drops a row that fails if OLD or NEW is named, with or without rules", () => {
    const query = "INSERT { _key: 'a' } IN c OPTIONS { ignoreErrors: true } LET unused = NEW RETURN 1";
    expect([database.rows(query), database.rows(query, {}, NO_RULES)]).toEqual([[], []]);
  });

  test("ignoreErrors counts the writes that fail", () => {
    const { rows, extra } = database.run(
      "FOR k IN ['a', 'z', 1, {}] REMOVE k IN c OPTIONS { ignoreErrors: true } RETURN OLD._key",
    );
    expect(rows).toEqual(["a"]);
    expect(extra.stats).toMatchObject({ writesExecuted: 1, writesIgnored: 3 });
  });

  test("ignoreRevs: false makes _rev a precondition", () => {
    const update =
      "UPDATE { _key: 'a', _rev: @rev } WITH { n: 5 } IN c OPTIONS { ignoreRevs: @ignore } RETURN NEW._rev";
    expect(database.error(update, { rev: "old", ignore: false }).errorNum).toBe(1200);
    const [rev = null] = database.rows(update, { rev: "old", ignore: true });
    expect(database.rows(update, { rev, ignore: false })).toHaveLength(1);
  });

  test.each<[string, Value]>([
    ["overwriteMode: 'update'", [1, 9]],
    ["overwrite: true", [null, 9]],
    ["overwriteMode: 'ignore'", [null, null]],
  ])("%s", (option, row) => {
    expect(
      database.rows(`INSERT { _key: 'a', m: 9 } IN c OPTIONS { ${option} } RETURN [NEW.n, NEW.m]`),
    ).toEqual([row]);
  });

  test("keepNull: false removes attributes", () => {
    expect(
      database.rows("UPDATE 'a' WITH { n: null } IN c OPTIONS { keepNull: false } RETURN HAS(NEW, 'n')"),
    ).toEqual([false]);
  });
});

describe("UPSERT", () => {
  test("sees its own writes", () => {
    const query =
      "FOR n IN [7, 1, 7, 7] UPSERT { n } INSERT { n, hits: 1 } UPDATE { hits: OLD.hits + 1 } IN c RETURN [!!OLD, NEW.hits]";
    expect(database.rows(query)).toEqual([
      [false, 1],
      [true, 1],
      [true, 2],
      [true, 3],
    ]);
    expect(
      database.rows(
        "FOR i IN 1..5 UPSERT { x: 1 } INSERT { x: 1 } UPDATE { n: OLD.n + 1 } IN other RETURN NEW.n",
      ),
    ).toEqual([null, 1, 2, 3, 4]);
  });

  test("finds its document through an index", () => {
    const { rows, extra } = database.run(
      "UPSERT FILTER CURRENT.n > 1 INSERT {} REPLACE { m: OLD.n } IN c RETURN NEW.m",
    );
    expect(rows).toEqual([2]);
    expect(extra.stats).toMatchObject({ scannedFull: 0, scannedIndex: 1 });
  });

  test("takes bound examples of changing shape", () => {
    const query = "UPSERT @example INSERT @example UPDATE { seen: true } IN c RETURN OLD._key";
    const examples = [{ n: 2 }, { n: 1 }, { _key: "b" }, { _key: "x", o: { p: 1, q: 2 } }, { o: { p: 1 } }];
    expect(examples.flatMap((example) => database.rows(query, { example }))).toEqual([
      "b",
      "a",
      "b",
      null,
      "x",
    ]);
  });
});

describe("a query does not see its own writes", () => {
  test("in the scan that feeds them", () => {
    database.run("FOR d IN c INSERT { _key: CONCAT(d._key, 2), n: d.n } IN c");
    expect(
      database.rows("FOR d IN c FILTER d.n > 0 UPDATE d WITH { n: d.n + 10 } IN c RETURN NEW.n"),
    ).toEqual([11, 11, 12, 12]);
  });

  test("in what it writes", () => {
    expect(database.rows("FOR i IN 1..3 INSERT { n: LENGTH(c) } IN c RETURN NEW.n")).toEqual([2, 2, 2]);
    expect(
      database.rows("FOR i IN 1..2 UPDATE 'a' WITH { n: DOCUMENT('c/a').n + i } IN c RETURN NEW.n"),
    ).toEqual([2, 3]);
  });

  test("in a subquery that runs for each row", () => {
    const query = "FOR i IN 1..3 RETURN LENGTH(FOR d IN c FILTER d.n > 0 INSERT { n: i } IN c RETURN 1)";
    expect(database.rows(query)).toEqual([2, 2, 2]);
    expect(database.rows("FOR d IN c LET copy = (INSERT { n: 0 } IN c) RETURN 1")).toHaveLength(8);
  });

  const READS = `[
    LENGTH(c),
    DOCUMENT(c, ['a', 'b', 'x'])[*].n,
    SORTED(FOR d IN c RETURN d.n),
    (FOR d IN c FILTER d.n > -i SORT d.n DESC RETURN d._key)
  ]`;

  test.each([
    "INSERT { _key: ['x', 'y', 'z'][i - 1], n: i } IN c",
    "UPDATE 'b' WITH { n: -i } IN c",
    "REPLACE 'a' WITH { n: 10 * i } IN c",
    "REMOVE ['a', 'b'][i - 1] IN c OPTIONS { ignoreErrors: true }",
    "UPSERT { _key: 'x' } INSERT { _key: 'x', n: 0 } UPDATE { n: i } IN c",
  ])("in functions, scans and indexes, after an earlier row's %s", (write) => {
    const query = `FOR i IN 1..3 RETURN FIRST(LET seen = NOOPT(${READS}) ${write} RETURN seen)`;
    const seen = [2, [1, 2], [1, 2], ["b", "a"]];
    expect(database.rows(query)).toEqual([seen, seen, seen]);
    expect(contents()).not.toEqual(ORIGINAL);
  });

  test("in a traversal that runs for each row", () => {
    database.create("e", edgesOf("ab"));
    const query = `FOR start IN ['v/a', 'v/a'] RETURN (
      FOR v, edge IN OUTBOUND start e INSERT UNSET(edge, '_key') IN e RETURN edge._key)`;
    expect(database.rows(query)).toEqual([["ab"], ["ab"]]);
  });

  test.each([
    "INSERT {} IN c FOR d IN c RETURN d",
    "LET a = (REMOVE 'a' IN c) RETURN LENGTH(c)",
    "INSERT {} IN other RETURN DOCUMENT('c/a')",
    "INSERT {} IN c REMOVE 'a' IN c",
  ])("and so %s is refused", (query) => {
    expect(database.error(query).errorNum).toBe(1579);
  });
});

test.each([
  "FOR i IN 1..5 INSERT { i } IN other LIMIT 1 RETURN i",
  "FOR i IN 1..5 LET unused = (INSERT { i } IN other) LIMIT 1 RETURN i",
  "FOR i IN 1..5 LET unused = (INSERT {} IN other) FILTER i == 1 RETURN i",
  "RETURN FIRST(FOR i IN 1..5 INSERT { i } IN other RETURN i)",
  "FOR j IN (FOR i IN 1..5 INSERT { i } IN other RETURN i) LIMIT 1 RETURN j",
])("every write happens in %s", (query) => {
  expect(database.rows(query)).toEqual([1]);
  expect(contents("other")).toHaveLength(5);
});

test("a query that fails changes nothing", () => {
  const error = database.error("FOR k IN ['x', 'y', 'a']\n  INSERT { _key: k } IN c");
  expect(error).toMatchObject({ errorNum: 1210, position: { line: 2, column: 3 } });
  expect(contents()).toEqual(ORIGINAL);
});

test("readOnly refuses a write before it runs, even one that no row would reach", () => {
  expect(database.error("RETURN false && (REMOVE 'a' IN c)", {}, { readOnly: true }).errorNum).toBe(11);
  expect(database.rows("RETURN LENGTH(c)", {}, { readOnly: true })).toEqual([2]);
});
