import { finiteOrNull } from "../../values/casts.ts";
import { isArray, isObject, type Value } from "../../values/value.ts";
import { wrongArgument } from "./arguments.ts";
import type { AqlFunction, FunctionContext } from "./definition.ts";

/** Lets every bit of a 32-bit number affect every other. */
function scramble(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}

/** 51 bits from two 32-bit lanes, fed with a text that tells every two different values apart. */
function hash(context: FunctionContext, root: Value): number {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  function feed(text: string): void {
    for (let i = 0; i < text.length; i++) {
      low = scramble(low ^ text.charCodeAt(i));
      high = scramble(high + low);
    }
  }
  function visit(value: Value): void {
    context.tick();
    if (isArray(value)) {
      feed(`[${value.length},`);
      value.forEach(visit);
    } else if (isObject(value)) {
      const names = Object.keys(value).sort();
      feed(`{${JSON.stringify(names)}`);
      for (const name of names) visit(value[name] ?? null);
    } else {
      feed(`${JSON.stringify(value)},`);
    }
  }
  visit(root);
  return (low >>> 13) * 2 ** 32 + high;
}

function minhashCount(context: FunctionContext, error: Value): Value {
  if (typeof error !== "number" || error < 0 || error >= 1) {
    return wrongArgument(context, "an error of at least 0 and below 1", error);
  }
  return finiteOrNull(Math.ceil(1 / (error * error)));
}

function minhashError(context: FunctionContext, count: Value): Value {
  if (typeof count !== "number" || count < 1) return wrongArgument(context, "1 or more hashes", count);
  return 1 / Math.sqrt(Math.trunc(count));
}

export const hashFunctions: readonly AqlFunction[] = [
  { name: "HASH", arity: [1, 1], run: hash },
  { name: "MINHASH_COUNT", arity: [1, 1], run: minhashCount },
  { name: "MINHASH_ERROR", arity: [1, 1], run: minhashError },
];
