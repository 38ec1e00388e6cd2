import {
  COMPACT_ARRAY,
  COMPACT_OBJECT,
  DOUBLE,
  LONG_STRING,
  MAX_SHORT_STRING,
  SHORT_STRING,
  SIGNED,
  SMALL_INTEGER,
  UNSIGNED,
} from "./format.ts";
import { compactLengthWidth, varintWidth, writeVarint } from "./numbers.ts";
import { writeText } from "./text.ts";

/** A growing buffer, and the shortest encoding of each JSON scalar. */
export class Output {
  bytes = new Uint8Array(256);
  view = new DataView(this.bytes.buffer);
  length = 0;

  /** Makes room for `count` more bytes. This may replace `bytes` and `view`. */
  reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.#grow(count);
  }

  #grow(count: number): void {
    const bytes = new Uint8Array(Math.max(this.length + count, this.bytes.length * 2));
    bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** Overwrites `width` bytes with a safe integer, in little endian two's complement. */
  setInteger(at: number, width: number, value: number): void {
    for (let i = 0; i < width; i++, value = Math.floor(value / 256)) this.bytes[at + i] = value;
  }

  number(value: number): void {
    this.reserve(9);
    if (!Number.isSafeInteger(value) || Object.is(value, -0)) {
      this.double(value);
    } else if (value >= -6 && value <= 9) {
      this.bytes[this.length++] = SMALL_INTEGER + (value & 0x0f);
    } else {
      let width = 1;
      for (let limit = value < 0 ? 128 : 256; value >= limit || value < -limit; limit *= 256) width++;
      this.bytes[this.length] = (value < 0 ? SIGNED : UNSIGNED) + width - 1;
      if (width <= 4) this.view.setInt32(this.length + 1, value, true);
      else this.setInteger(this.length + 1, width, value);
      this.length += 1 + width;
    }
  }

  double(value: number): void {
    this.reserve(9);
    this.bytes[this.length] = DOUBLE;
    this.view.setFloat64(this.length + 1, value, true);
    this.length += 9;
  }

  string(text: string): void {
    this.reserve(9 + 3 * text.length);
    const { bytes, length: start } = this;
    const textStart = start + (text.length > MAX_SHORT_STRING ? 9 : 1);
    const size = writeText(bytes, textStart, text) - textStart;
    if (size <= MAX_SHORT_STRING) {
      bytes[start] = SHORT_STRING + size;
      this.length = start + 1 + size;
      return;
    }
    if (textStart === start + 1) bytes.copyWithin(start + 9, textStart, textStart + size);
    bytes[start] = LONG_STRING;
    this.setInteger(start + 1, 8, size);
    this.length = start + 9 + size;
  }

  /** Leaves `size` bytes for the header of an array or object. Returns where it starts. */
  open(size: number): number {
    this.reserve(size);
    this.length += size;
    return this.length - size;
  }

  /** Moves the members of the value at `start`, so that its header has `size` bytes instead of `reserved`. */
  resizeHeader(start: number, reserved: number, size: number): void {
    if (size === reserved) return;
    this.reserve(size - reserved);
    this.bytes.copyWithin(start + size, start + reserved, this.length);
    this.length += size - reserved;
  }

  /** Ends a compact array or object that has members. Returns the size that its header needed. */
  closeCompact(
    type: typeof COMPACT_ARRAY | typeof COMPACT_OBJECT,
    start: number,
    reserved: number,
    count: number,
  ): number {
    const countWidth = varintWidth(count);
    const headerSize = 1 + compactLengthWidth(1 + this.length - start - reserved + countWidth);
    this.resizeHeader(start, reserved, headerSize);
    this.open(countWidth);
    const { bytes, length } = this;
    bytes[start] = type;
    writeVarint(bytes, start + 1, 1, length - start);
    writeVarint(bytes, length - 1, -1, count);
    return headerSize;
  }
}
