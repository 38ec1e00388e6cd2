import { expect, test } from "vitest";
import {
  finiteOrNull,
  toArray,
  toBool,
  toInteger,
  toNumber,
  toText,
  tryToNumber,
} from "../../src/values/casts.ts";
import type { Value } from "../../src/values/value.ts";

test.each<[Value, number]>([
  [null, 0],
  [true, 1],
  [" -1.5e2\n", -150],
  ["+.5", 0.5],
  ["3.", 3],
  ["-0", 0],
  [[], 0],
  [[["7"]], 7],
])("%j stands for the number %d", (value, number) => {
  expect([tryToNumber(value), toNumber(value)]).toEqual([number, number]);
});

test.each<[Value]>([["12 monkeys"], ["0x10"], ["Infinity"], ["1e999"], ["1 2"], ["."], [[1, 2]], [{}]])(
  "%j stands for no number, and is cast to 0",
  (value) => {
    expect([tryToNumber(value), toNumber(value)]).toEqual([undefined, 0]);
  },
);

test("toInteger rounds towards zero, and never to -0", () => {
  expect([2.9, "-2.9", -0.5].map(toInteger)).toEqual([2, -2, 0]);
});

test("only null, false, 0 and the empty string are false", () => {
  const values: Value[] = [null, false, 0, "", "0", " ", -1, [], {}];
  expect(values.filter((value) => !toBool(value))).toEqual([null, false, 0, ""]);
});

test("toText gives JSON, except for null and strings", () => {
  expect([null, 'a"', false, 2e-7, [null, "a"]].map(toText)).toEqual([
    "",
    'a"',
    "false",
    "2e-7",
    '[null,"a"]',
  ]);
});

test("toArray wraps scalars and takes an object's values", () => {
  expect([null, false, [1], { a: [2] }].map(toArray)).toEqual([[], [false], [1], [[2]]]);
});

test("finiteOrNull leaves only what JSON can hold", () => {
  expect([NaN, -Infinity, -0, 1.5].map(finiteOrNull)).toEqual([null, null, 0, 1.5]);
});
