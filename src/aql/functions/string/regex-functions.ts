import { toBool } from "../../../values/casts.ts";
import { ErrorNum } from "../../../values/errors.ts";
import { describeValue, type Value } from "../../../values/value.ts";
import type { AqlFunction, FunctionContext } from "../definition.ts";
import { nextIndex } from "./code-points.ts";
import { replaceOccurrences, splitAtOccurrences, type Occurrence } from "./occurrences.ts";
import { compilePattern, type CompiledPattern } from "./regex.ts";
import { readSplitLimit, splitIntoCharacters } from "./replacing.ts";
import { textOf } from "./text-of.ts";

/** Literal texts and the numbers of groups. */
type Template = readonly (string | number)[];

const TEMPLATE_PART = /\\u([\da-fA-F]{4})|\\U(000[\da-fA-F]{5})|\\([^]?)|\$\{(\w+)\}|\$(\d*)|[^\\$]+/gu;

function readPattern(
  context: FunctionContext,
  pattern: Value,
  caseInsensitive: Value = false,
): CompiledPattern | null {
  return (
    compilePattern(textOf(context, pattern), toBool(caseInsensitive)) ??
    context.warn(ErrorNum.invalidRegex, `${describeValue(pattern)} is not a valid regular expression`)
  );
}

function* findMatches(
  text: string,
  pattern: CompiledPattern,
  insertsFor: (groups: readonly string[]) => readonly string[],
): Generator<Occurrence> {
  for (let from = 0; from <= text.length;) {
    const match = pattern.find(text, from);
    if (!match) return;
    const end = match.index + (match.groups[0] as string).length;
    from = end > match.index ? end : nextIndex(text, end);
    // V8 can find an empty match between the halves of a surrogate pair.
    if (end > 0 && nextIndex(text, end - 1) > end) continue;
    yield { start: match.index, end, inserts: insertsFor(match.groups) };
  }
}

/** Reads ICU's `$1`, `${name}` and backslash escapes. Undefined if a `$` names no group. */
function parseTemplate(
  replacement: string,
  { groupCount, groupNumbers }: CompiledPattern,
): Template | undefined {
  const template: (string | number)[] = [];
  for (const [whole, shortHex, longHex, escaped, name, digits] of replacement.matchAll(TEMPLATE_PART)) {
    const hex = shortHex ?? longHex;
    if (digits !== undefined) {
      // Takes as many digits as still name a group; the rest are text.
      let length = digits.length;
      while (length > 0 && Number(digits.slice(0, length)) > groupCount) length--;
      if (length === 0) return undefined;
      template.push(Number(digits.slice(0, length)), digits.slice(length));
    } else if (name !== undefined) {
      const number = groupNumbers.get(name);
      if (number === undefined) return undefined;
      template.push(number);
    } else {
      template.push(hex === undefined ? (escaped ?? whole) : String.fromCodePoint(parseInt(hex, 16)));
    }
  }
  return template;
}

function regexTest(context: FunctionContext, value: Value, search: Value, caseInsensitive?: Value): Value {
  return readPattern(context, search, caseInsensitive)?.test(textOf(context, value)) ?? null;
}

function regexMatches(context: FunctionContext, value: Value, search: Value, caseInsensitive?: Value): Value {
  return readPattern(context, search, caseInsensitive)?.find(textOf(context, value), 0)?.groups ?? null;
}

function regexReplace(
  context: FunctionContext,
  value: Value,
  search: Value,
  replacement: Value,
  caseInsensitive?: Value,
): Value {
  const pattern = readPattern(context, search, caseInsensitive);
  if (!pattern) return null;
  const text = textOf(context, value);
  const template = parseTemplate(textOf(context, replacement), pattern);
  if (!template) {
    if (!pattern.test(text)) return text;
    const problem = `a $ in ${describeValue(replacement)} names no group; put a backslash before a literal $`;
    return context.warn(ErrorNum.invalidRegex, problem);
  }
  const occurrences = findMatches(text, pattern, (groups) =>
    template.map((part) => (typeof part === "string" ? part : (groups[part] ?? ""))),
  );
  return replaceOccurrences(context, text, occurrences, Infinity);
}

function regexSplit(
  context: FunctionContext,
  value: Value,
  search: Value,
  caseInsensitive?: Value,
  limit?: Value,
): Value {
  const most = readSplitLimit(context, limit);
  if (most === null) return null;
  const text = textOf(context, value);
  if (textOf(context, search) === "") return splitIntoCharacters(context, text, most);
  const pattern = readPattern(context, search, caseInsensitive);
  if (!pattern) return null;
  const occurrences = findMatches(text, pattern, (groups) => groups.slice(1));
  return splitAtOccurrences(context, text, occurrences, most);
}

export const regexFunctions: readonly AqlFunction[] = [
  { name: "REGEX_TEST", arity: [2, 3], run: regexTest },
  { name: "REGEX_MATCHES", arity: [2, 3], run: regexMatches },
  { name: "REGEX_REPLACE", arity: [3, 4], run: regexReplace },
  { name: "REGEX_SPLIT", arity: [2, 4], run: regexSplit },
];
