import { setAttribute, type MutableObject, type Value, type ValueObject } from "../values/value.ts";
import {
  checkDepth,
  COMPACT_ARRAY,
  COMPACT_OBJECT,
  cutOff,
  DOUBLE,
  EMPTY_ARRAY,
  EMPTY_OBJECT,
  FALSE,
  LONG_STRING,
  malformed,
  misfit,
  NULL,
  SHORT_STRING,
  SIGNED,
  SMALL_INTEGER,
  TRUE,
  UNSIGNED,
} from "./format.ts";
import { readSigned, readUnsigned, readVarint, smallInteger, storedVarintWidth } from "./numbers.ts";
import { readSharedText } from "./shared-text.ts";

/** What integer keys stand for: key `i` is the name at index `i`. */
export type AttributeNames = readonly (string | null)[];

const NO_BYTES = new Uint8Array();
const MAX_GROWN_SIZE = 16;
const MIN_HASH_TABLE_SIZE = 128;

/**
 * V8 turns an object that grows by assignment into a hash table when it gets wide, which `JSON.parse` does
 * only from 128 attributes on. A copy has a shared hidden class again.
 */
export function inFastShape(object: ValueObject, size: number): ValueObject {
  return size > MAX_GROWN_SIZE && size < MIN_HASH_TABLE_SIZE ? { ...object } : object;
}

/** Reads JSON values in the compact form from front to back. The other types are left to a subclass. */
export abstract class Reader {
  protected bytes: Uint8Array = NO_BYTES;
  protected view: DataView = new DataView(NO_BYTES.buffer);
  protected at = 0;
  protected attributeNames: AttributeNames = [];
  /** The elements of all unfinished arrays, so that each is allocated once, at its final size. */
  readonly #elements: Value[] = [null];
  /** Only ever holds numbers, so that V8 stores them unboxed, here and in each slice. */
  readonly #doubles: number[] = [0.5];

  /** Without `bytes`, it lets go of all that it has read. */
  protected open(bytes: Uint8Array = NO_BYTES, at = 0): void {
    this.#elements.length = this.#doubles.length = 1;
    this.#elements[0] = null;
    this.at = at;
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Reads the value at `start`, and moves `at` behind it. */
  protected abstract readOther(start: number, top: number, depth: number): Value;

  /** `top` is the first free place in `#elements`. */
  protected read(top: number, depth: number): Value {
    const bytes = this.bytes;
    const start = this.skip(1);
    const type = bytes[start] as number;
    if (type >= SHORT_STRING && type <= LONG_STRING) return this.#readString(type);
    if (type >= SIGNED && type < SHORT_STRING)
      return this.#readInteger(type) ?? this.readOther(start, top, depth);
    switch (type) {
      case DOUBLE:
        return this.view.getFloat64(this.skip(8), true);
      case COMPACT_OBJECT:
      case COMPACT_ARRAY:
        return this.#readCompact(type, top, depth);
      case NULL:
        return null;
      case FALSE:
        return false;
      case TRUE:
        return true;
      case EMPTY_ARRAY:
        return [];
      case EMPTY_OBJECT:
        return {};
      default:
        return this.readOther(start, top, depth);
    }
  }

  /** `starts` collects where each member starts. */
  protected readElements(count: number, top: number, depth: number, starts?: number[]): Value[] {
    checkDepth(depth);
    const elements = this.#elements;
    let fractions = 0;
    let numbers = 0;
    for (let i = top; i < top + count; i++) {
      starts?.push(this.at);
      if (this.bytes[this.at] === DOUBLE) fractions++;
      const element = (elements[i] = this.read(i, depth + 1));
      if (typeof element === "number") numbers++;
    }
    if (fractions === 0 || numbers < count) return sliceOf(elements, top, count);
    for (let i = 0; i < count; i++) this.#doubles[i] = elements[top + i] as number;
    return this.#doubles.slice(0, count);
  }

  protected readAttributes(count: number, top: number, depth: number, starts?: number[]): ValueObject {
    checkDepth(depth);
    const object: MutableObject = {};
    for (let i = 0; i < count; i++) {
      starts?.push(this.at);
      setAttribute(object, this.readName(), this.read(top, depth + 1));
    }
    return inFastShape(object, count);
  }

  protected readName(): string {
    const start = this.skip(1);
    const type = this.bytes[start] as number;
    if (type >= SHORT_STRING && type <= LONG_STRING) return this.#readString(type);
    const key = type >= UNSIGNED && type < SHORT_STRING ? this.#readInteger(type) : undefined;
    return nameOfKey(key, this.attributeNames, start);
  }

  /** Reads the length of the compact value whose type was just read. Returns where the value ends. */
  protected enterCompact(): number {
    const start = this.at - 1;
    const size = readVarint(this.bytes, this.at, 1);
    if (size > this.bytes.length - start) throw cutOff(start);
    this.at += storedVarintWidth(this.bytes, this.at, 1);
    return start + size;
  }

  protected leaveCompact(end: number): void {
    this.leave(end - storedVarintWidth(this.bytes, end - 1, -1), end);
  }

  protected leave(membersEnd: number, end: number): void {
    if (this.at !== membersEnd) throw misfit(this.at);
    this.at = end;
  }

  /** Steps over `size` bytes, and returns where they start. */
  protected skip(size: number): number {
    const start = this.at;
    if (size > this.bytes.length - start) throw cutOff(start);
    this.at = start + size;
    return start;
  }

  #readString(type: number): string {
    const size = type === LONG_STRING ? readUnsigned(this.bytes, this.skip(8), 8) : type - SHORT_STRING;
    return readSharedText(this.bytes, this.view, this.skip(size), size);
  }

  /** Undefined if a number cannot hold it. */
  #readInteger(type: number): number | undefined {
    if (type >= SMALL_INTEGER) return smallInteger(type);
    if (type === UNSIGNED) return this.bytes[this.skip(1)];
    const width = (type & 7) + 1;
    const at = this.skip(width);
    const value = type < UNSIGNED ? readSigned(this.bytes, at, width) : readUnsigned(this.bytes, at, width);
    return Number.isSafeInteger(value) ? value : undefined;
  }

  #readCompact(type: number, top: number, depth: number): Value {
    const end = this.enterCompact();
    const count = readVarint(this.bytes, end - 1, -1);
    const value =
      type === COMPACT_ARRAY ? this.readElements(count, top, depth) : this.readAttributes(count, top, depth);
    this.leaveCompact(end);
    return value;
  }
}

/** A literal is much quicker than `slice`, and most arrays in documents are short. */
function sliceOf(elements: readonly Value[], start: number, count: number): Value[] {
  const first = elements[start] as Value;
  if (count === 1) return [first];
  if (count === 2) return [first, elements[start + 1] as Value];
  if (count === 3) return [first, elements[start + 1] as Value, elements[start + 2] as Value];
  return elements.slice(start, start + count);
}

export function nameOfKey(key: number | undefined, attributeNames: AttributeNames, at: number): string {
  if (key === undefined || key < 0) throw malformed("a key is neither a string nor an unsigned integer", at);
  const name = attributeNames[key];
  if (typeof name !== "string") throw malformed(`key ${key} is not in the table of attribute names`, at);
  return name;
}
