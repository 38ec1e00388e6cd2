// Strings are WTF-8: UTF-8 in which a lone surrogate takes three bytes like any other code unit, so that
// every JavaScript string comes back unchanged. A call to TextEncoder or TextDecoder costs as much as
// dozens of characters, so they only see long strings.
import { malformed } from "./format.ts";

const NATIVE_WRITE_FROM = 384;
const NATIVE_READ_FROM = 128;
const CHUNK = 4096;
const LONE_SURROGATE = /\p{Surrogate}/u;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** One argument list for each length: `fromCharCode` then makes a flat string and no garbage. */
const unitLists = Array.from({ length: NATIVE_READ_FROM }, (_, length) => Array.from({ length }, () => 0));
const units = new Uint16Array(CHUNK + 1);

/** Writes `text` at `at`, where there must be room for three bytes a code unit. Returns the end. */
export function writeText(bytes: Uint8Array, at: number, text: string): number {
  const length = text.length;
  if (length >= NATIVE_WRITE_FROM) {
    const { written } = encoder.encodeInto(text, bytes.subarray(at));
    if (written === length || !LONE_SURROGATE.test(text)) return at + written;
  }
  for (let i = 0; i < length; i++) {
    const unit = text.charCodeAt(i);
    if (unit >= 0x80) return writeBeyondAscii(bytes, at + i, text, i);
    bytes[at + i] = unit;
  }
  return at + length;
}

function writeBeyondAscii(bytes: Uint8Array, at: number, text: string, from: number): number {
  for (let i = from; i < text.length; i++) {
    let point = text.charCodeAt(i);
    if (point < 0x80) {
      bytes[at++] = point;
      continue;
    }
    if (point < 0x800) {
      bytes[at++] = 0xc0 | (point >> 6);
    } else {
      if ((point & 0xfc00) === 0xd800) point = text.codePointAt(i) as number;
      if (point < 0x10000) {
        bytes[at++] = 0xe0 | (point >> 12);
      } else {
        bytes[at++] = 0xf0 | (point >> 18);
        bytes[at++] = 0x80 | ((point >> 12) & 0x3f);
        i++;
      }
      bytes[at++] = 0x80 | ((point >> 6) & 0x3f);
    }
    bytes[at++] = 0x80 | (point & 0x3f);
  }
  return at;
}

/** The caller checks the bounds. */
export function readText(bytes: Uint8Array, start: number, end: number): string {
  const length = end - start;
  if (length >= NATIVE_READ_FROM) {
    try {
      return decoder.decode(bytes.subarray(start, end));
    } catch {
      // Either a lone surrogate, which is read below, or damage, which is located there.
      return readBeyondAscii(bytes, start, end);
    }
  }
  const list = unitLists[length] as number[];
  let allBits = 0;
  for (let i = 0; i < list.length; i++) allBits |= list[i] = bytes[start + i] as number;
  return allBits < 0x80 ? String.fromCharCode.apply(null, list) : readBeyondAscii(bytes, start, end);
}

function readBeyondAscii(bytes: Uint8Array, at: number, end: number): string {
  let text = "";
  while (at < end) {
    let count = 0;
    while (at < end && count < CHUNK) {
      let point = bytes[at] as number;
      if (point < 0x80) {
        at++;
      } else {
        point = readSequence(bytes, at, end);
        at += point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
        if (point >= 0x10000) {
          units[count++] = 0xd7c0 + (point >> 10);
          point = 0xdc00 | (point & 0x3ff);
        }
      }
      units[count++] = point;
    }
    text += unitsToText(count);
  }
  return text;
}

function readSequence(bytes: Uint8Array, at: number, end: number): number {
  const lead = bytes[at] as number;
  const width = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  let point = lead & (0xff >> width);
  let isValid = lead >= 0xc2 && at + width <= end;
  for (let i = 1; isValid && i < width; i++) {
    const byte = bytes[at + i] as number;
    isValid = (byte & 0xc0) === 0x80;
    point = (point << 6) | (byte & 0x3f);
  }
  const smallest = width === 2 ? 0x80 : width === 3 ? 0x800 : 0x10000;
  if (!isValid || point < smallest || point > 0x10ffff) throw malformed("a string is not UTF-8", at);
  return point;
}

function unitsToText(count: number): string {
  const list =
    count < NATIVE_READ_FROM ? (unitLists[count] as number[]) : Array.from<number>({ length: count });
  for (let i = 0; i < count; i++) list[i] = units[i] as number;
  return String.fromCharCode.apply(null, list);
}
