import { expect, test } from "vitest";
import type { Value } from "../../../src/values/value.ts";
import { call, callWith } from "./evaluate.ts";
import { errorNumbered, testExamples } from "./examples.ts";

const letters = ["p", "q", "r", "s"];

testExamples([
  ["LENGTH", [letters], 4],
  ["LENGTH", [{ a: null, b: { c: 1, d: 2 } }], 2],
  ["LENGTH", ["a🦉é"], 3],
  ["LENGTH", ["\ud83e!"], 2],
  ["LENGTH", [-20.25], 6],
  ["LENGTH", [true], 1],
  ["COUNT", [false], 0],
  ["COUNT", [null], 0],
  ["REVERSE", [[1, [2, 3]]], [[2, 3], 1]],
  ["REVERSE", ["a🦉b"], "b🦉a"],
  ["REVERSE", [{}], null, 1563],
  ["FIRST", [letters], "p"],
  ["FIRST", [[]], null],
  ["FIRST", ["pq"], null, 1563],
  ["LAST", [letters], "s"],
  ["LAST", [[]], null],
  ["NTH", [letters, "2.9"], "r"],
  ["NTH", [letters, null], "p"],
  ["NTH", [letters, -1], null],
  ["NTH", [letters, 4], null],
  ["NTH", [null, 0], null, 1563],
  ["POSITION", [[0, false, { a: [1] }], { a: [1] }, true], 2],
  ["POSITION", [[0, false], null, true], -1],
  ["CONTAINS_ARRAY", [letters, "p"], true],
  ["CONTAINS_ARRAY", ["pq", "p"], null, 1563],
  ["SLICE", [letters, 1, 2], ["q", "r"]],
  ["SLICE", [letters, -9, 2], ["p", "q"]],
  ["SLICE", [letters, -3, -1], ["q", "r"]],
  ["SLICE", [letters, 2, null], ["r", "s"]],
  ["SLICE", [letters, 1, false], []],
  ["SLICE", [letters, 3, -2], []],
  ["SLICE", ["pq", 0], null, 1542],
  ["APPEND", [[1], 2], [1, 2]],
  ["APPEND", [[1], [[2], 1]], [1, [2], 1]],
  ["APPEND", [[1, 1], [2, 1, 2], true], [1, 2]],
  ["APPEND", [[1, 1], [], true], [1, 1]],
  ["APPEND", [[1, 1], null, true], [1, 1]],
  ["APPEND", [null, [2, 2], true], [2, 2]],
  ["APPEND", [{}, [1]], null, 1542],
  ["PUSH", [[1], [2]], [1, [2]]],
  ["PUSH", [[{ a: 1 }, 2, 2], { a: 1 }, true], [{ a: 1 }, 2, 2]],
  ["PUSH", [null, null], [null]],
  ["PUSH", [false, 1], null, 1542],
  ["UNSHIFT", [[1], "1", true], ["1", 1]],
  ["UNSHIFT", [[2, 1], 1, true], [2, 1]],
  ["POP", [letters], ["p", "q", "r"]],
  ["POP", [[]], []],
  ["POP", [7], null, 1542],
  ["SHIFT", [letters], ["q", "r", "s"]],
  ["SHIFT", [null], null],
  ["REMOVE_NTH", [letters, -4], ["q", "r", "s"]],
  ["REMOVE_NTH", [letters, 1.9], ["p", "r", "s"]],
  ["REMOVE_NTH", [letters, -5], letters],
  ["REMOVE_NTH", [letters, 4], letters],
  ["REMOVE_NTH", [null, 0], []],
  ["REMOVE_VALUE", [[[1], 2, [1], [1]], [1], 2], [2, [1]]],
  ["REMOVE_VALUE", [[1, 1], 1, 0], [1, 1]],
  ["REMOVE_VALUE", [[1, 1], 1, null], []],
  ["REMOVE_VALUE", [[1, 1], 1, -1], []],
  [
    "REMOVE_VALUES",
    [
      [3, { a: 1 }, 3, 4],
      [{ a: 1 }, 4],
    ],
    [3, 3],
  ],
  ["REMOVE_VALUES", [[1], null], [1]],
  ["REMOVE_VALUES", [null, [1]], []],
  ["REMOVE_VALUES", [[1], 1], null, 1542],
  ["REPLACE_NTH", [[1, 2], -1, 0], [1, 0]],
  ["REPLACE_NTH", [[1, 2], -7, 0], [0, 2]],
  ["REPLACE_NTH", [[1, 2], 2, 0], [1, 2, 0]],
  ["REPLACE_NTH", [[1], 3, 0, null], [1, null, null, 0]],
  ["REPLACE_NTH", [[], -1, 0], [0]],
  ["REPLACE_NTH", [{}, 0, 0], null, 1542],
  ["FLATTEN", [[1, [2, [3, [4]]], []]], [1, 2, [3, [4]]]],
  ["FLATTEN", [[1, [2, [3, [4]]]], 2.5], [1, 2, 3, [4]]],
  ["FLATTEN", [[[[1]]], 0], [[1]]],
  ["FLATTEN", [{}], null, 1563],
  ["INTERLEAVE", [[1, null, 3], [], ["a"]], [1, "a", null, 3]],
  ["INTERLEAVE", [[1], null], null, 1563],
]);

test("REPLACE_NTH ends the query when it has no position, or nothing to pad with", () => {
  expect(() => call("REPLACE_NTH", [1], 2, 0)).toThrow(errorNumbered(1542));
  expect(() => call("REPLACE_NTH", [1], null, 0)).toThrow(errorNumbered(1542));
});

test("results that would pass the memory limit are not built", () => {
  let doubled: Value = [1];
  for (let i = 0; i < 60; i++) doubled = [doubled, doubled];
  expect(() => callWith({ memoryLimit: 1e5 }, "FLATTEN", doubled, 100)).toThrow(errorNumbered(32));
  expect(() => call("REPLACE_NTH", [], 1e12, 0, 0)).toThrow(errorNumbered(32));
  expect(() => callWith({ memoryLimit: 50 }, "APPEND", letters, letters)).toThrow(errorNumbered(32));
});
