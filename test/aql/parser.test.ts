import fc from "fast-check";
import { expect, test } from "vitest";
import { isArangoError } from "../../src/values/errors.ts";
import { edgesOf, TestDatabase } from "./database.ts";

const database = new TestDatabase()
  .create("v", [{ _key: "a", n: 1 }, { _key: "b" }])
  .create("e", edgesOf("ab"));

test.each<[query: string, line: number, column: number, message: string]>([
  ["FOR d IN v\n  FILTER d.n = 1\n  RETURN d", 2, 14, 'to compare, write "=="'],
  ["FOR d IN v", 1, 11, "but found the end of the query"],
  ["RETURN 1 RETURN 2", 1, 10, "expected the end of the query"],
  ["RETURN { a: 1 }.filter", 1, 17, "put a keyword in backticks"],
  ["/* one\ntwo */ RETURN 'three\nfour' 'five", 3, 7, "never closed"],
  ["RETURN 1 /* open", 1, 10, "never closed"],
  ["RETURN [1 2]", 1, 11, 'expected "," or "]"'],
  ["RETURN 1;", 1, 9, 'unexpected character ";"'],
  ["RETURN 007", 1, 9, "expected the end"],
  ["LET _1 = 1 RETURN 1", 1, 5, "starts with a letter"],
  ["FOR a, b IN v RETURN a", 1, 15, "OUTBOUND, INBOUND or ANY"],
  ["FOR p, q IN OUTBOUND K_PATHS 'v/a' TO 'v/b' e RETURN p", 1, 8, "at most 1"],
  ["REMOVE 'a' FROM v", 1, 12, "IN or INTO"],
])("the syntax error in %j names its place", (query, line, column, message) => {
  const error = database.error(query);
  expect(error).toMatchObject({ errorNum: 1501, code: 400, position: { line, column } });
  expect(error.message).toContain(message);
  expect(error.message).toContain(`(line ${line}, column ${column})`);
});

test("parse lists collections and bind parameters without a database", () => {
  const result = database.engine.parse(
    "FOR users IN users FOR x IN OUTBOUND users links PRUNE x.a FILTER x.b == @b INSERT x INTO @@log RETURN [NEW, LENGTH(other)]",
  );
  expect(result).toMatchObject({
    parsed: true,
    collections: ["users", "links", "other"],
    bindVars: ["b", "@log"],
  });
  expect(result.ast[0]?.subNodes.map(({ type }) => type)).toEqual([
    "for",
    "graph",
    "filter",
    "insert",
    "return",
  ]);
});

const SEEDS = [
  "FOR d IN v FILTER d . n >= 1 && d . _key NOT IN [ 'x' , 2 ] SORT d . n DESC , d LIMIT 1 , 2 RETURN DISTINCT { d , [ 'k' ] : - d . n }",
  "LET [ a , { b : c } ] = [ 1 .. 3 , { b : 2 } ] RETURN a [ * FILTER CURRENT > c LIMIT 1 RETURN CURRENT % 2 ] [ ? AT LEAST ( 1 ) FILTER true ] ? a [ 0 ] : null",
  "FOR d IN v COLLECT k = d . n AGGREGATE s = SUM ( d . n ) INTO g KEEP d OPTIONS { method : 'hash' } WINDOW { preceding : 1 } AGGREGATE m = MAX ( s ) RETURN g [ ** ] ANY == m",
  "WITH v FOR x , y , p IN 0 .. 2 ANY 'v/a' e , INBOUND e PRUNE q = x . n OPTIONS { order : 'bfs' } FILTER p . edges [ 0 ] . a RETURN FIRST ( FOR r IN OUTBOUND SHORTEST_PATH x TO 'v/b' e RETURN r )",
  "UPSERT { n : 1 } INSERT { } UPDATE { n : OLD . n } IN v OPTIONS { keepNull : false } REMOVE 'z' IN e RETURN NEW . n LIKE '1%' || `v` =~ 'a'",
].map((query) => query.split(" "));

const fragment = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.constantFrom(...SEEDS.flat(), "", "", "@a", "@@b", "::", "/*", "//", '"', "\\"),
  },
  { weight: 1, arbitrary: fc.string({ unit: "binary", maxLength: 3 }) },
);
const mutated = fc
  .tuple(fc.constantFrom(...SEEDS), fc.array(fc.tuple(fc.nat(80), fc.nat(2), fragment), { maxLength: 3 }))
  .map(([words, edits]) =>
    edits
      .reduce((edited, [at, removed, word]) => edited.toSpliced(at % edited.length, removed, word), words)
      .join(" "),
  );

function errorOf(work: () => unknown): unknown {
  try {
    work();
    return undefined;
  } catch (error) {
    return error;
  }
}

test("a mutated query parses, or has a syntax error inside its text; and running it never breaks", () => {
  let parsed = 0;
  fc.assert(
    fc.property(mutated, (query) => {
      const error = errorOf(() => database.engine.parse(query));
      if (error) {
        expect(error).toMatchObject({ errorNum: 1501 });
        expect(isArangoError(error) && error.position?.offset).toBeLessThanOrEqual(query.length);
        return;
      }
      parsed++;
      for (const work of [() => database.explain(query), () => database.run(query, {}, { profile: 2 })]) {
        const failure = errorOf(work);
        if (failure && !isArangoError(failure)) throw failure;
      }
    }),
    { seed: 3, numRuns: 3000 },
  );
  expect(parsed).toBeGreaterThan(300);
});
