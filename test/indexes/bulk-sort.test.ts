import fc from "fast-check";
import { expect, test } from "vitest";
import { sortRows } from "../../src/indexes/bulk-sort.ts";
import { compareValues } from "../../src/values/compare.ts";
import { finish } from "../../src/values/task.ts";
import type { Value } from "../../src/values/value.ts";
import { randomIntegers } from "./collection.ts";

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
    expect([...finish(sortRows(columns, rows.length))]).toEqual(expected);
  });
  fc.assert(property, { seed: 4, numRuns: 60 });
});

const random = randomIntegers(5);

test.each<[string, (row: number) => Value]>([
  ["random texts", () => `t${random(9000)}`],
  ["texts that repeat", () => `t${random(600)}`],
  ["ascending texts", (row) => `t${100_000 + (row >> 1)}`],
  ["descending texts", (row) => `t${900_000 - Math.floor(row / 3)}`],
  ["texts among numbers", (row) => (row % 7 === 0 ? `t${random(9000)}` : random(50_000) - 7.5)],
])("sorts many %s across its pauses", (name, valueAt) => {
  const column = Array.from({ length: name.includes("numbers") ? 90_001 : 20_001 }, (_, row) => valueAt(row));
  const expected = [...column.keys()].sort((a, b) => compareValues(column[a] ?? null, column[b] ?? null));
  expect(finish(sortRows([column], column.length)).join()).toBe(expected.join());
});
