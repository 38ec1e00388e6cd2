import fc from "fast-check";
import { expect, test } from "vitest";
import { compareValues, valuesEqual } from "../../src/values/compare.ts";
import type { Value } from "../../src/values/value.ts";
import { anyValue, collidingValue } from "./arbitraries.ts";

const value = fc.oneof(collidingValue, anyValue);

test("values ascend by type, then by content", () => {
  const ascending: Value[] = [
    null,
    false,
    true,
    -1e300,
    0,
    0.5,
    "",
    "10",
    "9",
    "A",
    "a",
    "B",
    [],
    [false],
    [1],
    [1, 0],
    [2],
    [[]],
    {},
    { b: 1 },
    { a: 0 },
    { a: 0, b: 1 },
    { a: 1 },
  ];
  ascending.forEach((a, i) => {
    expect(ascending.map((b) => Math.sign(compareValues(a, b)))).toEqual(
      ascending.map((_, j) => Math.sign(i - j)),
    );
  });
});

test("a missing element or attribute counts as null", () => {
  expect(compareValues([1], [1, null])).toBe(0);
  expect(compareValues({ a: 1, toString: null }, { a: 1 })).toBe(0);
});

test("the order is antisymmetric, and ties exactly where values are equal", () => {
  const property = fc.property(value, value, (a, b) => {
    expect(Math.sign(compareValues(a, b)) + Math.sign(compareValues(b, a))).toBe(0);
    expect(valuesEqual(a, b)).toBe(compareValues(a, b) === 0);
    expect(compareValues(a, JSON.parse(JSON.stringify(a)) as Value)).toBe(0);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("the order is transitive: once sorted, no value is greater than any later one", () => {
  const property = fc.property(fc.array(value, { minLength: 20, maxLength: 30 }), (values) => {
    const sorted = values.toSorted(compareValues);
    expect(sorted.filter((a, i) => sorted.slice(i).some((b) => compareValues(a, b) > 0))).toEqual([]);
  });
  fc.assert(property, { seed: 2, numRuns: 150 });
});
