import { finiteOrNull } from "../../values/casts.ts";
import { compareValues } from "../../values/compare.ts";
import { ErrorNum } from "../../values/errors.ts";
import type { Value, ValueArray } from "../../values/value.ts";
import { onArray, wrongArgument } from "./arguments.ts";
import type { AqlFunction, FunctionContext } from "./definition.ts";

/** Gives NaN where there is no answer. */
type Statistic = (numbers: readonly number[]) => number;

/** Skips nulls. Any other element that is no number gives null, and the `warning` if there is one. */
function calculate(
  context: FunctionContext,
  array: ValueArray,
  statistic: Statistic,
  warning?: number,
): Value {
  const numbers: number[] = [];
  for (const element of array) {
    if (typeof element === "number") numbers.push(element);
    else if (element !== null)
      return warning ? wrongArgument(context, "only numbers and nulls", element, warning) : null;
  }
  return finiteOrNull(statistic(numbers));
}

function onNumbers(statistic: Statistic, warning?: number): Pick<AqlFunction, "arity" | "run"> {
  return { arity: [1, 1], run: onArray((context, array) => calculate(context, array, statistic, warning)) };
}

function extreme(direction: 1 | -1): AqlFunction["run"] {
  return onArray((context, array) => {
    let best: Value = null;
    for (const element of array) {
      context.tick();
      if (element !== null && (best === null || compareValues(element, best) * direction > 0)) best = element;
    }
    return best;
  });
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** Welford's method, which stays accurate when the mean is large and the spread small. */
function variance(numbers: readonly number[], of: "population" | "sample"): number {
  let mean = 0;
  let squares = 0;
  numbers.forEach((number, i) => {
    const distance = number - mean;
    mean += distance / (i + 1);
    squares += distance * (number - mean);
  });
  const divisor = of === "sample" ? numbers.length - 1 : numbers.length;
  return divisor > 0 ? squares / divisor : NaN;
}

/** Looks numbers up by their rank, which counts from 1. A rank outside gives the nearest end. */
function ranked(numbers: readonly number[]): (rank: number) => number {
  const sorted = Float64Array.from(numbers).sort();
  return (rank) => sorted[Math.min(Math.max(rank, 1), sorted.length) - 1] ?? NaN;
}

function median(numbers: readonly number[]): number {
  const at = ranked(numbers);
  const middle = (numbers.length + 1) / 2;
  return at(Math.floor(middle)) / 2 + at(Math.ceil(middle)) / 2;
}

function percentile(
  context: FunctionContext,
  array: ValueArray,
  percent: Value,
  method: Value = "rank",
): Value {
  if (typeof percent !== "number" || percent < 0 || percent > 100) {
    return wrongArgument(context, "a percentile from 0 to 100", percent);
  }
  if (method !== "rank" && method !== "interpolation") {
    return context.warn(ErrorNum.argumentTypeMismatch, 'expected the method "rank" or "interpolation"');
  }
  const statistic: Statistic = (numbers) => {
    const at = ranked(numbers);
    if (method === "rank") return at(Math.ceil((percent * numbers.length) / 100));
    const rank = (percent * (numbers.length + 1)) / 100;
    const below = Math.floor(rank);
    return at(below) + (rank - below) * (at(below + 1) - at(below));
  };
  return calculate(context, array, statistic, ErrorNum.invalidArithmeticValue);
}

function spread(
  of: "population" | "sample",
  finish: (variance: number) => number,
): Pick<AqlFunction, "arity" | "run"> {
  return onNumbers((numbers) => finish(variance(numbers, of)), ErrorNum.invalidArithmeticValue);
}

/** Numeric functions that reduce an array to one value. */
export const statisticsFunctions: readonly AqlFunction[] = [
  { name: "MIN", arity: [1, 1], run: extreme(-1) },
  { name: "MAX", arity: [1, 1], run: extreme(1) },
  { name: "SUM", ...onNumbers(sum) },
  { name: "PRODUCT", ...onNumbers((numbers) => numbers.reduce((product, number) => product * number, 1)) },
  {
    name: "AVERAGE",
    aliases: ["AVG"],
    ...onNumbers((numbers) => sum(numbers) / numbers.length, ErrorNum.arrayExpected),
  },
  { name: "MEDIAN", ...onNumbers(median, ErrorNum.invalidArithmeticValue) },
  { name: "PERCENTILE", arity: [2, 3], run: onArray(percentile) },
  { name: "VARIANCE_POPULATION", aliases: ["VARIANCE"], ...spread("population", (squared) => squared) },
  { name: "VARIANCE_SAMPLE", ...spread("sample", (squared) => squared) },
  { name: "STDDEV_POPULATION", aliases: ["STDDEV"], ...spread("population", Math.sqrt) },
  { name: "STDDEV_SAMPLE", ...spread("sample", Math.sqrt) },
];
