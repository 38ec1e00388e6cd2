import {
  BINARY,
  COMPACT_ARRAY,
  COMPACT_OBJECT,
  DATE,
  EMPTY_ARRAY,
  EMPTY_OBJECT,
  INDEXED_ARRAY,
  LONG_TAG,
  NEGATIVE_DECIMAL,
  POSITIVE_DECIMAL,
  SHORT_TAG,
  SIGNED,
  SORTED_OBJECT,
  UNIFORM_ARRAY,
  UNSIGNED,
} from "./format.ts";
import { lengthWidth, PADDED_HEADER } from "./layout.ts";
import { compareNames } from "./names.ts";
import { Output } from "./output.ts";
import type { Custom, Decimal } from "./types.ts";

/** An array or object that is being written, behind a header of `PADDED_HEADER` bytes. */
export interface Compound {
  readonly start: number;
  /** Where each member starts. */
  readonly members: number[];
  /** The name of each member; undefined for an array. */
  readonly names: string[] | undefined;
}

/** Adds index tables and the types beyond JSON. Of several encodings, it picks that of the C++ library. */
export class FullOutput extends Output {
  #lastNames: readonly string[] = [];
  #lastOrder: readonly number[] = [];

  /** `value` must fit in 64 bits. */
  bigInt(value: bigint): void {
    if (Number.isSafeInteger(Number(value))) return this.number(Number(value));
    const width = value >= -(2n ** 55n) && value < 2n ** 56n ? 7 : 8;
    this.#wideInteger((value < 0 ? SIGNED : UNSIGNED) + width - 1, value);
    this.length -= 8 - width;
  }

  date(milliseconds: number): void {
    this.#wideInteger(DATE, BigInt(milliseconds));
  }

  tag(tag: number | bigint): void {
    if (tag > 0xff) return this.#wideInteger(LONG_TAG, BigInt(tag));
    this.byte(SHORT_TAG);
    this.byte(Number(tag));
  }

  binary(payload: Uint8Array): void {
    this.#typeAndLength(BINARY, payload.length);
    this.append(payload);
  }

  custom({ typeByte, payload }: Custom): void {
    this.byte(typeByte);
    this.#integer(lengthWidth(typeByte), payload.length);
    this.append(payload);
  }

  /** The exponent must fit in 32 bits. */
  decimal({ isNegative, digits, exponent }: Decimal): void {
    const pairs = digits.length % 2 === 0 ? digits : `0${digits}`;
    this.#typeAndLength(isNegative ? NEGATIVE_DECIMAL : POSITIVE_DECIMAL, pairs.length / 2);
    this.#integer(4, exponent);
    for (let i = 0; i < pairs.length; i += 2) this.byte(Number.parseInt(pairs.slice(i, i + 2), 16));
  }

  openCompound(isObject: boolean): Compound {
    return { start: this.open(PADDED_HEADER), members: [], names: isObject ? [] : undefined };
  }

  closeCompound({ start, members, names }: Compound, compact: boolean): void {
    if (members.length === 0) {
      this.length = start;
      this.byte(names ? EMPTY_OBJECT : EMPTY_ARRAY);
    } else if (compact || names?.length === 1) {
      this.closeCompact(names ? COMPACT_OBJECT : COMPACT_ARRAY, start, PADDED_HEADER, members.length);
    } else if (names) {
      this.#closeIndexed(
        SORTED_OBJECT,
        start,
        this.#orderOf(names).map((i) => members[i] as number),
      );
    } else {
      const first = start + PADDED_HEADER;
      const size = (this.length - first) / members.length;
      if (members.every((at, i) => at === first + i * size)) this.#closeIndexed(UNIFORM_ARRAY, start, []);
      else this.#closeIndexed(INDEXED_ARRAY, start, members);
    }
  }

  /** Only the form with 1-byte numbers drops its padding. 8-byte numbers are never needed below 4 GB. */
  #closeIndexed(firstType: number, start: number, index: readonly number[]): void {
    const paddedSize = this.length - start;
    const shortHeader = index.length > 0 ? 3 : 2;
    const isShort = paddedSize - PADDED_HEADER + shortHeader + index.length <= 0xff;
    const width = isShort ? 1 : paddedSize + 2 * index.length <= 0xffff ? 2 : 4;
    const headerSize = isShort ? shortHeader : PADDED_HEADER;
    this.resizeHeader(start, PADDED_HEADER, headerSize);
    for (const at of index) this.#integer(width, at - start - PADDED_HEADER + headerSize);
    this.bytes[start] = firstType + (width >> 1);
    this.setInteger(start + 1, width, this.length - start);
    this.setInteger(start + 1 + width, headerSize - 1 - width, index.length);
  }

  /** The positions of `names` in sorted order. Objects in a row tend to have the same names. */
  #orderOf(names: readonly string[]): readonly number[] {
    const last = this.#lastNames;
    if (names.length !== last.length || names.some((name, i) => name !== last[i])) {
      this.#lastNames = names;
      this.#lastOrder = names
        .map((_, i) => i)
        .sort((a, b) => compareNames(names[a] as string, names[b] as string));
    }
    return this.#lastOrder;
  }

  #integer(width: number, value: number): void {
    this.setInteger(this.open(width), width, value);
  }

  #wideInteger(type: number, value: bigint): void {
    const start = this.open(9);
    this.bytes[start] = type;
    this.view.setBigUint64(start + 1, value, true);
  }

  #typeAndLength(firstType: number, length: number): void {
    let width = 1;
    while (length >= 256 ** width) width++;
    this.byte(firstType + width - 1);
    this.#integer(width, length);
  }
}
