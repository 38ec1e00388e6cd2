import { toInteger } from "../../../values/casts.ts";
import { ErrorNum } from "../../../values/errors.ts";
import type { Value } from "../../../values/value.ts";
import { wrongArgument } from "../arguments.ts";
import type { AqlFunction, FunctionContext } from "../definition.ts";
import { countCodePoints, moveIndex, nextIndex } from "./code-points.ts";
import { fromUtf8, toUtf8 } from "./encoding.ts";
import { textOf } from "./text-of.ts";

const WHITESPACE = "\r\n \t";

function substring(context: FunctionContext, value: Value, offset: Value, length?: Value): string {
  const text = textOf(context, value);
  const distance = toInteger(offset);
  const start = moveIndex(text, distance < 0 ? text.length : 0, distance);
  return text.slice(start, length === undefined ? text.length : moveIndex(text, start, toInteger(length)));
}

function right(context: FunctionContext, value: Value, length: Value): string {
  const text = textOf(context, value);
  return text.slice(moveIndex(text, text.length, -toInteger(length)));
}

function substringBytes(
  context: FunctionContext,
  text: Value,
  offset: Value,
  length?: Value,
  before: Value = 0,
  after: Value = before,
): Value {
  if (typeof text !== "string") return wrongArgument(context, "a string", text, ErrorNum.badParameter);
  const bytes = toUtf8(text);
  const distance = toInteger(offset);
  const start = distance < 0 ? Math.max(0, bytes.length + distance) : distance;
  const end = Math.min(bytes.length, length === undefined ? Infinity : start + toInteger(length));
  if (start >= end) return "";
  const splitAt = [start, end].find((index) => ((bytes[index] ?? 0) & 0xc0) === 0x80);
  if (splitAt !== undefined) {
    return context.warn(ErrorNum.badParameter, `byte ${splitAt} is in the middle of a character`);
  }
  const widen = (byteIndex: number, characters: number): number =>
    moveIndex(text, fromUtf8(bytes.subarray(0, byteIndex)).length, characters);
  return text.slice(widen(start, -Math.max(0, toInteger(before))), widen(end, Math.max(0, toInteger(after))));
}

/** Searching a long list for every character would take quadratic time. */
function memberTest(characters: string): (character: string) => boolean {
  if (characters.length <= 64) return (character) => characters.includes(character);
  const members = new Set(characters);
  return (character) => members.has(character);
}

function trimStart(text: string, characters: string): string {
  const isStripped = memberTest(characters);
  let start = 0;
  while (start < text.length) {
    const next = nextIndex(text, start);
    if (!isStripped(text.slice(start, next))) break;
    start = next;
  }
  return text.slice(start);
}

function trimEnd(text: string, characters: string): string {
  const isStripped = memberTest(characters);
  let end = text.length;
  while (end > 0) {
    const previous = moveIndex(text, end, -1);
    if (!isStripped(text.slice(previous, end))) break;
    end = previous;
  }
  return text.slice(0, end);
}

/** `how` is the characters to strip, or 1 for the start only, or 2 for the end only. */
function trim(context: FunctionContext, value: Value, how: Value = 0): string {
  const characters = typeof how === "string" ? how : WHITESPACE;
  const side = typeof how === "number" ? Math.trunc(how) : 0;
  const text = side === 2 ? textOf(context, value) : trimStart(textOf(context, value), characters);
  return side === 1 ? text : trimEnd(text, characters);
}

export const slicingFunctions: readonly AqlFunction[] = [
  { name: "CHAR_LENGTH", arity: [1, 1], run: (context, value) => countCodePoints(textOf(context, value)) },
  { name: "SUBSTRING", arity: [2, 3], run: substring },
  { name: "SUBSTRING_BYTES", arity: [2, 5], run: substringBytes },
  { name: "LEFT", arity: [2, 2], run: (context, value, length) => substring(context, value, 0, length) },
  { name: "RIGHT", arity: [2, 2], run: right },
  { name: "TRIM", arity: [1, 2], run: trim },
  {
    name: "LTRIM",
    arity: [1, 2],
    run: (context, value, characters = WHITESPACE) =>
      trimStart(textOf(context, value), textOf(context, characters)),
  },
  {
    name: "RTRIM",
    arity: [1, 2],
    run: (context, value, characters = WHITESPACE) =>
      trimEnd(textOf(context, value), textOf(context, characters)),
  },
];
