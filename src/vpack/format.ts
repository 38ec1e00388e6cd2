import { ArangoError, ErrorNum } from "../values/errors.ts";

// The first byte of a value gives its type. Where a type spans a range, this is the start of the range.
export const EMPTY_ARRAY = 0x01;
export const UNIFORM_ARRAY = 0x02;
export const INDEXED_ARRAY = 0x06;
export const EMPTY_OBJECT = 0x0a;
export const SORTED_OBJECT = 0x0b;
export const UNSORTED_OBJECT = 0x0f;
export const COMPACT_ARRAY = 0x13;
export const COMPACT_OBJECT = 0x14;
export const ILLEGAL = 0x17;
export const NULL = 0x18;
export const FALSE = 0x19;
export const TRUE = 0x1a;
export const DOUBLE = 0x1b;
export const DATE = 0x1c;
export const MIN_KEY = 0x1e;
export const MAX_KEY = 0x1f;
export const SIGNED = 0x20;
export const UNSIGNED = 0x28;
export const SMALL_INTEGER = 0x30;
export const SHORT_STRING = 0x40;
export const LONG_STRING = 0xbf;
export const BINARY = 0xc0;
export const POSITIVE_DECIMAL = 0xc8;
export const NEGATIVE_DECIMAL = 0xd0;
export const SHORT_TAG = 0xee;
export const LONG_TAG = 0xef;
export const CUSTOM = 0xf0;

export const MAX_SHORT_STRING = 126;

/** Well above what a document may nest, and well below what overflows the call stack. */
export const MAX_DEPTH = 500;

export function checkDepth(depth: number): void {
  if (depth < MAX_DEPTH) return;
  throw new ArangoError(
    ErrorNum.tooMuchNesting,
    `the value nests deeper than ${MAX_DEPTH} levels or contains itself; flatten it`,
  );
}

export function malformed(problem: string, offset: number): ArangoError {
  return new ArangoError(ErrorNum.deserialize, `invalid VelocyPack at byte ${offset}: ${problem}`);
}

export function cutOff(offset: number): ArangoError {
  return malformed("a value is cut off", offset);
}

export function misfit(offset: number): ArangoError {
  return malformed("the members of an array or object do not match its length and count", offset);
}
