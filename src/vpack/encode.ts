import { ArangoError, ErrorNum } from "../values/errors.ts";
import { checkDepth, FALSE, MAX_KEY, MIN_KEY, NULL, TRUE } from "./format.ts";
import { FullOutput, type Compound } from "./full-output.ts";
import { skipTags } from "./layout.ts";
import type { AttributeNames } from "./reader.ts";
import { viewBytes } from "./scalars.ts";
import { Slice } from "./slice.ts";
import { Custom, Decimal, Double, maxKey, minKey, Tagged } from "./types.ts";

export interface EncodeOptions {
  /** Leaves out index tables: smaller and quicker to write, but a `Slice` has to scan for a member. */
  readonly compact?: boolean;
  /** Writes the names in this table as integer keys, for example `SYSTEM_ATTRIBUTES`. */
  readonly attributeNames?: AttributeNames;
}

/**
 * Writes JSON values, and also `bigint`, `Date`, `Uint8Array`, `Map`, `Slice` and the classes of this
 * package. As in `JSON.stringify`, `toJSON` is honoured and `undefined` attributes are dropped.
 *
 * @example
 * encode([1, 2, 3]); // 02 05 31 32 33
 */
export function encode(value: unknown, options: EncodeOptions = {}): Uint8Array<ArrayBuffer> {
  const encoder = new Encoder(options);
  encoder.write(value, 0);
  return encoder.copyBytes();
}

export function encodeToSlice(value: unknown, options: EncodeOptions = {}): Slice {
  return new Slice(encode(value, options), options);
}

/** Maps JavaScript values to VelocyPack types. */
export class Encoder {
  readonly output = new FullOutput();
  /** The name or position of the member that is being written at each depth, for error messages. */
  readonly #path: (string | number | undefined)[] = [];
  readonly #compact: boolean;
  readonly #keys: ReadonlyMap<string | null, number> | undefined;

  constructor({ compact = false, attributeNames }: EncodeOptions) {
    this.#compact = compact;
    this.#keys = attributeNames && new Map(Array.from(attributeNames, (name, key) => [name, key]));
  }

  copyBytes(): Uint8Array<ArrayBuffer> {
    return this.output.bytes.slice(0, this.output.length);
  }

  open(isObject: boolean, depth: number): Compound {
    checkDepth(depth);
    return this.output.openCompound(isObject);
  }

  /** Starts a member of `parent`, which is at `depth`. Its value must follow. */
  startMember(parent: Compound, name: string | undefined, depth: number): void {
    this.#path[depth] = name ?? parent.members.length;
    parent.members.push(this.output.length);
    if (name === undefined) return;
    parent.names?.push(name);
    const key = this.#keys?.get(name);
    if (key === undefined) this.output.string(name);
    else this.output.number(key);
  }

  close(compound: Compound): void {
    this.output.closeCompound(compound, this.#compact);
  }

  write(value: unknown, depth: number): void {
    const output = this.output;
    if (typeof value === "string") output.string(value);
    else if (typeof value === "number") output.number(value);
    else if (typeof value === "boolean") output.byte(value ? TRUE : FALSE);
    else if (value === null || value === undefined) output.byte(NULL);
    else if (Array.isArray(value)) this.#writeArray(value, depth);
    else if (typeof value === "object") this.#writeInstance(value, depth);
    else if (typeof value === "bigint") this.#writeBigInt(value, depth);
    else if (value === minKey || value === maxKey) output.byte(value === minKey ? MIN_KEY : MAX_KEY);
    else throw this.#refusal(`is a ${typeof value}`, depth);
  }

  #writeBigInt(value: bigint, depth: number): void {
    if (value < -(2n ** 63n) || value >= 2n ** 64n)
      throw this.#refusal("is an integer of over 64 bits", depth);
    this.output.bigInt(value);
  }

  #writeInstance(value: object, depth: number): void {
    const output = this.output;
    if (Object.getPrototypeOf(value) === Object.prototype) this.#writeObject(value, depth);
    else if (value instanceof Slice) this.#writeSlice(value, depth);
    else if (value instanceof Map) this.#writeEntries(value, depth);
    else if (value instanceof Uint8Array || value instanceof ArrayBuffer) output.binary(viewBytes(value));
    else if (value instanceof Double) output.double(value.value);
    else if (value instanceof Custom) output.custom(value);
    else if (value instanceof Tagged) this.write(value.value, this.#writeTag(value.tag, depth));
    else if (value instanceof Date) {
      if (Number.isNaN(value.getTime())) throw this.#refusal("is an invalid Date", depth);
      output.date(value.getTime());
    } else if (value instanceof Decimal) {
      if ((value.exponent | 0) !== value.exponent)
        throw this.#refusal("has an exponent of over 32 bits", depth);
      output.decimal(value);
    } else {
      const kind = Object.prototype.toString.call(value).slice(8, -1);
      if (kind !== "Object" && !hasToJson(value)) throw this.#refusal(`is a ${kind}`, depth);
      this.#writeObject(value, depth);
    }
  }

  #writeArray(array: readonly unknown[], depth: number): void {
    const compound = this.open(false, depth);
    for (const element of array) {
      this.startMember(compound, undefined, depth);
      this.write(element, depth + 1);
    }
    this.close(compound);
  }

  #writeObject(object: object, depth: number): void {
    if (hasToJson(object)) return this.write(object.toJSON(), this.#descendUnnamed(depth));
    const compound = this.open(true, depth);
    for (const name of Object.keys(object)) {
      this.#writeAttribute(compound, name, (object as Record<string, unknown>)[name], depth);
    }
    this.close(compound);
  }

  #writeEntries(entries: Iterable<readonly [unknown, unknown]>, depth: number): void {
    const compound = this.open(true, depth);
    for (const [name, value] of entries) {
      if (typeof name !== "string") throw this.#refusal("is a Map with a key that is not a string", depth);
      this.#writeAttribute(compound, name, value, depth);
    }
    this.close(compound);
  }

  #writeAttribute(parent: Compound, name: string, value: unknown, depth: number): void {
    if (value === undefined) return;
    this.startMember(parent, name, depth);
    this.write(value, depth + 1);
  }

  /** Arrays and objects are written anew, since their integer keys may belong to another table. */
  #writeSlice(slice: Slice, depth: number): void {
    for (const tag of slice.tags) depth = this.#writeTag(tag, depth);
    if (slice.type === "array") this.#writeArray(slice.values(), depth);
    else if (slice.type === "object") this.#writeEntries(new Map(slice.entries()), depth);
    else this.output.append(slice.bytes.subarray(skipTags(slice.bytes, 0)));
  }

  /** Returns the depth of the tagged value. */
  #writeTag(tag: number | bigint, depth: number): number {
    this.output.tag(tag);
    return this.#descendUnnamed(depth);
  }

  /** Tags and `toJSON` count as levels, so that a cycle through them ends too. */
  #descendUnnamed(depth: number): number {
    checkDepth(depth);
    this.#path[depth] = undefined;
    return depth + 1;
  }

  #refusal(problem: string, depth: number): ArangoError {
    const steps = this.#path.slice(0, depth).filter((step) => step !== undefined);
    const path = steps.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join("");
    return new ArangoError(
      ErrorNum.typeError,
      `value${path} ${problem}, which VelocyPack cannot hold; convert it first`,
    );
  }
}

function hasToJson(object: object): object is { toJSON(): unknown } {
  return "toJSON" in object && typeof object.toJSON === "function";
}
