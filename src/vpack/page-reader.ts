import { isArray, type Value, type ValueObject } from "../values/value.ts";
import {
  checkDepth,
  COMPACT_ARRAY,
  COMPACT_OBJECT,
  DOUBLE,
  EMPTY_ARRAY,
  EMPTY_OBJECT,
  FALSE,
  LONG_STRING,
  malformed,
  NULL,
  SHORT_STRING,
  SIGNED,
  SMALL_INTEGER,
  TRUE,
  UNSIGNED,
} from "./format.ts";
import { readSigned, readUnsigned, readVarint, varintWidth } from "./numbers.ts";
import { Shape } from "./shapes.ts";
import { readSharedText } from "./text.ts";

/** The values of a page that `PageWriter` wrote. */
export function readPage(bytes: Uint8Array): Value[] {
  return new PageReader(bytes).readAll();
}

/** The engine's own copy of a name, which compares and looks up by address. */
function internName(name: string): string {
  return Object.keys({ [name]: null })[0] as string;
}

class PageReader {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  #at = 0;
  #table: readonly string[] = [];
  // The members of all unfinished arrays and objects, so that each is allocated once, at its final size.
  readonly #names: string[] = [""];
  readonly #values: Value[] = [null];

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  readAll(): Value[] {
    if (this.#bytes[this.#at++] !== COMPACT_ARRAY) throw malformed("this is not a page", 0);
    const end = this.#enter();
    if (end !== this.#bytes.length) throw malformed("bytes follow the page", end);
    const count = readVarint(this.#bytes, end - 1, -1);
    const table = this.#read(0, 0);
    if (!isArray(table) || !table.every((name) => typeof name === "string")) {
      throw malformed("the page has no table of attribute names", 0);
    }
    this.#table = table.map(internName);
    const values: Value[] = [];
    for (let i = 1; i < count; i++) values.push(this.#read(0, 0));
    this.#leave(end, count);
    return values;
  }

  /** `top` is the first free place in `#names` and `#values`. */
  #read(top: number, depth: number): Value {
    const bytes = this.#bytes;
    const type = bytes[this.#skip(1)] as number;
    if (type >= SHORT_STRING && type <= LONG_STRING) {
      const size = type === LONG_STRING ? readUnsigned(bytes, this.#skip(8), 8) : type - SHORT_STRING;
      return readSharedText(bytes, this.#skip(size), this.#at);
    }
    if (type >= SIGNED && type < SHORT_STRING) return this.#readInteger(type);
    switch (type) {
      case DOUBLE:
        return this.#view.getFloat64(this.#skip(8), true);
      case COMPACT_OBJECT:
        return this.#readObject(top, depth);
      case COMPACT_ARRAY:
        return this.#readArray(top, depth);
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
        throw malformed(`a page cannot hold type 0x${type.toString(16)}`, this.#at - 1);
    }
  }

  #readInteger(type: number): number {
    if (type >= SMALL_INTEGER) return type - SMALL_INTEGER - (type > SMALL_INTEGER + 9 ? 16 : 0);
    if (type === UNSIGNED) return this.#bytes[this.#skip(1)] as number;
    const width = (type & 7) + 1;
    const at = this.#skip(width);
    return type < UNSIGNED ? readSigned(this.#bytes, at, width) : readUnsigned(this.#bytes, at, width);
  }

  #readArray(top: number, depth: number): Value[] {
    checkDepth(depth);
    const end = this.#enter();
    const count = readVarint(this.#bytes, end - 1, -1);
    for (let i = top; i < top + count; i++) this.#values[i] = this.#read(i, depth + 1);
    this.#leave(end, count);
    return this.#values.slice(top, top + count);
  }

  #readObject(top: number, depth: number): ValueObject {
    checkDepth(depth);
    const end = this.#enter();
    const count = readVarint(this.#bytes, end - 1, -1);
    let shape = Shape.empty;
    for (let i = top; i < top + count; i++) {
      const name = this.#readName();
      shape = shape.followedBy(name);
      this.#values[i] = this.#read(i, depth + 1);
      this.#names[i] = name;
    }
    this.#leave(end, count);
    return shape.create(this.#names, this.#values, top, top + count);
  }

  #readName(): string {
    const at = this.#skip(1);
    const type = this.#bytes[at] as number;
    const name = type >= UNSIGNED && type < SHORT_STRING ? this.#table[this.#readInteger(type)] : undefined;
    if (name === undefined) throw malformed("a key is not in the page's table of attribute names", at);
    return name;
  }

  /** Reads the length of the compact value whose type was just read. Returns where the value ends. */
  #enter(): number {
    const start = this.#at - 1;
    const size = readVarint(this.#bytes, this.#at, 1);
    if (size > this.#bytes.length - start) throw malformed("the page is cut off", start);
    this.#at += varintWidth(size);
    return start + size;
  }

  #leave(end: number, count: number): void {
    if (this.#at + varintWidth(count) !== end)
      throw malformed("the members do not fill their array or object", this.#at);
    this.#at = end;
  }

  /** Steps over `size` bytes, and returns where they start. */
  #skip(size: number): number {
    const start = this.#at;
    if (size > this.#bytes.length - start) throw malformed("the page is cut off", start);
    this.#at = start + size;
    return start;
  }
}
