import { expect, test } from "vitest";
import { call } from "./evaluate.ts";
import { testExamples } from "./examples.ts";

testExamples([
  ["DECAY_LINEAR", [[], 0, 1, 0, 0.5], []],
  ["DECAY_EXP", [[1, null], 0, 1, 0, 0.5], null, 1542],
  ["DECAY_EXP", [1, "0", 1, 0, 0.5], null, 1542],
  ["DECAY_GAUSS", [1, 0, 0, 0, 0.5], null, 1504],
  ["DECAY_GAUSS", [1, 0, 1, -1, 0.5], null, 1504],
  ["DECAY_GAUSS", [1, 0, 1, 0, 1], null, 1504],
  [
    "COSINE_SIMILARITY",
    [
      [3, 4],
      [4, 3],
    ],
    0.96,
  ],
  [
    "COSINE_SIMILARITY",
    [
      [0, 0],
      [1, 1],
    ],
    null,
    1561,
  ],
  [
    "L1_DISTANCE",
    [
      [
        [1, 2],
        [0, 0],
      ],
      [-1, 3],
    ],
    [3, 4],
  ],
  ["L1_DISTANCE", [[1], [[2], [1, 1]]], null, 1542],
  ["L1_DISTANCE", [[[1]], [[1]]], null, 1542],
  [
    "L2_DISTANCE",
    [
      [1, 1],
      [4, 5],
    ],
    5,
  ],
  ["L2_DISTANCE", [[1, 1], [[4, 5]]], [5]],
  [
    "L2_DISTANCE",
    [
      [1, "1"],
      [4, 5],
    ],
    null,
    1542,
  ],
  ["L2_DISTANCE", [[1], 1], null, 1542],
  ["L2_DISTANCE", [[], []], null, 1542],
]);

test.each([
  ["DECAY_GAUSS", 0.25 ** 4],
  ["DECAY_EXP", 0.25 ** 2],
  ["DECAY_LINEAR", 0],
])("%s is 1 within the offset, and `decay` one scale beyond it", (name, atTwoScales) => {
  const scores = [1, 1, 0.25, 0.25, atTwoScales].map((score): unknown => expect.closeTo(score, 12));
  expect(call(name, [100, 97, 113, 87, 123], 100, 10, 3, 0.25).result).toEqual(scores);
  expect(call(name, 102, 100, 10, 3, 0.25).result).toBe(1);
});
