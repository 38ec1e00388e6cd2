import { finiteOrNull } from "../../values/casts.ts";
import { ErrorNum } from "../../values/errors.ts";
import { isArray, type Value } from "../../values/value.ts";
import type { AqlFunction, FunctionContext } from "./definition.ts";

type Vector = readonly number[];

function isVector(value: Value): value is Vector {
  return isArray(value) && value.every((element) => typeof element === "number");
}

/** `curve` gives the score at a distance beyond the offset; at `scale` that is `decay`. */
function decayFunction(
  name: string,
  curve: (distance: number, scale: number, decay: number) => number,
): AqlFunction {
  function run(context: FunctionContext, value: Value, ...parameters: Value[]): Value {
    if (!isVector(parameters) || !(typeof value === "number" || isVector(value))) {
      const message = "expected a number or an array of numbers, and then four numbers";
      return context.warn(ErrorNum.argumentTypeMismatch, message);
    }
    const [origin = 0, scale = 0, offset = 0, decay = 0]: Vector = parameters;
    if (scale <= 0 || offset < 0 || decay <= 0 || decay >= 1) {
      return context.warn(ErrorNum.numberOutOfRange, "expected scale > 0, offset >= 0 and 0 < decay < 1");
    }
    const score = (number: number): Value =>
      finiteOrNull(curve(Math.max(0, Math.abs(number - origin) - offset), scale, decay));
    return typeof value === "number" ? score(value) : value.map(score);
  }
  return { name, arity: [5, 5], run };
}

/** Either argument may be a matrix, whose rows are each measured against the other. */
function vectorFunction(name: string, measure: (x: Vector, y: Vector) => number): AqlFunction {
  function run(context: FunctionContext, x: Value, y: Value): Value {
    const [other, vector] = isVector(y) ? [x, y] : [y, x];
    const isMatrix = isArray(other) && isArray(other[0]);
    const results: number[] = [];
    for (const row of isMatrix ? other : [other]) {
      context.tick();
      if (!isVector(row) || !isVector(vector) || row.length !== vector.length || row.length === 0) {
        const message = "expected two arrays of equally many numbers, or one such array and an array of them";
        return context.warn(ErrorNum.argumentTypeMismatch, message);
      }
      const result = finiteOrNull(measure(row, vector));
      if (result === null)
        return context.warn(ErrorNum.invalidArithmeticValue, "these vectors have no finite result");
      results.push(result);
    }
    return isMatrix ? results : (results[0] ?? null);
  }
  return { name, arity: [2, 2], run };
}

function sumOfPairs(x: Vector, y: Vector, term: (a: number, b: number) => number): number {
  return x.reduce((total, a, i) => total + term(a, y[i] ?? 0), 0);
}

function dotProduct(x: Vector, y: Vector): number {
  return sumOfPairs(x, y, (a, b) => a * b);
}

/** Numeric functions that say how close numbers or vectors are. */
export const scoringFunctions: readonly AqlFunction[] = [
  decayFunction("DECAY_GAUSS", (distance, scale, decay) =>
    Math.exp(Math.log(decay) * (distance / scale) ** 2),
  ),
  decayFunction("DECAY_EXP", (distance, scale, decay) => Math.exp((Math.log(decay) / scale) * distance)),
  decayFunction("DECAY_LINEAR", (distance, scale, decay) => {
    const reach = scale / (1 - decay);
    return Math.max(0, (reach - distance) / reach);
  }),
  vectorFunction(
    "COSINE_SIMILARITY",
    (x, y) => dotProduct(x, y) / (Math.sqrt(dotProduct(x, x)) * Math.sqrt(dotProduct(y, y))),
  ),
  vectorFunction("L1_DISTANCE", (x, y) => sumOfPairs(x, y, (a, b) => Math.abs(a - b))),
  vectorFunction("L2_DISTANCE", (x, y) => Math.sqrt(sumOfPairs(x, y, (a, b) => (a - b) ** 2))),
];
