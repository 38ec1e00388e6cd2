import { ErrorNum } from "../../values/errors.ts";
import { isArray, type Value, type ValueArray } from "../../values/value.ts";
import { onArray, wrongArgument } from "./arguments.ts";
import type { AqlFunction, FunctionContext } from "./definition.ts";

const WIDTH = 32;
const MAX_POSITION = WIDTH - 1;
const MAX_NUMBER = 2 ** WIDTH - 1;

/** The values as integers, each from 0 to its limit. If one is anything else, a warning and null. */
function integers(
  context: FunctionContext,
  values: ValueArray,
  limitAt: (index: number) => number,
): number[] | null {
  const accepted: number[] = [];
  for (const value of values) {
    const limit = limitAt(accepted.length);
    if (typeof value !== "number" || value < 0 || value > limit) {
      return wrongArgument(context, `a number from 0 to ${limit}`, value);
    }
    accepted.push(Math.trunc(value));
  }
  return accepted;
}

/** A function of integers, with the largest that each argument may be. */
function bitFunction(
  name: string,
  limits: readonly number[],
  calculate: (...args: number[]) => Value,
): AqlFunction {
  const limitAt = (index: number): number => limits[index] ?? 0;
  return {
    name,
    arity: [limits.length, limits.length],
    run(context, ...args): Value {
      const operands = integers(context, args, limitAt);
      return operands && calculate(...operands);
    },
  };
}

/** A function of two numbers, or of one array in which nulls are skipped. */
function combination(name: string, combine: (a: number, b: number) => number): AqlFunction {
  function run(context: FunctionContext, first: Value, second?: Value): Value {
    const given =
      second === undefined ? isArray(first) && first.filter((value) => value !== null) : [first, second];
    if (!given) return wrongArgument(context, "an array, or two numbers", first);
    const operands = integers(context, given, () => MAX_NUMBER);
    return operands?.length ? operands.reduce(combine) >>> 0 : null;
  }
  return { name, arity: [1, 2], run };
}

/** Shifts multiply and divide, since JavaScript's own operators take a shift of 32 for one of 0. */
function lowBits(number: number, count: number): number {
  return number % 2 ** count;
}

function setPositions(number: number): number[] {
  const positions: number[] = [];
  for (let position = 0; position < WIDTH; position++)
    if ((number >>> position) & 1) positions.push(position);
  return positions;
}

function construct(context: FunctionContext, array: ValueArray): Value {
  const positions = integers(context, array, () => MAX_POSITION);
  return positions && positions.reduce((number, position) => number | (1 << position), 0) >>> 0;
}

function toDigits(number: number, count?: number): string {
  const digits = number.toString(2);
  return count === undefined ? digits : digits.padStart(WIDTH, "0").slice(WIDTH - count);
}

function fromDigits(context: FunctionContext, digits: Value): Value {
  if (typeof digits === "string" && /^[01]{0,32}$/.test(digits)) return parseInt(`0${digits}`, 2);
  return context.warn(ErrorNum.argumentTypeMismatch, "expected a string of up to 32 zeros and ones");
}

export const bitFunctions: readonly AqlFunction[] = [
  combination("BIT_AND", (a, b) => a & b),
  combination("BIT_OR", (a, b) => a | b),
  combination("BIT_XOR", (a, b) => a ^ b),
  bitFunction("BIT_NEGATE", [MAX_NUMBER, WIDTH], (number, bits) => lowBits(~number >>> 0, bits)),
  bitFunction("BIT_SHIFT_LEFT", [MAX_NUMBER, WIDTH, WIDTH], (number, shift, bits) =>
    lowBits(number * 2 ** shift, bits),
  ),
  bitFunction("BIT_SHIFT_RIGHT", [MAX_NUMBER, WIDTH, WIDTH], (number, shift, bits) =>
    lowBits(Math.floor(number / 2 ** shift), bits),
  ),
  bitFunction(
    "BIT_TEST",
    [MAX_NUMBER, MAX_POSITION],
    (number, position) => ((number >>> position) & 1) === 1,
  ),
  bitFunction("BIT_POPCOUNT", [MAX_NUMBER], (number) => setPositions(number).length),
  bitFunction("BIT_DECONSTRUCT", [MAX_NUMBER], setPositions),
  { name: "BIT_CONSTRUCT", arity: [1, 1], run: onArray(construct, ErrorNum.argumentTypeMismatch) },
  { ...bitFunction("BIT_TO_STRING", [MAX_NUMBER, WIDTH], toDigits), arity: [1, 2] },
  { name: "BIT_FROM_STRING", arity: [1, 1], run: fromDigits },
];
