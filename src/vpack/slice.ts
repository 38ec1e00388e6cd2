import { ArangoError, ErrorNum } from "../values/errors.ts";
import { decodeAt, type DecodeOptions, type ReadOptions } from "./decode.ts";
import { writeJson, type JsonOptions } from "./json-writer.ts";
import { endOf, Layout, skipTags, tagSize, typeAt, type SliceType } from "./layout.ts";
import { compareNames, SYSTEM_ATTRIBUTES } from "./names.ts";
import type { AttributeNames } from "./reader.ts";
import {
  payloadOf,
  readBigInt,
  readDecimal,
  readName,
  readScalar,
  readTag,
  viewBytes,
  type Bytes,
} from "./scalars.ts";
import type { Decimal, VPackValue } from "./types.ts";

/** Attribute names and array positions, from the outside in. */
export type Path = readonly (string | number)[];

/** A member's place in the bytes of its parent. Members keep those bytes, so errors give true offsets. */
class Place implements ReadOptions {
  readonly attributeNames: AttributeNames;
  readonly start: number;
  readonly limit: number;

  constructor(attributeNames: AttributeNames, start: number, limit: number) {
    this.attributeNames = attributeNames;
    this.start = start;
    this.limit = limit;
  }
}

/**
 * A view of the value that `bytes` starts with. It copies nothing, and reads and checks only what it is
 * asked for. All but `tags`, `bytes` and `byteSize` look through tags.
 *
 * @example
 * const slice = new Slice(encode({ name: "Ada", scores: [7, 9] }));
 * slice.get(["scores", 1])?.asNumber(); // 9
 */
export class Slice implements Iterable<Slice> {
  readonly type: SliceType;
  readonly #source: Uint8Array;
  readonly #attributeNames: AttributeNames;
  readonly #start: number;
  /** Where the value starts behind its tags. */
  readonly #valueStart: number;
  readonly #end: number;
  #layout: Layout | undefined;

  constructor(bytes: Bytes, options: ReadOptions = {}) {
    const place = options instanceof Place ? options : undefined;
    this.#source = place ? (bytes as Uint8Array) : viewBytes(bytes);
    this.#attributeNames = options.attributeNames ?? SYSTEM_ATTRIBUTES;
    this.#start = place?.start ?? 0;
    this.#end = endOf(this.#source, this.#start, place?.limit ?? this.#source.length);
    this.#valueStart = skipTags(this.#source, this.#start);
    this.type = typeAt(this.#source, this.#valueStart);
  }

  /** The encoded value, on the same memory. */
  get bytes(): Uint8Array {
    return this.#source.subarray(this.#start, this.#end);
  }

  get byteSize(): number {
    return this.#end - this.#start;
  }

  /** The value's tags, from the outside in. */
  get tags(): (number | bigint)[] {
    const tags = [];
    for (let at = this.#start; at < this.#valueStart; at += tagSize(this.#source, at)) {
      tags.push(readTag(this.#source, at));
    }
    return tags;
  }

  /** The number of members of an array or object. */
  get length(): number {
    return this.#members("array", "object").count;
  }

  /** An element of an array. A negative index counts from the end. */
  at(index: number): Slice | undefined {
    const layout = this.#members("array");
    const position = index < 0 ? index + layout.count : index;
    const exists = Number.isInteger(position) && position >= 0 && position < layout.count;
    return exists ? this.#child(layout.startOf(position), layout) : undefined;
  }

  /**
   * An attribute of an object, or the value at a path. A path that leads nowhere gives undefined.
   *
   * @example
   * slice.get("name");
   * slice.get(["address", "lines", 0]);
   */
  get(key: string | Path): Slice | undefined {
    if (typeof key === "string") return this.#attribute(key);
    return key.reduce<Slice | undefined>((slice, step) => {
      if (typeof step === "number") return slice?.type === "array" ? slice.at(step) : undefined;
      return slice?.type === "object" ? slice.get(step) : undefined;
    }, this);
  }

  has(key: string | Path): boolean {
    return this.get(key) !== undefined;
  }

  /** The attribute names of an object, in stored order. */
  keys(): string[] {
    return this.#members("object")
      .starts()
      .map((start) => this.#nameAt(start));
  }

  /**
   * The elements of an array, or the attribute values of an object.
   *
   * @example
   * encode(slice.values().filter((element) => element.type === "string"));
   */
  values(): Slice[] {
    const layout = this.#members("array", "object");
    return layout
      .starts()
      .map((start) => (layout.isObject ? this.#valueAfter(start, layout) : this.#child(start, layout)));
  }

  entries(): [string, Slice][] {
    const layout = this.#members("object");
    return layout.starts().map((start) => [this.#nameAt(start), this.#valueAfter(start, layout)]);
  }

  [Symbol.iterator](): Iterator<Slice> {
    return this.values().values();
  }

  asBoolean(): boolean {
    return this.#scalar("bool") as boolean;
  }

  /** An integer, double or decimal, as the nearest number. */
  asNumber(): number {
    return Number(this.#scalar("integer", "double", "decimal"));
  }

  /** An integer, or the milliseconds of a date, exactly. */
  asBigInt(): bigint {
    this.#expect("integer", "date");
    return readBigInt(this.#source, this.#valueStart, this.#end);
  }

  asDecimal(): Decimal {
    this.#expect("decimal");
    return readDecimal(this.#source, this.#valueStart, this.#end);
  }

  asString(): string {
    return this.#scalar("string") as string;
  }

  asDate(): Date {
    return this.#scalar("date") as Date;
  }

  /** The payload of a binary or custom value, or the UTF-8 of a string, on the same memory. */
  asBinary(): Uint8Array {
    this.#expect("binary", "custom", "string");
    return payloadOf(this.#source, this.#valueStart, this.#end);
  }

  /** The whole value, as `decode` gives it. */
  decode<T = VPackValue>(options: Pick<DecodeOptions, "onTag"> = {}): T {
    return decodeAt(this.#source, this.#start, { ...options, attributeNames: this.#attributeNames }) as T;
  }

  /**
   * JSON text in which 64-bit integers and decimals keep all their digits.
   *
   * @example
   * slice.toJson({ indent: 2, unsupported: () => null });
   */
  toJson(options: JsonOptions = {}): string {
    return writeJson(this, options);
  }

  /** Whether both have the same bytes. One value can have several encodings. */
  equals(other: Slice): boolean {
    const theirs = other.bytes;
    return this.byteSize === theirs.length && this.bytes.every((byte, i) => byte === theirs[i]);
  }

  /** A 32-bit FNV-1a hash of the bytes, to go with `equals`. */
  hash(): number {
    return this.bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0;
  }

  #expect(...types: SliceType[]): void {
    if (types.includes(this.type)) return;
    const message = `the value at byte ${this.#start} has type ${this.type}, not ${types.join(" or ")}`;
    throw new ArangoError(ErrorNum.typeError, message);
  }

  #scalar(...types: SliceType[]): VPackValue {
    this.#expect(...types);
    return readScalar(this.#source, this.#valueStart, this.#end);
  }

  #members(...types: SliceType[]): Layout {
    this.#expect(...types);
    return (this.#layout ??= new Layout(this.#source, this.#valueStart, this.#end));
  }

  #child(start: number, layout: Layout): Slice {
    return new Slice(this.#source, new Place(this.#attributeNames, start, layout.membersEnd));
  }

  #valueAfter(keyStart: number, layout: Layout): Slice {
    return this.#child(endOf(this.#source, keyStart, layout.membersEnd), layout);
  }

  #nameAt(start: number): string {
    return readName(this.#source, start, this.#end, this.#attributeNames);
  }

  #attribute(name: string): Slice | undefined {
    const layout = this.#members("object");
    if (!layout.isSorted) {
      const start = layout.starts().findLast((candidate) => this.#nameAt(candidate) === name);
      return start === undefined ? undefined : this.#valueAfter(start, layout);
    }
    for (let low = 0, high = layout.count; low < high;) {
      const middle = (low + high) >>> 1;
      const start = layout.startOf(middle);
      const order = compareNames(this.#nameAt(start), name);
      if (order === 0) return this.#valueAfter(start, layout);
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    return undefined;
  }
}
