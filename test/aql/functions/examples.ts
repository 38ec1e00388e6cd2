import { expect, test } from "vitest";
import type { Value } from "../../../src/values/value.ts";
import { call } from "./evaluate.ts";

/** A function's name, its arguments, its result, and the warnings if there are any. */
export type Example = readonly [name: string, args: Value[], result: Value, ...warnings: number[]];

/** Makes a test of each example. It also checks that the arguments are left as they were. */
export function testExamples(examples: readonly Example[]): void {
  for (const [name, args, result, ...warnings] of examples) {
    const given = JSON.stringify(args);
    test(`${name}(${given.slice(1, -1).slice(0, 80)})`, () => {
      expect(call(name, ...args)).toEqual({ result, warnings });
      expect(JSON.stringify(args)).toBe(given);
    });
  }
}

/** Matches an `ArangoError` in `toThrow`. */
export function errorNumbered(errorNum: number): Error {
  return expect.objectContaining({ errorNum }) as Error;
}
