import type { Value } from "../../../values/value.ts";
import { wrongArgument } from "../arguments.ts";
import type { AqlFunction, FunctionContext } from "../definition.ts";
import { countCodePoints, toCodePoints } from "./code-points.ts";
import { textOf } from "./text-of.ts";

/** The Soundex digit of each letter from A to Z. A vowel (0) parts equal digits; H and W (-) do not. */
const SOUNDEX_DIGITS = "0123012-02245501262301-202";

function soundex(context: FunctionContext, value: Value): string {
  let code = "";
  let previous = "";
  for (const [letter] of textOf(context, value).matchAll(/[A-Za-z]|[^A-Za-z]+/g)) {
    const digit = /^[A-Za-z]/.test(letter)
      ? SOUNDEX_DIGITS.charAt((letter.charCodeAt(0) & 31) - 1)
      : undefined;
    if (code === "") code = digit === undefined ? "" : letter.toUpperCase();
    else if (digit !== undefined && digit > "0" && digit !== previous) code += digit;
    if (code.length === 4) break;
    if (digit !== "-") previous = digit ?? "";
  }
  return code && code.padEnd(4, "0");
}

/** Ticks within rows as well, since one row of a table can be millions of cells long. */
function tickNowAndThen(context: FunctionContext, column: number): void {
  if ((column & 255) === 1) context.tick();
}

/** Counts insertions, deletions, substitutions and, with `transpositions`, swaps of neighbours. */
function editDistance(
  context: FunctionContext,
  first: string,
  second: string,
  transpositions: boolean,
): number {
  context.reserve(4 * first.length + 16 * second.length);
  const [a, b] = [toCodePoints(first), toCodePoints(second)];
  let row = new Uint32Array(b.length + 1).map((_, column) => column);
  let above = new Uint32Array(row.length);
  let twoAbove = new Uint32Array(row.length);
  for (let i = 1; i <= a.length; i++) {
    [twoAbove, above, row] = [above, row, twoAbove];
    row[0] = i;
    for (let j = 1; j <= b.length; j++) {
      tickNowAndThen(context, j);
      const substitution = (above[j - 1] as number) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const best = Math.min((above[j] as number) + 1, (row[j - 1] as number) + 1, substitution);
      const isSwap = transpositions && i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = isSwap ? Math.min(best, (twoAbove[j - 2] as number) + 1) : best;
    }
  }
  return row[b.length] as number;
}

/** `maxTerms` limits the terms that an index considers, so it has no effect on a single string. */
function levenshteinMatch(
  context: FunctionContext,
  value: Value,
  target: Value,
  distance: Value,
  transpositions: Value = true,
  _maxTerms?: Value,
  prefix: Value = "",
): Value {
  if (typeof transpositions !== "boolean")
    return wrongArgument(context, "a boolean for transpositions", transpositions);
  const most = transpositions ? 3 : 4;
  if (typeof distance !== "number" || distance < 0 || Math.trunc(distance) > most) {
    return wrongArgument(context, `a distance from 0 to ${most}`, distance);
  }
  if (typeof prefix !== "string") return wrongArgument(context, "a string as the prefix", prefix);
  const [text, wanted] = [textOf(context, value), textOf(context, target)];
  const rest = text.slice(prefix.length);
  if (!text.startsWith(prefix) || Math.abs(countCodePoints(rest) - countCodePoints(wanted)) > distance)
    return false;
  return editDistance(context, rest, wanted, transpositions) <= distance;
}

function countEqual(a: Uint32Array, aStart: number, b: Uint32Array, bStart: number, length: number): number {
  let equal = 0;
  for (let i = 0; i < length; i++) if (a[aStart + i] === b[bStart + i]) equal++;
  return equal;
}

/**
 * Kondrak's n-gram similarity: the best alignment of the n-grams of both texts, in which a partly equal
 * pair counts only if `isPositional`. ArangoDB calculates in single precision, which shows in the results.
 */
function ngramSimilarity(
  context: FunctionContext,
  input: Uint32Array,
  target: Uint32Array,
  size: number,
  isPositional: boolean,
): number {
  const shorter = Math.min(input.length, target.length);
  const longer = Math.max(input.length, target.length);
  if (shorter < size) {
    const share = longer === 0 ? 1 : countEqual(input, 0, target, 0, shorter) / longer;
    return isPositional ? Math.fround(share) : Math.floor(share);
  }
  const targetCount = target.length - size + 1;
  const row = new Float32Array(targetCount + 1);
  for (let i = 0; i + size <= input.length; i++) {
    let diagonal = 0;
    for (let j = 1; j <= targetCount; j++) {
      context.tick();
      const share = countEqual(input, i, target, j - 1, size) / size;
      const aligned = diagonal + (isPositional ? Math.fround(share) : Math.floor(share));
      diagonal = row[j] as number;
      row[j] = Math.max(row[j - 1] as number, diagonal, aligned);
    }
  }
  return Math.fround((row[targetCount] as number) / (isPositional ? longer - size + 1 : targetCount));
}

function ngramFunction(name: string, isPositional: boolean): AqlFunction {
  function run(context: FunctionContext, input: Value, target: Value, size: Value): Value {
    if (typeof input !== "string") return wrongArgument(context, "a string as the input", input);
    if (typeof target !== "string") return wrongArgument(context, "a string as the target", target);
    if (typeof size !== "number" || size < 1)
      return wrongArgument(context, "an n-gram size of 1 or more", size);
    context.reserve(4 * input.length + 8 * target.length);
    return ngramSimilarity(
      context,
      toCodePoints(input),
      toCodePoints(target),
      Math.trunc(size),
      isPositional,
    );
  }
  return { name, arity: [3, 3], run };
}

export const similarityFunctions: readonly AqlFunction[] = [
  { name: "SOUNDEX", arity: [1, 1], run: soundex },
  {
    name: "LEVENSHTEIN_DISTANCE",
    arity: [2, 2],
    run: (context, first, second) =>
      editDistance(context, textOf(context, first), textOf(context, second), true),
  },
  { name: "LEVENSHTEIN_MATCH", arity: [3, 6], run: levenshteinMatch },
  ngramFunction("NGRAM_SIMILARITY", false),
  ngramFunction("NGRAM_POSITIONAL_SIMILARITY", true),
];
