import { toBool } from "../../values/casts.ts";
import { compareValues } from "../../values/compare.ts";
import { ArangoError, ErrorNum } from "../../values/errors.ts";
import type { Task } from "../../values/task.ts";
import { isArray, isObject, type Value, type ValueArray } from "../../values/value.ts";
import { wrongArgument, wrongArgumentError } from "./arguments.ts";
import { pausing, type AqlFunction, type FunctionContext } from "./definition.ts";

/** Arguments are passed on the JavaScript stack, which is small in a worker. */
const MAX_APPLIED_ARGUMENTS = 10_000;

function firstThat(name: string, accepts: (value: Value) => boolean): AqlFunction {
  return {
    name,
    arity: [1, Infinity],
    run: (_context, ...alternatives) => alternatives.find(accepts) ?? null,
  };
}

function minMatch(context: FunctionContext, ...args: Value[]): Value {
  const needed = args.pop() ?? null;
  if (typeof needed !== "number") return wrongArgument(context, "a number as the last argument", needed);
  return args.filter(toBool).length >= Math.trunc(needed);
}

function inRange(
  context: FunctionContext,
  value: Value,
  low: Value,
  high: Value,
  includeLow: Value,
  includeHigh: Value,
): Value {
  if (typeof includeLow !== "boolean") return wrongArgument(context, "a bool for includeLow", includeLow);
  if (typeof includeHigh !== "boolean") return wrongArgument(context, "a bool for includeHigh", includeHigh);
  const [toLow, toHigh] = [compareValues(value, low), compareValues(value, high)];
  return (includeLow ? toLow >= 0 : toLow > 0) && (includeHigh ? toHigh <= 0 : toHigh < 0);
}

function call(context: FunctionContext, name: Value, ...args: ValueArray): Value {
  if (typeof name !== "string") throw wrongArgumentError("CALL", "the name of a function", name);
  return context.callFunction(name, args);
}

function apply(context: FunctionContext, name: Value, args: Value = []): Value {
  if (typeof name !== "string") throw wrongArgumentError("APPLY", "the name of a function", name);
  if (!isArray(args)) return wrongArgument(context, "the arguments as an array", args);
  if (args.length > MAX_APPLIED_ARGUMENTS) {
    const message = `APPLY() passes at most ${MAX_APPLIED_ARGUMENTS} arguments, but got ${args.length}`;
    throw new ArangoError(ErrorNum.argumentNumberMismatch, message);
  }
  return context.callFunction(name, args);
}

function check(name: string, complain: (context: FunctionContext, message: string) => void): AqlFunction {
  function run(context: FunctionContext, condition: Value, message: Value): Value {
    if (typeof message !== "string") return wrongArgument(context, "the message as a string", message);
    if (!toBool(condition)) complain(context, message);
    return toBool(condition);
  }
  return { name, arity: [2, 2], purity: "volatile", run };
}

function fail(_context: FunctionContext, reason?: Value): never {
  throw new ArangoError(ErrorNum.failCalled, `FAIL(${typeof reason === "string" ? reason : ""}) called`);
}

function* sleep(context: FunctionContext, seconds: Value): Task<Value> {
  if (typeof seconds !== "number" || seconds < 0) return wrongArgument(context, "0 or more seconds", seconds);
  const end = performance.now() + seconds * 1000;
  for (let left; (left = end - performance.now()) > 0; context.tick()) yield left;
  return null;
}

/** Functions that choose between values, call other functions, or steer the query. */
export const controlFunctions: readonly AqlFunction[] = [
  firstThat("NOT_NULL", (value) => value !== null),
  firstThat("FIRST_LIST", isArray),
  firstThat("FIRST_DOCUMENT", isObject),
  { name: "MIN_MATCH", arity: [2, Infinity], run: minMatch },
  { name: "IN_RANGE", arity: [5, 5], run: inRange },
  { name: "CALL", arity: [1, Infinity], purity: "volatile", run: call },
  { name: "APPLY", arity: [1, 2], purity: "volatile", run: apply },
  check("ASSERT", (_context, message) => {
    throw new ArangoError(ErrorNum.userAssert, message);
  }),
  check("WARN", (context, message) => context.warn(ErrorNum.userWarn, message)),
  { name: "FAIL", arity: [0, 1], purity: "volatile", run: fail },
  { name: "SLEEP", arity: [1, 1], purity: "volatile", ...pausing(sleep) },
  { name: "NOOPT", arity: [1, 1], purity: "volatile", run: (_context, value) => value },
  { name: "PASSTHRU", aliases: ["NOEVAL"], arity: [1, 1], run: (_context, value) => value },
];
