import { isArray, type Value, type ValueArray, type ValueObject } from "../values/value.ts";
import {
  checkDepth,
  COMPACT_ARRAY,
  COMPACT_OBJECT,
  DOUBLE,
  EMPTY_ARRAY,
  EMPTY_OBJECT,
  FALSE,
  MAX_DEPTH,
  MAX_SHORT_STRING,
  NULL,
  SHORT_STRING,
  SMALL_INTEGER,
  TRUE,
  UNSIGNED,
} from "./format.ts";
import { compactLengthWidth, varintWidth, writeVarint } from "./numbers.ts";
import { Output } from "./output.ts";

/** A buffer that one huge value has grown beyond this is not kept for the next page. */
const MAX_KEPT_BUFFER = 1 << 20;
const USUAL_FRAMING = 10;

interface Name {
  readonly text: string;
  readonly index: number;
  /** The name that was written after this one last time. Guessing it saves a hash lookup. */
  next: Name | undefined;
}

/** Collects values into a page that `readPage` reads. */
export class PageWriter {
  readonly #blank: string | undefined;
  readonly #names = new Map<string, Name>();
  /** The header size that the last value at each depth needed. A right guess saves moving the members. */
  readonly #headerSizes = Array<number>(MAX_DEPTH).fill(2);
  #output = new Output();
  #lastName: Name | undefined;
  #nameBytes = 0;
  #count = 0;

  /** `blank` names a top-level attribute that is stored as null, because the reader can derive it. */
  constructor(options: { readonly blank?: string } = {}) {
    this.#blank = options.blank;
  }

  /** A close estimate of the size of the finished page. */
  get byteLength(): number {
    return USUAL_FRAMING + this.#nameBytes + this.#output.length;
  }

  get count(): number {
    return this.#count;
  }

  add(value: Value): void {
    const start = this.#output.length;
    try {
      this.#output.length = this.#write(value, start, 0);
    } catch (error) {
      this.#output.length = start;
      throw error;
    }
    this.#count++;
  }

  /** Starts an empty page and lends out the finished one, until the next call: new buffers are costly. */
  finish(): Uint8Array<ArrayBuffer> {
    const output = this.#output;
    const valuesSize = output.length;
    output.length = this.#writeArray([...this.#names.keys()], valuesSize, 0);
    const namesSize = output.length - valuesSize;
    const count = 1 + this.#count;
    const otherBytes = 1 + output.length + varintWidth(count);
    const headerSize = 1 + compactLengthWidth(otherBytes);
    const size = otherBytes + headerSize - 1;
    // The names were written last, and move to the front by way of the room behind the page.
    output.reserve(size - valuesSize);
    const { bytes } = output;
    bytes.copyWithin(size, valuesSize, output.length);
    bytes.copyWithin(headerSize + namesSize, 0, valuesSize);
    bytes.copyWithin(headerSize, size, size + namesSize);
    bytes[0] = COMPACT_ARRAY;
    writeVarint(bytes, 1, 1, size);
    writeVarint(bytes, size - 1, -1, count);

    this.clear();
    return bytes.subarray(0, size);
  }

  /** Drops the values that were added. */
  clear(): void {
    if (this.#output.bytes.length > MAX_KEPT_BUFFER) this.#output = new Output();
    this.#output.length = this.#nameBytes = this.#count = 0;
    this.#names.clear();
    this.#lastName = undefined;
  }

  // These pass the position along, where `Output` keeps it in a field, and write the commonest forms themselves.
  // That takes half the time. Each returns the end of what it wrote.

  #write(value: Value, at: number, depth: number): number {
    if (typeof value === "string") return this.#writeString(value, at);
    if (typeof value === "number") return this.#writeNumber(value, at);
    if (typeof value !== "object" || value === null) {
      return this.#writeByte(value === true ? TRUE : value === false ? FALSE : NULL, at);
    }
    checkDepth(depth);
    return isArray(value) ? this.#writeArray(value, at, depth) : this.#writeObject(value, at, depth);
  }

  #writeByte(byte: number, at: number): number {
    this.#room(at, 1)[at] = byte;
    return at + 1;
  }

  #writeString(text: string, at: number): number {
    const { length } = text;
    if (length <= MAX_SHORT_STRING) {
      const bytes = this.#room(at, 1 + length);
      let allBits = 0;
      bytes[at] = SHORT_STRING + length;
      for (let i = 0; i < length; i++) allBits |= bytes[at + 1 + i] = text.charCodeAt(i);
      if (allBits < 0x80) return at + 1 + length;
    }
    this.#outputAt(at).string(text);
    return this.#output.length;
  }

  #writeNumber(value: number, at: number): number {
    if (Number.isInteger(value)) {
      if (value > 0 && value < 256) return this.#writeSmall(value, at);
      this.#outputAt(at).number(value);
      return this.#output.length;
    }
    this.#room(at, 9)[at] = DOUBLE;
    this.#output.view.setFloat64(at + 1, value, true);
    return at + 9;
  }

  /** For an integer from 0 to 255. */
  #writeSmall(value: number, at: number): number {
    const bytes = this.#room(at, 2);
    bytes[at] = value < 10 ? SMALL_INTEGER + value : UNSIGNED;
    bytes[at + 1] = value;
    return at + (value < 10 ? 1 : 2);
  }

  #writeArray(array: ValueArray, start: number, depth: number): number {
    if (array.length === 0) return this.#writeByte(EMPTY_ARRAY, start);
    let at = start + this.#guessHeaderSize(depth);
    for (let i = 0; i < array.length; i++) at = this.#write(array[i] as Value, at, depth + 1);
    return this.#close(COMPACT_ARRAY, start, at, array.length, depth);
  }

  #writeObject(object: ValueObject, start: number, depth: number): number {
    const blank = depth === 0 ? this.#blank : undefined;
    let at = start + this.#guessHeaderSize(depth);
    let count = 0;
    // In this exact form, V8 walks the object's fields directly and drops the ownership check.
    for (const name in object) {
      if (!Object.prototype.hasOwnProperty.call(object, name)) continue;
      const index = this.#indexOf(name, at);
      at = index < 256 ? this.#writeSmall(index, at) : this.#writeNumber(index, at);
      at = this.#write(blank !== undefined && name === blank ? null : (object[name] as Value), at, depth + 1);
      count++;
    }
    return count > 0
      ? this.#close(COMPACT_OBJECT, start, at, count, depth)
      : this.#writeByte(EMPTY_OBJECT, start);
  }

  #close(
    type: typeof COMPACT_ARRAY | typeof COMPACT_OBJECT,
    start: number,
    at: number,
    count: number,
    depth: number,
  ): number {
    const reserved = this.#guessHeaderSize(depth);
    const size = at + 1 - start;
    if (count >= 0x80 || (reserved === 2 ? size >= 0x80 : reserved > 3 || size <= 0x80 || size >= 0x4000)) {
      this.#headerSizes[depth] = this.#outputAt(at).closeCompact(type, start, reserved, count);
      return this.#output.length;
    }
    const bytes = this.#room(at, 1);
    bytes[start] = type;
    writeVarint(bytes, start + 1, 1, size);
    bytes[at] = count;
    return at + 1;
  }

  #room(at: number, size: number): Uint8Array {
    if (at + size > this.#output.bytes.length) this.#outputAt(at).reserve(size);
    return this.#output.bytes;
  }

  #outputAt(at: number): Output {
    this.#output.length = at;
    return this.#output;
  }

  #guessHeaderSize(depth: number): number {
    return this.#headerSizes[depth] as number;
  }

  #indexOf(text: string, at: number): number {
    const last = this.#lastName;
    let name = last?.next;
    if (name === undefined || name.text !== text) {
      name = this.#names.get(text) ?? this.#addName(text, at);
      if (last !== undefined) last.next = name;
    }
    this.#lastName = name;
    return name.index;
  }

  #addName(text: string, at: number): Name {
    const name = { text, index: this.#names.size, next: undefined };
    this.#names.set(text, name);
    // Writing the name where the next bytes will overwrite it gives its size in UTF-8.
    this.#nameBytes += this.#writeString(text, at) - at;
    return name;
  }
}
