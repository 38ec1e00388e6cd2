import { expect, test } from "vitest";
import { call, callWith } from "./evaluate.ts";
import { errorNumbered, testExamples } from "./examples.ts";

testExamples([
  ["NOT_NULL", [null, 0, 1], 0],
  ["NOT_NULL", [null], null],
  ["FIRST_LIST", [{}, [], [1]], []],
  ["FIRST_DOCUMENT", [null, [], { a: 1 }], { a: 1 }],
  ["MIN_MATCH", [true, 0, "yes", 2], true],
  ["MIN_MATCH", [true, 0, "", 2], false],
  ["MIN_MATCH", [true, "1"], null, 1542],
  ["IN_RANGE", [1, 1, 2, true, false], true],
  ["IN_RANGE", [1, 1, 2, false, true], false],
  ["IN_RANGE", [2, 1, 2, true, false], false],
  ["IN_RANGE", ["a", 1, [], false, false], true],
  ["IN_RANGE", [1, 0, 2, 1, true], null, 1542],
  ["CALL", ["nth", [7, 8], 1], 8],
  ["APPLY", ["CALL", ["FIRST", 1]], null, 1563],
  ["APPLY", ["PI"], Math.PI],
  ["APPLY", ["ABS", -1], null, 1542],
  ["ASSERT", [[], "unused"], true],
  ["ASSERT", [false, 1], null, 1542],
  ["WARN", [1, "unused"], true],
  ["WARN", [0, "too small"], false, 1594],
  ["SLEEP", [0], null],
  ["SLEEP", [-1], null, 1542],
  ["NOOPT", [[1]], [1]],
  ["NOEVAL", ["a"], "a"],
  ["PASSTHRU", [{}], {}],
]);

test("ASSERT and FAIL end the query with the given text", () => {
  expect(() => call("ASSERT", null, "no owner")).toThrow(
    expect.objectContaining({ errorNum: 1593, message: "no owner" }),
  );
  expect(() => call("FAIL", "on purpose")).toThrow(/on purpose/);
  expect(() => call("FAIL")).toThrow(errorNumbered(1569));
});

test("CALL and APPLY end the query over a name that is no string, or too many arguments", () => {
  expect(() => call("CALL", null)).toThrow(errorNumbered(1542));
  expect(() => call("APPLY", ["PI"], [])).toThrow(errorNumbered(1542));
  expect(() => call("APPLY", "NOT_NULL", Array<null>(500_000).fill(null))).toThrow(errorNumbered(1541));
});

test("SLEEP gives way to the time limit", () => {
  const tick = (): never => {
    throw new Error("out of time");
  };
  expect(() => callWith({ tick }, "SLEEP", 1e6)).toThrow("out of time");
});
