import type { FunctionContext } from "../definition.ts";
import { countCodePoints, moveIndex, nextIndex } from "./code-points.ts";
import { memoize } from "./memoize.ts";

/** What stands between two `%`: literal texts, with one arbitrary character between each two. */
type Segment = readonly string[];
type Clock = Pick<FunctionContext, "tick">;
type Matcher = (text: string, clock?: Clock) => boolean;

const NON_ASCII = /[^\0-\x7f]/;

/** Gives all cases of a letter one form, and keeps the number of characters so that `_` still counts. */
function foldCase(text: string): string {
  if (!NON_ASCII.test(text)) return text.toLowerCase();
  return text.replace(/\p{Changes_When_Casemapped}/gu, (letter) => {
    const upper = letter.toUpperCase();
    const folded = (upper.length === letter.length && letter !== "ı" ? upper : letter).toLowerCase();
    return folded.length === letter.length ? folded : letter;
  });
}

function parseSegments(pattern: string): Segment[] {
  const segments: Segment[] = [];
  let literals: string[] = [];
  let literal = "";
  for (let i = 0; i < pattern.length; i++) {
    const character = pattern.charAt(i);
    if (character === "%" || character === "_") {
      literals.push(literal);
      literal = "";
      if (character === "_") continue;
      segments.push(literals);
      literals = [];
    } else if (character === "\\" && "%_\\".includes(pattern.charAt(i + 1))) {
      literal += pattern.charAt(++i);
    } else {
      literal += character;
    }
  }
  segments.push([...literals, literal]);
  return segments;
}

/** Where the segment ends if it starts exactly at `start`, or -1. */
function matchAt(text: string, segment: Segment, start: number): number {
  let index = start;
  for (let i = 0; i < segment.length; i++) {
    if (i > 0) {
      if (index >= text.length) return -1;
      index = nextIndex(text, index);
    }
    const literal = segment[i] as string;
    if (!text.startsWith(literal, index)) return -1;
    index += literal.length;
  }
  return index;
}

/** Where the first occurrence of the segment at or after `from` ends, or -1. */
function matchFrom(text: string, segment: Segment, from: number, clock?: Clock): number {
  const lead = segment[0] as string;
  for (let start = from; start <= text.length; start = nextIndex(text, start)) {
    start = text.indexOf(lead, start);
    if (start < 0) break;
    const end = segment.length === 1 ? start + lead.length : matchAt(text, segment, start);
    if (end >= 0) return end;
    clock?.tick();
  }
  return -1;
}

/** The earliest place for each inner segment is always the best one, so nothing is ever tried again. */
function compileLike(pattern: string): Matcher {
  const [head = [], ...inner] = parseSegments(pattern);
  const tail = inner.pop();
  if (tail === undefined) return (text: string): boolean => matchAt(text, head, 0) === text.length;
  const tailLength = countCodePoints(tail.join("_"));
  const isOpenAtStart = pattern.startsWith("%");
  return (text: string, clock?: Clock): boolean => {
    let index = isOpenAtStart ? 0 : matchAt(text, head, 0);
    for (let i = 0; i < inner.length && index >= 0; i++)
      index = matchFrom(text, inner[i] as Segment, index, clock);
    if (index < 0 || tailLength === 0) return index >= 0;
    const tailStart = moveIndex(text, text.length, -tailLength);
    return tailStart >= index && matchAt(text, tail, tailStart) === text.length;
  };
}

const exactMatcher = memoize(256, compileLike);
const foldedMatcher = memoize(256, (pattern: string): Matcher => compileLike(foldCase(pattern)));

/** Whether all of `text` fits a pattern of `%` (any characters) and `_` (one character). */
export function matchesLike(text: string, pattern: string, caseInsensitive: boolean, clock?: Clock): boolean {
  return caseInsensitive ? foldedMatcher(pattern)(foldCase(text), clock) : exactMatcher(pattern)(text, clock);
}
