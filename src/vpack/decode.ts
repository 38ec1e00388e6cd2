import type { Value } from "../values/value.ts";
import { checkDepth, malformed } from "./format.ts";
import { endOf, Layout, tagSize, typeAt } from "./layout.ts";
import { SYSTEM_ATTRIBUTES } from "./names.ts";
import { Reader, type AttributeNames } from "./reader.ts";
import { readScalar, readTag, viewBytes, type Bytes } from "./scalars.ts";
import type { VPackValue } from "./types.ts";

export interface ReadOptions {
  /** What integer keys stand for. The default is `SYSTEM_ATTRIBUTES`. */
  readonly attributeNames?: AttributeNames;
}

export interface DecodeOptions extends ReadOptions {
  /** Gives what a tagged value becomes. Without it, the value is returned without its tag. */
  readonly onTag?: (tag: number | bigint, value: VPackValue) => unknown;
}

/**
 * Reads one whole value. `T` is taken on trust, as with `JSON.parse`.
 *
 * @example
 * decode(Uint8Array.of(0x02, 0x05, 0x31, 0x32, 0x33)); // [1, 2, 3]
 */
export function decode<T = VPackValue>(bytes: Bytes, options: DecodeOptions = {}): T {
  const view = viewBytes(bytes);
  checkNothingFollows(view, endOf(view, 0, view.length));
  return decodeAt(view, 0, options) as T;
}

export function decodeAt(bytes: Uint8Array, start: number, options: DecodeOptions): unknown {
  return new Decoder(bytes, start, options).readValue();
}

export function checkNothingFollows(bytes: Uint8Array, end: number): void {
  if (end < bytes.length) throw malformed("more bytes follow the value", end);
}

class Decoder extends Reader {
  readonly #onTag: DecodeOptions["onTag"];

  constructor(bytes: Uint8Array, start: number, options: DecodeOptions) {
    super();
    this.open(bytes, start);
    this.attributeNames = options.attributeNames ?? SYSTEM_ATTRIBUTES;
    this.#onTag = options.onTag;
  }

  readValue(): unknown {
    return this.read(0, 0);
  }

  /** `Reader` only passes members on, so it does not matter to it that these are more than JSON. */
  protected readOther(start: number, top: number, depth: number): Value {
    const bytes = this.bytes;
    if (tagSize(bytes, start) > 0) return this.#readTagged(start, top, depth) as Value;
    const end = endOf(bytes, start, bytes.length);
    const type = typeAt(bytes, start);
    if (type !== "array" && type !== "object") {
      this.at = end;
      return readScalar(bytes, start, end) as Value;
    }
    const layout = new Layout(bytes, start, end);
    const starts: number[] = [];
    this.at = layout.membersStart;
    const value = layout.isObject
      ? this.readAttributes(layout.count, top, depth, starts)
      : this.readElements(layout.count, top, depth, starts);
    this.leave(layout.membersEnd, end);
    layout.checkIndex(starts);
    return value;
  }

  #readTagged(start: number, top: number, depth: number): unknown {
    checkDepth(depth);
    this.skip(tagSize(this.bytes, start) - 1);
    const value = this.read(top, depth + 1) as VPackValue;
    return this.#onTag ? this.#onTag(readTag(this.bytes, start), value) : value;
  }
}
