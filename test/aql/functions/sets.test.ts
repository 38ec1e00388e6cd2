import fc from "fast-check";
import { expect, test } from "vitest";
import { valuesEqual } from "../../../src/values/compare.ts";
import type { Value } from "../../../src/values/value.ts";
import { collidingValue } from "../../values/arbitraries.ts";
import { call } from "./evaluate.ts";
import { testExamples } from "./examples.ts";

testExamples([
  ["UNIQUE", [[2, "2", { a: 1, b: 2 }, 2, { b: 2, a: 1 }]], [2, "2", { a: 1, b: 2 }]],
  ["UNIQUE", [null], null, 1563],
  ["COUNT_DISTINCT", [[null, 0, false, "", null]], 4],
  ["COUNT_UNIQUE", [{}], null, 1563],
  ["SORTED", [["b", {}, 10, "B", [], 9, null, "a", true]], [null, true, 9, 10, "a", "B", "b", [], {}]],
  ["SORTED_UNIQUE", [[3, [1], 1, 3, [1]]], [1, 3, [1]]],
  ["UNION", [[1, 1], [], [[1]]], [1, 1, [1]]],
  ["UNION", [[1], null], null, 1542],
  [
    "UNION_DISTINCT",
    [
      [1, 1],
      [2, 1],
    ],
    [1, 2],
  ],
  ["UNION_DISTINCT", ["a", []], null, 1542],
  ["INTERSECTION", [[], 1], null, 1563],
  ["MINUS", [null, []], null, 1563],
  ["OUTERSECTION", [[1, 1, 2], [3]], [2, 3]],
  [
    "JACCARD",
    [
      [1, 1, 2],
      [2, 3, 4],
    ],
    0.25,
  ],
  ["JACCARD", [[], []], 1],
  ["JACCARD", [[], null], null, 1563],
]);

function occurrences(array: Value[], value: Value): number {
  return array.filter((element) => valuesEqual(element, value)).length;
}

test("set operations agree with their definitions by counting", () => {
  const array = fc.array(collidingValue, { maxLength: 8 });
  const property = fc.property(array, array, array, (a, b, c) => {
    const all = [...a, ...b, ...c];
    const distinct = all.filter((value, i) => occurrences(all.slice(0, i), value) === 0);
    const where = (accepts: (inA: number, inB: number, inC: number) => boolean): Value[] =>
      distinct.filter((value) =>
        accepts(occurrences(a, value), occurrences(b, value), occurrences(c, value)),
      );
    expect(call("UNION_DISTINCT", a, b, c).result).toEqual(distinct);
    expect(call("INTERSECTION", a, b, c).result).toEqual(where((x, y, z) => x * y * z > 0));
    expect(call("MINUS", a, b, c).result).toEqual(where((x, y, z) => x > 0 && y + z === 0));
    expect(call("OUTERSECTION", a, b, c).result).toEqual(where((x, y, z) => x + y + z === 1));
  });
  fc.assert(property, { seed: 31, numRuns: 300 });
});
