import fc from "fast-check";
import { expect, test } from "vitest";
import { call } from "./evaluate.ts";
import { testExamples } from "./examples.ts";

testExamples([
  ["BIT_AND", [[14, null, 7]], 6],
  ["BIT_AND", [[null]], null],
  ["BIT_AND", [1], null, 1542],
  ["BIT_AND", [1, null], null, 1542],
  ["BIT_OR", [[2 ** 31]], 2 ** 31],
  ["BIT_OR", [[1], 2], null, 1542],
  ["BIT_XOR", [[1, -1]], null, 1542],
  ["BIT_POPCOUNT", [2 ** 31 + 5], 3],
  ["BIT_POPCOUNT", [2 ** 32], null, 1542],
  ["BIT_NEGATE", [1, 33], null, 1542],
  ["BIT_TEST", [4, 2], true],
  ["BIT_TEST", [4, 1], false],
  ["BIT_TEST", [4, 32], null, 1542],
  ["BIT_CONSTRUCT", [[31, 0, 0]], 2 ** 31 + 1],
  ["BIT_CONSTRUCT", [[]], 0],
  ["BIT_CONSTRUCT", [[32]], null, 1542],
  ["BIT_CONSTRUCT", [3], null, 1542],
  ["BIT_DECONSTRUCT", [2 ** 31 + 2], [1, 31]],
  ["BIT_TO_STRING", [5, 6], "000101"],
  ["BIT_TO_STRING", [13, 2], "01"],
  ["BIT_TO_STRING", [13, 0], ""],
  ["BIT_TO_STRING", [13], "1101"],
  ["BIT_FROM_STRING", ["1".repeat(32)], 2 ** 32 - 1],
  ["BIT_FROM_STRING", ["0".repeat(33)], null, 1542],
  ["BIT_FROM_STRING", ["1\n"], null, 1542],
  ["BIT_FROM_STRING", [101], null, 1542],
]);

test("bit arithmetic agrees with BigInt over all 32 bits", () => {
  const number = fc.bigInt(0n, 2n ** 32n - 1n);
  const count = fc.bigInt(0n, 32n);
  const of = (name: string, ...args: bigint[]): bigint =>
    BigInt(call(name, ...args.map(Number)).result as number);
  const property = fc.property(number, number, count, count, (a, b, shift, bits) => {
    const mask = (1n << bits) - 1n;
    expect([of("BIT_AND", a, b), of("BIT_OR", a, b), of("BIT_XOR", a, b)]).toEqual([a & b, a | b, a ^ b]);
    expect(of("BIT_NEGATE", a, bits)).toBe(~a & mask);
    expect(of("BIT_SHIFT_LEFT", a, shift, bits)).toBe((a << shift) & mask);
    expect(of("BIT_SHIFT_RIGHT", a, shift, bits)).toBe((a >> shift) & mask);
  });
  fc.assert(property, { seed: 32, numRuns: 500 });
});
