import { expect, test } from "vitest";
import type { Value } from "../../../src/values/value.ts";
import { call } from "./evaluate.ts";
import { testExamples } from "./examples.ts";

const oneOfEachType: Value[] = [null, false, 0, "", [], {}];

testExamples([
  ["TO_BOOL", ["false"], true],
  ["TO_NUMBER", [["2e2"]], 200],
  ["TO_STRING", [{ a: [null] }], '{"a":[null]}'],
  ["TO_ARRAY", [{ a: 1, b: [2] }], [1, [2]]],
  ["TO_LIST", [0], [0]],
  ["IS_KEY", ["a-1:b"], true],
  ["IS_KEY", ["a b"], false],
  ["IS_KEY", [12], false],
]);

test.each([
  ["IS_NULL", null],
  ["IS_BOOL", false],
  ["IS_NUMBER", 0],
  ["IS_STRING", ""],
  ["IS_ARRAY", []],
  ["IS_LIST", []],
  ["IS_OBJECT", {}],
  ["IS_DOCUMENT", {}],
])("%s accepts its own type alone", (name, accepted) => {
  expect(oneOfEachType.filter((value) => call(name, value).result)).toEqual([accepted]);
});

test("TYPENAME names each type", () => {
  const names = oneOfEachType.map((value) => call("TYPENAME", value).result);
  expect(names).toEqual(["null", "bool", "number", "string", "array", "object"]);
});
