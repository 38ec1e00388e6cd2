// Finds the extent and the parts of a value without reading its content. Every length is checked here.
import {
  BINARY,
  COMPACT_ARRAY,
  COMPACT_OBJECT,
  CUSTOM,
  cutOff,
  DATE,
  DOUBLE,
  EMPTY_ARRAY,
  EMPTY_OBJECT,
  FALSE,
  ILLEGAL,
  INDEXED_ARRAY,
  LONG_STRING,
  LONG_TAG,
  malformed,
  MAX_KEY,
  MIN_KEY,
  misfit,
  NEGATIVE_DECIMAL,
  NULL,
  POSITIVE_DECIMAL,
  SHORT_STRING,
  SHORT_TAG,
  SIGNED,
  SMALL_INTEGER,
  SORTED_OBJECT,
  TRUE,
  UNIFORM_ARRAY,
  UNSORTED_OBJECT,
} from "./format.ts";
import { readUnsigned, readVarint, storedVarintWidth } from "./numbers.ts";

export type SliceType =
  | "null"
  | "bool"
  | "integer"
  | "double"
  | "decimal"
  | "string"
  | "array"
  | "object"
  | "date"
  | "binary"
  | "minKey"
  | "maxKey"
  | "custom"
  | "illegal";

/** The first and the last type byte of each type. The gaps are reserved, tags, or not for storage. */
const TYPE_RANGES: readonly (readonly [number, number, SliceType])[] = [
  [EMPTY_ARRAY, EMPTY_OBJECT - 1, "array"],
  [EMPTY_OBJECT, COMPACT_ARRAY - 1, "object"],
  [COMPACT_ARRAY, COMPACT_ARRAY, "array"],
  [COMPACT_OBJECT, COMPACT_OBJECT, "object"],
  [ILLEGAL, ILLEGAL, "illegal"],
  [NULL, NULL, "null"],
  [FALSE, TRUE, "bool"],
  [DOUBLE, DOUBLE, "double"],
  [DATE, DATE, "date"],
  [MIN_KEY, MIN_KEY, "minKey"],
  [MAX_KEY, MAX_KEY, "maxKey"],
  [SIGNED, SHORT_STRING - 1, "integer"],
  [SHORT_STRING, LONG_STRING, "string"],
  [BINARY, BINARY + 7, "binary"],
  [POSITIVE_DECIMAL, NEGATIVE_DECIMAL + 7, "decimal"],
  [CUSTOM, 0xff, "custom"],
];

const TYPES = Array.from(
  { length: 256 },
  (_, byte) => TYPE_RANGES.find(([first, last]) => byte >= first && byte <= last)?.[2],
);

/** The size of the header that a writer reserves before it knows how long an array or object will be. */
export const PADDED_HEADER = 9;

export function typeAt(bytes: Uint8Array, at: number): SliceType {
  const byte = bytes[at] as number;
  const type = TYPES[byte];
  if (type === undefined)
    throw malformed(`0x${byte.toString(16).padStart(2, "0")} is not a type that may be stored`, at);
  return type;
}

/** The size of the tag at `at`, or 0 if there is none. */
export function tagSize(bytes: Uint8Array, at: number): number {
  return bytes[at] === SHORT_TAG ? 2 : bytes[at] === LONG_TAG ? 9 : 0;
}

export function skipTags(bytes: Uint8Array, at: number): number {
  while (tagSize(bytes, at) > 0) at += tagSize(bytes, at);
  return at;
}

/** The width of the length field of a string, binary, decimal or custom value; 0 if its type gives the size. */
export function lengthWidth(byte: number): number {
  if (byte >= CUSTOM) return byte < CUSTOM + 4 ? 0 : 1 << Math.floor((byte - CUSTOM - 4) / 3);
  return byte >= LONG_STRING ? (byte & 7) + 1 : 0;
}

/** The width of the length, the count and the offsets of an array or object that is not compact. */
function offsetWidth(byte: number): number {
  return 1 << ((byte - (byte < EMPTY_OBJECT ? UNIFORM_ARRAY : SORTED_OBJECT)) & 3);
}

/** Where the value at `start` ends, which must not be beyond `limit`. */
export function endOf(bytes: Uint8Array, start: number, limit: number): number {
  const at = skipTags(bytes, start);
  if (at >= limit) throw cutOff(start);
  const size = sizeAt(bytes, at);
  // A length field that is itself cut off reads as NaN.
  if (!(at + size <= limit)) throw cutOff(start);
  if (size === 0) throw misfit(at);
  return at + size;
}

function sizeAt(bytes: Uint8Array, at: number): number {
  const byte = bytes[at] as number;
  const type = typeAt(bytes, at);
  if (type === "array" || type === "object") {
    if (byte === EMPTY_ARRAY || byte === EMPTY_OBJECT) return 1;
    return byte >= COMPACT_ARRAY
      ? readVarint(bytes, at + 1, 1)
      : readUnsigned(bytes, at + 1, offsetWidth(byte));
  }
  const width = lengthWidth(byte);
  if (width > 0) return 1 + width + (type === "decimal" ? 4 : 0) + readUnsigned(bytes, at + 1, width);
  if (type === "string") return 1 + byte - SHORT_STRING;
  if (type === "custom") return 1 + (1 << (byte - CUSTOM));
  if (type === "integer" && byte < SMALL_INTEGER) return 2 + (byte & 7);
  return type === "double" || type === "date" ? 9 : 1;
}

/** The parts of an array or object. */
export class Layout {
  readonly #bytes: Uint8Array;
  readonly #start: number;
  readonly isObject: boolean;
  /** Whether the index table is in the order of the attribute names. */
  readonly isSorted: boolean;
  readonly count: number;
  readonly membersStart: number;
  /** This is also where the index table starts. */
  readonly membersEnd: number;
  /** The width of an index table entry, or 0 without a table. */
  readonly #indexWidth: number = 0;
  /** The size of each member, or 0 if they may differ. */
  readonly #memberSize: number = 0;

  constructor(bytes: Uint8Array, start: number, end: number) {
    const byte = bytes[start] as number;
    this.#bytes = bytes;
    this.#start = start;
    this.isObject = TYPES[byte] === "object";
    this.isSorted = byte >= SORTED_OBJECT && byte < UNSORTED_OBJECT;
    const width = offsetWidth(byte);
    if (byte === EMPTY_ARRAY || byte === EMPTY_OBJECT) {
      this.count = 0;
      this.membersStart = this.membersEnd = end;
    } else if (byte >= COMPACT_ARRAY) {
      this.count = readVarint(bytes, end - 1, -1);
      this.membersStart = start + 1 + storedVarintWidth(bytes, start + 1, 1);
      this.membersEnd = end - storedVarintWidth(bytes, end - 1, -1);
    } else if (byte < INDEXED_ARRAY) {
      this.membersStart = this.#skipPadding(start + 1 + width);
      this.membersEnd = end;
      this.#memberSize = endOf(bytes, this.membersStart, end) - this.membersStart;
      this.count = (end - this.membersStart) / this.#memberSize;
    } else {
      const indexEnd = width === 8 ? end - 8 : end;
      this.count = readUnsigned(bytes, width === 8 ? indexEnd : start + 1 + width, width);
      this.membersStart = this.#skipPadding(start + Math.min(1 + 2 * width, PADDED_HEADER));
      this.membersEnd = indexEnd - this.count * width;
      this.#indexWidth = width;
    }
    if (!Number.isInteger(this.count) || this.count > this.membersEnd - this.membersStart)
      throw misfit(start);
  }

  /** Where member `index` starts. For an object, `index` is a position in its index table, if it has one. */
  startOf(index: number): number {
    if (this.#memberSize > 0) return this.membersStart + index * this.#memberSize;
    if (this.#indexWidth === 0) {
      let at = this.membersStart;
      for (let i = 0; i < index; i++) at = this.#skipMember(at);
      return at;
    }
    const entryAt = this.membersEnd + index * this.#indexWidth;
    const at = this.#start + readUnsigned(this.#bytes, entryAt, this.#indexWidth);
    if (at < this.membersStart || at >= this.membersEnd)
      throw malformed("an offset leaves its array or object", entryAt);
    return at;
  }

  /**
   * Where each member starts, in stored order. This steps from one member to the next instead of following
   * the index table, whose entries could overlap and so make a few bytes stand for billions of values.
   */
  starts(): number[] {
    const starts: number[] = [];
    let at = this.membersStart;
    for (; at < this.membersEnd; at = this.#skipMember(at)) starts.push(at);
    if (starts.length !== this.count) throw misfit(this.#start);
    this.checkIndex(starts);
    return starts;
  }

  /** Checks that direct access finds each of the members that start at `starts` once. */
  checkIndex(starts: readonly number[]): void {
    if (this.#indexWidth === 0 && this.#memberSize === 0) return;
    const unseen = this.isObject ? starts.slice() : undefined;
    for (let i = 0; i < this.count; i++) {
      const at = this.startOf(i);
      const found = unseen ? bisect(starts, at) : i;
      if ((unseen ?? starts)[found] !== at)
        throw malformed("an offset does not lead to its member", this.#start);
      if (unseen) unseen[found] = -1;
    }
  }

  #skipMember(at: number): number {
    const next = endOf(this.#bytes, at, this.membersEnd);
    return this.isObject ? endOf(this.#bytes, next, this.membersEnd) : next;
  }

  #skipPadding(at: number): number {
    if (this.#bytes[at] !== 0) return at;
    const end = this.#start + PADDED_HEADER;
    for (let i = at; i < end; i++) if (this.#bytes[i] !== 0) throw malformed("padding is incomplete", i);
    return end;
  }
}

/** The first position in `sorted` that does not hold less than `sought`. */
function bisect(sorted: readonly number[], sought: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] as number) < sought) low = middle + 1;
    else high = middle;
  }
  return low;
}
