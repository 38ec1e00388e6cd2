import type { Value } from "../../../src/values/value.ts";
import { testExamples, type Example } from "./examples.ts";

type Warning = () => number;

/** In place of a result: null and this one warning. */
export function warns(errorNum: number): Warning {
  return () => errorNum;
}

/** Examples that all call one function: rows of arguments and what they must give. */
export function testCalls(
  name: string,
  rows: readonly (readonly [args: Value[], expected: Value | Warning])[],
): void {
  testExamples(
    rows.map(([args, expected]): Example =>
      typeof expected === "function" ? [name, args, null, expected()] : [name, args, expected],
    ),
  );
}
