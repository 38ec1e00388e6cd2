import { expect, test } from "vitest";
import { call, callWith } from "./evaluate.ts";
import { errorNumbered, testExamples } from "./examples.ts";

testExamples([
  ["ABS", [" -4.5 "], 4.5],
  ["ABS", [{}], 0],
  ["CEIL", [-0.3], 0],
  ["FLOOR", [[-1.2]], -2],
  ["ROUND", [6.5], 7],
  ["ROUND", [-6.5], -6],
  ["SQRT", [49], 7],
  ["SQRT", [-4], null],
  ["POW", ["3", 4], 81],
  ["POW", [0, -1], null],
  ["EXP", [null], 1],
  ["EXP2", [-3], 0.125],
  ["LOG", [Math.E], 1],
  ["LOG", [0], null],
  ["LOG2", [32], 5],
  ["LOG10", [1e6], 6],
  ["SIN", [Math.PI / 2], 1],
  ["COS", [Math.PI], -1],
  ["TAN", [false], 0],
  ["ASIN", [1.5], null],
  ["ASIN", [-1], -Math.PI / 2],
  ["ACOS", [-1], Math.PI],
  ["ATAN", [1], Math.PI / 4],
  ["ATAN2", [0, -1], Math.PI],
  ["DEGREES", [Math.PI / 2], 90],
  ["RADIANS", [360], 2 * Math.PI],
  ["PI", [], Math.PI],
  ["RANGE", [-1.9, 1.9], [-1, 0, 1]],
  ["RANGE", [2, "0", null], [2, 1, 0]],
  ["RANGE", [3, 3], [3]],
  ["RANGE", [3, 3, -2], [3]],
  ["RANGE", [1, -0.2, -0.5], [1, 0.5, 0]],
  ["RANGE", [0, 0.35, 0.1], [0, 0.1, 0.2, 0.1 + 0.2]],
  ["RANGE", [1e20, 1e20, 1], [1e20]],
  ["RANGE", [1, 5, -1], null, 1542],
  ["RANGE", [5, 1, 1], null, 1542],
  ["RANGE", [1, 5, "none"], null, 1542],
]);

test.each(["RAND", "RANDOM"])("%s gives differing numbers from 0 to 1", (name) => {
  const numbers = Array.from({ length: 50 }, () => call(name).result as number);
  expect(numbers.every((number) => number >= 0 && number < 1)).toBe(true);
  expect(new Set(numbers).size).toBeGreaterThan(1);
});

test("a huge RANGE is refused before it is built, even without a memory limit", () => {
  expect(() => call("RANGE", 0, 1e12)).toThrow(errorNumbered(32));
  expect(() => call("RANGE", -1e308, 1e308, 1e-300)).toThrow(errorNumbered(32));
  expect(() => callWith({ memoryLimit: Infinity }, "RANGE", 0, 1e12)).toThrow(errorNumbered(32));
});
