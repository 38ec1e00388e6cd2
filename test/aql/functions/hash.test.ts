import { expect, test } from "vitest";
import type { Value } from "../../../src/values/value.ts";
import { call } from "./evaluate.ts";
import { testExamples } from "./examples.ts";

testExamples([
  ["MINHASH_COUNT", [0.3], 12],
  ["MINHASH_COUNT", [1], null, 1542],
  ["MINHASH_ERROR", [16], 0.25],
  ["MINHASH_ERROR", [0], null, 1542],
]);

test("HASH ignores the order of attributes", () => {
  expect(call("HASH", [{ a: 1, b: { c: 2, d: 3 } }])).toEqual(call("HASH", [{ b: { d: 3, c: 2 }, a: 1 }]));
});

test("HASH gives different safe integers for different values", () => {
  const lookalikes: Value[] = [
    null,
    "null",
    false,
    "",
    "1",
    [],
    {},
    [[]],
    [1, 2],
    [2, 1],
    [12],
    [[1], 2],
    [[1, 2]],
    { a: 1 },
    { b: 1 },
  ];
  const values = [...lookalikes, ...Array.from({ length: 20_000 }, (_, i) => i)];
  const hashes = values.map((value) => call("HASH", value).result as number);
  expect(new Set(hashes).size).toBe(values.length);
  expect(hashes.every((hash) => Number.isSafeInteger(hash) && hash >= 0)).toBe(true);
});
