import fc from "fast-check";
import { expect, test } from "vitest";
import type { QueryResult } from "../../src/aql/query-types.ts";
import type { Value, ValueObject } from "../../src/values/value.ts";
import { TestDatabase, times } from "./database.ts";

const SCALARS: Value[] = [
  null,
  false,
  true,
  0,
  1,
  2,
  -1.5,
  2.25,
  "",
  "a",
  "A",
  "b",
  "ä",
  [],
  [1],
  {},
  { x: 1 },
];
const DOCUMENTS = 1800;

/** `n` is spread evenly and `s` has ties, so that chunks differ in their first values. */
function documentOf(i: number): ValueObject {
  const body = {
    _key: `k${i}`,
    n: ((i * 7919) % 1801) / 4,
    s: `t${(i * 31) % 700}`,
    o: { x: SCALARS[i % 13]! },
  };
  return i % 5 === 0 ? body : { ...body, a: SCALARS[(i * i) % SCALARS.length]!, "o.x": i % 3 };
}

const field = fc.constantFrom("d.a", "d.n", "d.s", "d.o.x", "d.`o.x`", "d.a.x", "d.missing", "d.toString");
const operand = fc.constantFrom("@p", "outer", "200", "'t4'", "null", "[1]", "d.n", "d");
const operator = fc.constantFrom("==", "!=", "<", "<=", ">", ">=", "IN");
const words = (...parts: (fc.Arbitrary<string> | string)[]): fc.Arbitrary<string> =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((all) => all.join(" "));
const condition = fc.oneof(
  words(field, operator, operand),
  words(operand, operator, field),
  field,
  words("!", field),
  words("1 /", field),
);
const filter = fc
  .array(condition, { minLength: 1, maxLength: 2 })
  .map((all) => `FILTER ${all.join(" AND ")}`);
const filters = fc.oneof(fc.constant(""), filter, words(filter, filter));
const direction = fc.constantFrom("", "DESC");
const limit = fc.constantFrom("LIMIT 0", "LIMIT 1", "LIMIT 3", "LIMIT 2, 1", "LIMIT 300");
const ending = fc.oneof(
  words(fc.oneof(limit, fc.constant("")), "RETURN [d._key,", field, "]"),
  words("SORT", field, direction, limit, "RETURN [d._key,", field, "]"),
  words("SORT", field, direction, ",", field, direction, limit, "RETURN d._key"),
  words("COLLECT g =", field, "WITH COUNT INTO c SORT null RETURN [g, c]"),
  words(
    "COLLECT g =",
    field,
    ", h =",
    field,
    "AGGREGATE m = MAX(",
    field,
    "), t = SUM(",
    operand,
    ") RETURN [g, h, m, t]",
  ),
  words("COLLECT AGGREGATE c = LENGTH(d), u = COUNT_DISTINCT(", operand, ") RETURN [c, u]"),
);
const write = fc.constantFrom(
  "RETURN 0",
  "FOR d IN c FILTER d.n < 30 UPDATE d WITH { n: d.n + 500, s: 'first' } IN c",
  "FOR d IN c SORT d.n DESC LIMIT 5 REMOVE d IN c",
  "FOR d IN c LIMIT 260 REMOVE d IN c INSERT UNSET(OLD, '_key') INTO others",
  "INSERT { n: -1, a: 'new' } INTO c",
);

const WITHOUT_COLUMNS = ["-filter-by-columns", "-collect-by-columns", "-skip-chunks"];

function rowCountsOf({ extra }: QueryResult): unknown {
  return extra.stats.nodes?.map(({ calls, items, filtered }) => [calls, items, filtered]);
}

function outcomeOf({ rows, extra }: QueryResult): unknown {
  const { scannedFull, filtered, fullCount } = extra.stats;
  return { rows, warnings: extra.warnings, scannedFull, filtered, fullCount };
}

test("a scan by columns agrees with a loop over the same documents, also after writes", () => {
  const step = fc.record({ filters, ending, write, p: fc.constantFrom(...SCALARS), fullCount: fc.boolean() });
  const property = fc.property(fc.array(step, { minLength: 8, maxLength: 8 }), (steps) => {
    const db = new TestDatabase().create("c", times(DOCUMENTS, documentOf)).create("others");
    for (const step of [...steps, ...steps]) {
      const { p, fullCount } = step;
      const query = (source: string): string =>
        `LET outer = NOOPT(@p) FOR d IN ${source} ${step.filters} ${step.ending}`;
      const scanned = db.run(query("c"), { p }, { fullCount });
      const all = db.rows("FOR d IN c RETURN d");
      expect(scanned.rows).toEqual(db.rows(query("@all"), { p, all }));
      const byRows = db.run(
        query("c"),
        { p },
        { fullCount, profile: 2, optimizer: { rules: WITHOUT_COLUMNS } },
      );
      expect(outcomeOf(scanned)).toEqual(outcomeOf(byRows));
      const profiled = db.run(
        query("c"),
        { p },
        { fullCount, profile: 2, optimizer: { rules: ["-skip-chunks"] } },
      );
      expect(rowCountsOf(profiled)).toEqual(rowCountsOf(byRows));
      if (steps.indexOf(step) % 3 === 0) db.run(step.write);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 25 });
});

test("a scan in a query that has written sees the documents as they were", () => {
  const db = new TestDatabase().create("c", times(600, documentOf));
  const before = db.rows("FOR d IN c FILTER d.n < 100 COLLECT WITH COUNT INTO count RETURN count");
  const counts = db.rows(`
    FOR key IN ["k0", "k300"]
      LET count = FIRST(FOR d IN c FILTER d.n < 100 AND key COLLECT WITH COUNT INTO count RETURN count)
      UPDATE key WITH { n: 1000 } IN c RETURN count`);
  expect(counts).toEqual([before[0], before[0]]);
});

test.each([
  ["filter-by-columns", "FOR d IN c FILTER d.n < 1 RETURN d", "FILTER d.n < 1 /* by columns */"],
  ["collect-by-columns", "FOR d IN c COLLECT s = d.s RETURN s", "COLLECT s = d.s /* by columns */"],
  ["skip-chunks", "FOR d IN c SORT d.n LIMIT 1 RETURN d", "skipping chunks"],
])("the rule %s shows in explain and in a profile, and can be switched off", (rule, query, text) => {
  const db = new TestDatabase().create("c", times(DOCUMENTS, documentOf));
  expect(db.explain(query).text).toContain(text);
  const { plan, stats } = db.run(query, {}, { profile: 2 }).extra;
  expect(plan?.rules).toContain(rule);
  expect(stats.nodes?.[0]?.items).toBe(rule === "skip-chunks" ? 256 : DOCUMENTS);
  expect(db.explain(query, {}, { optimizer: { rules: [`-${rule}`] } }).text).not.toContain(text);
});
