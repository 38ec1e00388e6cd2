// Reads single values whose extent `endOf` has checked.
import { ArangoError, badParameter, ErrorNum } from "../values/errors.ts";
import { malformed, NEGATIVE_DECIMAL, LONG_STRING, SMALL_INTEGER, TRUE, UNSIGNED } from "./format.ts";
import { endOf, lengthWidth, tagSize, typeAt } from "./layout.ts";
import { readSigned, smallInteger } from "./numbers.ts";
import { nameOfKey, type AttributeNames } from "./reader.ts";
import { readText } from "./text.ts";
import { Custom, Decimal, maxKey, minKey, type VPackValue } from "./types.ts";

export type Bytes = ArrayBufferView | ArrayBuffer;

/** A plain `Uint8Array` on the same memory. */
export function viewBytes(input: Bytes): Uint8Array {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  throw badParameter("VelocyPack is read from a Uint8Array or an ArrayBuffer");
}

/** The integer, date or tag that lies between the type byte at `start` and `end`. */
export function readBigInt(bytes: Uint8Array, start: number, end: number): bigint {
  const type = bytes[start] as number;
  if (type >= SMALL_INTEGER && end === start + 1) return BigInt(smallInteger(type));
  let value = 0n;
  for (let i = end - 1; i > start; i--) value = (value << 8n) | BigInt(bytes[i] as number);
  return type < UNSIGNED ? BigInt.asIntN(8 * (end - start - 1), value) : value;
}

function readInteger(bytes: Uint8Array, start: number, end: number): number | bigint {
  const value = readBigInt(bytes, start, end);
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

export function readTag(bytes: Uint8Array, start: number): number | bigint {
  return readInteger(bytes, start, start + tagSize(bytes, start));
}

/** What follows the type and the length field. */
export function payloadOf(bytes: Uint8Array, start: number, end: number): Uint8Array {
  return bytes.subarray(start + 1 + lengthWidth(bytes[start] as number), end);
}

export function readDecimal(bytes: Uint8Array, start: number, end: number): Decimal {
  const payload = payloadOf(bytes, start, end);
  const digits = new Uint8Array(2 * (payload.length - 4));
  for (let i = 0; i < digits.length; i++) {
    const digit = ((payload[4 + (i >> 1)] as number) >> (i & 1 ? 0 : 4)) & 0x0f;
    if (digit > 9) throw malformed("a decimal has a digit above 9", start);
    digits[i] = 0x30 + digit;
  }
  const sign = (bytes[start] as number) >= NEGATIVE_DECIMAL ? "-" : "";
  return new Decimal(`${sign}0${readText(digits, 0, digits.length)}e${readSigned(payload, 0, 4)}`);
}

/** The number that prints as this decimal, if there is one. */
function narrowDecimal(decimal: Decimal): number | Decimal {
  const text = decimal.toString();
  const number = Number(text);
  return Number.isFinite(number) && new Decimal(String(number)).toString() === text ? number : decimal;
}

function readDate(bytes: Uint8Array, start: number): Date {
  const date = new Date(readSigned(bytes, start + 1, 8));
  if (!Number.isNaN(date.getTime())) return date;
  const message = `the date at byte ${start} is beyond the range of Date; read it with Slice.asBigInt()`;
  throw new ArangoError(ErrorNum.invalidDateValue, message);
}

/** Any value but an array or object. The result shares no memory with `bytes`. */
export function readScalar(bytes: Uint8Array, start: number, end: number): VPackValue {
  const byte = bytes[start] as number;
  const type = typeAt(bytes, start);
  switch (type) {
    case "null":
      return null;
    case "bool":
      return byte === TRUE;
    case "integer":
      return readInteger(bytes, start, end);
    case "double":
      return new DataView(bytes.buffer, bytes.byteOffset + start + 1).getFloat64(0, true);
    case "decimal":
      return narrowDecimal(readDecimal(bytes, start, end));
    case "string":
      return readText(bytes, start + 1 + lengthWidth(byte), end);
    case "date":
      return readDate(bytes, start);
    case "binary":
      return payloadOf(bytes, start, end).slice();
    case "custom":
      return new Custom(byte, payloadOf(bytes, start, end).slice());
    case "minKey":
      return minKey;
    case "maxKey":
      return maxKey;
    default:
      throw malformed(`a value of type ${type} cannot be decoded`, start);
  }
}

/** The attribute name that the key at `start` spells or stands for. */
export function readName(
  bytes: Uint8Array,
  start: number,
  limit: number,
  attributeNames: AttributeNames,
): string {
  const end = endOf(bytes, start, limit);
  const byte = bytes[start] as number;
  const key = byte >= UNSIGNED && byte <= LONG_STRING ? readScalar(bytes, start, end) : undefined;
  return typeof key === "string"
    ? key
    : nameOfKey(typeof key === "number" ? key : undefined, attributeNames, start);
}
