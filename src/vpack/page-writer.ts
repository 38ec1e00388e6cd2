import { isArray, type Value, type ValueArray, type ValueObject } from "../values/value.ts";
import {
  checkDepth,
  COMPACT_ARRAY,
  COMPACT_OBJECT,
  EMPTY_ARRAY,
  EMPTY_OBJECT,
  FALSE,
  NULL,
  TRUE,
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
  readonly #headerSizes: number[] = [];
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
      this.#write(value, 0);
    } catch (error) {
      this.#output.length = start;
      throw error;
    }
    this.#count++;
  }

  /** Returns the page in a buffer of its own, and starts an empty one. */
  finish(): Uint8Array<ArrayBuffer> {
    const output = this.#output;
    const valuesEnd = output.length;
    this.#writeArray([...this.#names.keys()], 0);
    const count = 1 + this.#count;
    const otherBytes = 1 + output.length + varintWidth(count);
    const headerSize = 1 + compactLengthWidth(otherBytes);
    const page = new Uint8Array(otherBytes + headerSize - 1);
    page[0] = COMPACT_ARRAY;
    writeVarint(page, 1, 1, page.length);
    page.set(output.bytes.subarray(valuesEnd, output.length), headerSize);
    page.set(output.bytes.subarray(0, valuesEnd), headerSize + output.length - valuesEnd);
    writeVarint(page, page.length - 1, -1, count);

    if (output.bytes.length > MAX_KEPT_BUFFER) this.#output = new Output();
    this.#output.length = this.#nameBytes = this.#count = 0;
    this.#names.clear();
    this.#lastName = undefined;
    return page;
  }

  #write(value: Value, depth: number): void {
    if (typeof value === "string") this.#output.string(value);
    else if (typeof value === "number") this.#output.number(value);
    else if (typeof value !== "object" || value === null) {
      this.#output.byte(value === true ? TRUE : value === false ? FALSE : NULL);
    } else if (isArray(value)) this.#writeArray(value, depth);
    else this.#writeObject(value, depth);
  }

  #writeArray(array: ValueArray, depth: number): void {
    checkDepth(depth);
    const output = this.#output;
    if (array.length === 0) return output.byte(EMPTY_ARRAY);
    const reserved = this.#guessHeaderSize(depth);
    const start = output.open(reserved);
    for (let i = 0; i < array.length; i++) this.#write(array[i] as Value, depth + 1);
    this.#headerSizes[depth] = output.closeCompact(COMPACT_ARRAY, start, reserved, array.length);
  }

  #writeObject(object: ValueObject, depth: number): void {
    checkDepth(depth);
    const output = this.#output;
    const blank = depth === 0 ? this.#blank : undefined;
    const reserved = this.#guessHeaderSize(depth);
    const start = output.open(reserved);
    let count = 0;
    // In this exact form, V8 walks the object's fields directly and drops the ownership check.
    for (const name in object) {
      if (!Object.prototype.hasOwnProperty.call(object, name)) continue;
      output.number(this.#indexOf(name));
      this.#write(blank !== undefined && name === blank ? null : (object[name] as Value), depth + 1);
      count++;
    }
    if (count > 0) {
      this.#headerSizes[depth] = output.closeCompact(COMPACT_OBJECT, start, reserved, count);
    } else {
      output.length = start;
      output.byte(EMPTY_OBJECT);
    }
  }

  #guessHeaderSize(depth: number): number {
    return (this.#headerSizes[depth] ??= 2);
  }

  #indexOf(text: string): number {
    const last = this.#lastName;
    let name = last?.next;
    if (name === undefined || name.text !== text) {
      name = this.#names.get(text) ?? this.#addName(text);
      if (last !== undefined) last.next = name;
    }
    this.#lastName = name;
    return name.index;
  }

  #addName(text: string): Name {
    const name = { text, index: this.#names.size, next: undefined };
    this.#names.set(text, name);
    // Writing the name and taking it back gives its size in UTF-8.
    const start = this.#output.length;
    this.#output.string(text);
    this.#nameBytes += this.#output.length - start;
    this.#output.length = start;
    return name;
  }
}
