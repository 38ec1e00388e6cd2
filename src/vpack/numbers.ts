import { malformed } from "./format.ts";

/** Little endian. Exact up to 2^53, which is beyond every real length. The caller checks the bounds. */
export function readUnsigned(bytes: Uint8Array, at: number, width: number): number {
  let value = 0;
  for (let i = at + width - 1; i >= at; i--) value = value * 256 + (bytes[i] as number);
  return value;
}

/** Little endian two's complement; exact for safe integers. */
export function readSigned(bytes: Uint8Array, at: number, width: number): number {
  let value = ((bytes[at + width - 1] as number) << 24) >> 24;
  for (let i = at + width - 2; i >= at; i--) value = value * 256 + (bytes[i] as number);
  return value;
}

/** Reads a number of 7 bits a byte, forwards (`step` 1) or backwards (-1). */
export function readVarint(bytes: Uint8Array, at: number, step: 1 | -1): number {
  const first = bytes[at] as number;
  if (first < 0x80) return first;
  const second = bytes[at + step] as number;
  return second < 0x80 ? (first & 0x7f) | (second << 7) : readLongVarint(bytes, at, step);
}

function readLongVarint(bytes: Uint8Array, at: number, step: 1 | -1): number {
  let value = 0;
  for (let i = 0, scale = 1; i < 8; i++, scale *= 128) {
    const byte = bytes[at + i * step];
    if (byte === undefined) break;
    value += (byte & 0x7f) * scale;
    if (byte < 0x80) return value;
  }
  throw malformed("a length or count does not end", at);
}

export function writeVarint(bytes: Uint8Array, at: number, step: 1 | -1, value: number): void {
  for (; value >= 0x80; value >>>= 7, at += step) bytes[at] = value | 0x80;
  bytes[at] = value;
}

export function varintWidth(value: number): number {
  let width = 1;
  for (; value >= 0x80; value >>>= 7) width++;
  return width;
}

/** The width of the length field of a compact array or object, which counts itself. */
export function compactLengthWidth(otherBytes: number): number {
  return varintWidth(otherBytes + varintWidth(otherBytes + 1));
}

/** The bytes that a varint takes which `readVarint` has accepted. Other writers may use more than needed. */
export function storedVarintWidth(bytes: Uint8Array, at: number, step: 1 | -1): number {
  let width = 1;
  for (; (bytes[at] as number) >= 0x80; at += step) width++;
  return width;
}

/** The value, from -6 to 9, that a type byte holds by itself. */
export function smallInteger(type: number): number {
  return ((type + 6) & 0x0f) - 6;
}
