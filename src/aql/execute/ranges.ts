import { toInteger } from "../../values/casts.ts";
import { ArangoError, ErrorNum } from "../../values/errors.ts";
import type { Expression } from "../plan/plan.ts";
import type { Compiler } from "./compiler.ts";
import { Bytes, type Holding } from "./memory.ts";
import type { Run } from "./run.ts";

/** Beyond this, an array may end the whole process instead of failing, whatever `memoryLimit` says. */
const MAX_RANGE_LENGTH = 2 ** 25;

/** `first..last` as its ends, which is all that a loop, `IN` or a quantifier needs of it. */
export type Range = readonly [first: number, last: number];

export function compileRange(compiler: Compiler, expression: Expression): ((run: Run) => Range) | undefined {
  if (expression.kind !== "binary" || expression.operator !== "..") return undefined;
  const [first, last] = compiler.expressions(expression.operands);
  return (run) => [toInteger(first(run)), toInteger(last(run))];
}

export function isInRange(number: number, [first, last]: Range): boolean {
  return Number.isInteger(number) && number >= Math.min(first, last) && number <= Math.max(first, last);
}

export function rangeToArray(holding: Holding, [first, last]: Range): number[] {
  const length = Math.abs(last - first) + 1;
  holding.add(length * Bytes.value);
  if (length > MAX_RANGE_LENGTH) {
    throw new ArangoError(
      ErrorNum.resourceLimit,
      `${first}..${last} is too long for an array; loop over it with FOR`,
    );
  }
  const numbers: number[] = [];
  for (let i = 0; i < length; i++) numbers.push(first <= last ? first + i : first - i);
  return numbers;
}
