import { toInteger } from "../../../values/casts.ts";
import { ErrorNum } from "../../../values/errors.ts";
import { isArray, isObject, type Value } from "../../../values/value.ts";
import { wrongArgument } from "../arguments.ts";
import type { AqlFunction, FunctionContext } from "../definition.ts";
import { reservePieces } from "./reserve.ts";
import { moveIndex } from "./code-points.ts";
import { replaceOccurrences, splitAtOccurrences, type Occurrence } from "./occurrences.ts";
import { textOf } from "./text-of.ts";

/** From left to right and without overlap. Of two needles at one place, the one listed first wins. */
function* findNeedles(
  context: FunctionContext,
  text: string,
  needles: readonly string[],
  insertsFor: (needleIndex: number) => readonly string[],
): Generator<Occurrence> {
  // Each needle's next place is kept until it is passed, so that none scans the text twice.
  const places = needles.map((needle): number => (needle === "" ? Infinity : -1));
  for (let from = 0; ;) {
    let winner = 0;
    let start = Infinity;
    for (let i = 0; i < needles.length; i++) {
      let place = places[i] as number;
      if (place < from) {
        context.tick();
        const found = text.indexOf(needles[i] as string, from);
        place = places[i] = found < 0 ? Infinity : found;
      }
      if (place < start) [winner, start] = [i, place];
    }
    if (start === Infinity) return;
    from = start + (needles[winner] as string).length;
    yield { start, end: from, inserts: insertsFor(winner) };
  }
}

function isString(value: Value): value is string {
  return typeof value === "string";
}

function substitute(
  context: FunctionContext,
  value: Value,
  search: Value,
  third?: Value,
  fourth?: Value,
): Value {
  if (isObject(search)) {
    if (fourth === undefined)
      return substitute(context, value, Object.keys(search), Object.values(search), third);
    return context.warn(
      ErrorNum.argumentNumberMismatch,
      "takes at most 3 arguments if the second is a mapping",
    );
  }
  const needles = isArray(search) ? search : [search];
  if (!needles.every(isString)) return wrongArgument(context, "strings to search for", search);
  const replacements = isArray(third) ? third : needles.map(() => third ?? null);
  if (!replacements.every((replacement) => replacement === null || isString(replacement))) {
    return wrongArgument(context, "strings or null as replacements", third ?? null);
  }
  const text = textOf(context, value);
  const limit = fourth === undefined ? -1 : toInteger(fourth);
  const occurrences = findNeedles(context, text, needles, (i) => [replacements[i] ?? ""]);
  return replaceOccurrences(context, text, occurrences, limit < 0 ? Infinity : limit);
}

/** The most pieces that a split may give, or null if the function has to return null. */
export function readSplitLimit(context: FunctionContext, limit: Value = Infinity): number | null {
  if (typeof limit !== "number") return wrongArgument(context, "a number as the limit", limit);
  return limit <= -1 ? null : Math.trunc(limit);
}

export function splitIntoCharacters(context: FunctionContext, text: string, limit: number): string[] {
  const wanted = text.slice(0, moveIndex(text, 0, limit));
  reservePieces(context, wanted.length);
  return Array.from(wanted);
}

function split(context: FunctionContext, value: Value, separator: Value = null, limit?: Value): Value {
  const most = readSplitLimit(context, limit);
  if (most === null) return null;
  if (isObject(separator)) return wrongArgument(context, "a separator or an array of separators", separator);
  const text = textOf(context, value);
  if (separator === null) return [text].slice(0, most);
  const needles = isArray(separator)
    ? separator.map((each) => textOf(context, each))
    : [textOf(context, separator)];
  if (needles.includes("")) return splitIntoCharacters(context, text, most);
  if (needles.length === 1 && text.length < 65_536) {
    return text.split(needles[0] as string, Math.min(most, text.length + 1));
  }
  const occurrences = findNeedles(context, text, needles, () => []);
  return splitAtOccurrences(context, text, occurrences, most);
}

export const replacingFunctions: readonly AqlFunction[] = [
  { name: "SUBSTITUTE", arity: [2, 4], run: substitute },
  { name: "SPLIT", arity: [1, 3], run: split },
];
