import { toBool, toInteger } from "../../../values/casts.ts";
import { isArray, type Value } from "../../../values/value.ts";
import { wrongArgument } from "../arguments.ts";
import type { AqlFunction, FunctionContext } from "../definition.ts";
import { countCodePoints, moveIndex } from "./code-points.ts";
import { matchesLike } from "./like.ts";
import { textOf } from "./text-of.ts";

/** Unlike in JavaScript, the empty string is contained in nothing. */
function contains(context: FunctionContext, value: Value, search: Value, returnIndex: Value = false): Value {
  const text = textOf(context, value);
  const needle = textOf(context, search);
  const index = needle === "" ? -1 : text.indexOf(needle);
  if (!toBool(returnIndex)) return index >= 0;
  return index < 0 ? -1 : countCodePoints(text.slice(0, index));
}

/** Searches the characters from `start` to `end`, both included. */
function findFunction(name: string, direction: "indexOf" | "lastIndexOf"): AqlFunction {
  function run(
    context: FunctionContext,
    value: Value,
    search: Value,
    start: Value = 0,
    end: Value = null,
  ): number {
    const [text, needle] = [textOf(context, value), textOf(context, search)];
    const first = toInteger(start);
    const last = end === null ? Infinity : toInteger(end);
    if (first < 0 || last < first) return -1;
    if (needle === "") {
      if (direction === "indexOf") return first;
      return end === null ? countCodePoints(text) : last + 1;
    }
    const range = text.slice(moveIndex(text, 0, first), moveIndex(text, 0, last + 1));
    const index = range[direction](needle);
    return index < 0 ? -1 : first + countCodePoints(range.slice(0, index));
  }
  return { name, arity: [2, 4], run };
}

function startsWith(context: FunctionContext, text: Value, prefixes: Value, minMatchCount: Value = 1): Value {
  if (typeof text !== "string") return wrongArgument(context, "a string to test", text);
  if (typeof prefixes === "string") return text.startsWith(prefixes);
  if (!isArray(prefixes) || !prefixes.every((prefix) => typeof prefix === "string")) {
    return wrongArgument(context, "a prefix or an array of prefixes", prefixes);
  }
  if (typeof minMatchCount !== "number" || minMatchCount < 0) {
    return wrongArgument(context, "a minMatchCount of 0 or more", minMatchCount);
  }
  return prefixes.filter((prefix) => text.startsWith(prefix)).length >= Math.trunc(minMatchCount);
}

export const searchingFunctions: readonly AqlFunction[] = [
  { name: "CONTAINS", arity: [2, 3], run: contains },
  findFunction("FIND_FIRST", "indexOf"),
  findFunction("FIND_LAST", "lastIndexOf"),
  { name: "STARTS_WITH", arity: [2, 3], run: startsWith },
  {
    name: "LIKE",
    arity: [2, 3],
    run: (context, text, pattern, caseInsensitive = false) =>
      matchesLike(textOf(context, text), textOf(context, pattern), toBool(caseInsensitive), context),
  },
];
