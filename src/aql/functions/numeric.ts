import { finiteOrNull, toInteger, toNumber } from "../../values/casts.ts";
import { ErrorNum } from "../../values/errors.ts";
import type { Value } from "../../values/value.ts";
import { reserveElements } from "./arguments.ts";
import type { AqlFunction, FunctionContext } from "./definition.ts";

function unary(name: string, calculate: (x: number) => number): AqlFunction {
  return { name, arity: [1, 1], run: (_context, x) => finiteOrNull(calculate(toNumber(x))) };
}

function binary(name: string, calculate: (x: number, y: number) => number): AqlFunction {
  return { name, arity: [2, 2], run: (_context, x, y) => finiteOrNull(calculate(toNumber(x), toNumber(y))) };
}

function range(context: FunctionContext, start: Value, stop: Value, increment: Value = null): Value {
  const cast = increment === null ? toInteger : toNumber;
  const [from, to] = [cast(start), cast(stop)];
  const step = increment === null ? Math.sign(to - from) || 1 : toNumber(increment);
  if (step === 0 || (from < to && step < 0) || (from > to && step > 0)) {
    return context.warn(
      ErrorNum.argumentTypeMismatch,
      `a step of ${step} does not lead from ${from} to ${to}`,
    );
  }
  const steps = Math.ceil((to - from) / step);
  reserveElements(context, steps + 1);
  const numbers: number[] = [];
  // The step is added up, rounding errors and all, as in ArangoDB. It may be too small to change `next`.
  for (let next = from; numbers.length <= steps && (step > 0 ? next <= to : next >= to); next += step) {
    context.tick();
    numbers.push(next);
  }
  return numbers;
}

export const numericFunctions: readonly AqlFunction[] = [
  unary("ABS", Math.abs),
  unary("CEIL", Math.ceil),
  unary("FLOOR", Math.floor),
  unary("ROUND", Math.round),
  unary("SQRT", Math.sqrt),
  binary("POW", Math.pow),
  unary("EXP", Math.exp),
  unary("EXP2", (x) => 2 ** x),
  unary("LOG", Math.log),
  unary("LOG2", Math.log2),
  unary("LOG10", Math.log10),
  unary("SIN", Math.sin),
  unary("COS", Math.cos),
  unary("TAN", Math.tan),
  unary("ASIN", Math.asin),
  unary("ACOS", Math.acos),
  unary("ATAN", Math.atan),
  binary("ATAN2", Math.atan2),
  unary("DEGREES", (radians) => radians * (180 / Math.PI)),
  unary("RADIANS", (degrees) => degrees * (Math.PI / 180)),
  { name: "PI", arity: [0, 0], run: () => Math.PI },
  { name: "RAND", aliases: ["RANDOM"], arity: [0, 0], purity: "volatile", run: () => Math.random() },
  { name: "RANGE", arity: [2, 3], run: range },
];
