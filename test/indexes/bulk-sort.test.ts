import fc from "fast-check";
import { expect, test } from "vitest";
import { sortRows } from "../../src/indexes/bulk-sort.ts";
import { compareValues } from "../../src/values/compare.ts";
import type { Value } from "../../src/values/value.ts";

const numbers = fc.oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true }), fc.nat(3));
const repeating = fc.constantFrom<Value>(null, true, false, "a", "B", [1], [1, null]);
const mixed = fc.oneof(numbers, repeating, fc.string());

test.each([
  ["numbers", numbers, numbers],
  ["values that repeat", repeating, mixed],
  ["mixed values", mixed, repeating],
])("sorts %s as a stable sort in AQL's order does", (_, first, second) => {
  const property = fc.property(fc.array(fc.tuple(first, second), { maxLength: 300, size: "max" }), (rows) => {
    const columns = [rows.map((row) => row[0]), rows.map((row) => row[1])];
    const expected = [...rows.keys()].sort((a, b) => compareValues(rows[a] ?? null, rows[b] ?? null));
    expect([...sortRows(columns, rows.length)]).toEqual(expected);
  });
  fc.assert(property, { seed: 4, numRuns: 60 });
});
