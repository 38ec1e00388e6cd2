import { ErrorNum, messageOf } from "../../../values/errors.ts";
import { fromInput } from "../../../values/from-input.ts";
import type { Value } from "../../../values/value.ts";
import { wrongArgument } from "../arguments.ts";
import type { AqlFunction, FunctionContext } from "../definition.ts";
import { reserveText } from "./reserve.ts";
import { jsonOf, textOf } from "./text-of.ts";

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const LONE_SURROGATE = /\p{Surrogate}/gu;
const OCTET = String.raw`(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;
const IPV4 = new RegExp(String.raw`^(?:${OCTET}\.){3}${OCTET}$`);

export function toUtf8(text: string): Uint8Array {
  return encoder.encode(text);
}

export function fromUtf8(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}

export function bytesToHex(bytes: Uint8Array): string {
  const digits = new Uint8Array(bytes.length * 2);
  bytes.forEach((byte, i) => {
    digits[2 * i] = "0123456789abcdef".charCodeAt(byte >> 4);
    digits[2 * i + 1] = "0123456789abcdef".charCodeAt(byte & 15);
  });
  return fromUtf8(digits);
}

function bytesToBase64(bytes: Uint8Array): string {
  // A multiple of 3, so that only the last chunk is padded.
  const chunkSize = 3072;
  let encoded = "";
  for (let start = 0; start < bytes.length; start += chunkSize) {
    encoded += btoa(String.fromCharCode(...bytes.subarray(start, start + chunkSize)));
  }
  return encoded;
}

/** UTF-8 has no form for half a surrogate pair. */
function wellFormed(text: string): string {
  return text.replace(LONE_SURROGATE, "\ufffd");
}

/** A function that writes the UTF-8 bytes of its argument with at most `growth` characters for each. */
function byteEncoder(name: string, growth: number, encode: (bytes: Uint8Array) => string): AqlFunction {
  function run(context: FunctionContext, value: Value): string {
    const bytes = toUtf8(textOf(context, value));
    reserveText(context, Math.ceil(bytes.length * growth));
    return encode(bytes);
  }
  return { name, arity: [1, 1], run };
}

function toChar(context: FunctionContext, codePoint: Value): Value {
  if (typeof codePoint !== "number" || codePoint < 0 || codePoint > 0x10ffff) {
    return wrongArgument(context, "a code point from 0 to 0x10FFFF", codePoint);
  }
  return wellFormed(String.fromCodePoint(Math.trunc(codePoint)));
}

function parseJson(context: FunctionContext, text: Value): Value {
  if (typeof text !== "string") return wrongArgument(context, "a string of JSON", text);
  reserveText(context, text.length);
  try {
    return fromInput(JSON.parse(text), "the parsed value");
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return context.warn(ErrorNum.argumentTypeMismatch, `the text is not valid JSON: ${messageOf(error)}`);
  }
}

function isIpv4(value: Value): value is string {
  return typeof value === "string" && IPV4.test(value);
}

function ipv4ToNumber(context: FunctionContext, address: Value): Value {
  if (!isIpv4(address)) return wrongArgument(context, 'an IPv4 address such as "127.0.0.1"', address);
  return address.split(".").reduce((sum, octet) => sum * 256 + Number(octet), 0);
}

function ipv4FromNumber(context: FunctionContext, address: Value): Value {
  if (typeof address !== "number" || address >>> 0 !== address) {
    return wrongArgument(context, "an integer from 0 to 4294967295", address);
  }
  return [24, 16, 8, 0].map((shift) => (address >>> shift) & 255).join(".");
}

export const encodingFunctions: readonly AqlFunction[] = [
  byteEncoder("TO_HEX", 2, bytesToHex),
  byteEncoder("TO_BASE64", 4 / 3, bytesToBase64),
  byteEncoder("ENCODE_URI_COMPONENT", 3, (bytes) => encodeURIComponent(fromUtf8(bytes))),
  { name: "TO_CHAR", arity: [1, 1], run: toChar },
  { name: "JSON_PARSE", arity: [1, 1], run: parseJson },
  { name: "JSON_STRINGIFY", arity: [1, 1], run: jsonOf },
  { name: "IS_IPV4", arity: [1, 1], run: (_context, value) => isIpv4(value) },
  { name: "IPV4_TO_NUMBER", arity: [1, 1], run: ipv4ToNumber },
  { name: "IPV4_FROM_NUMBER", arity: [1, 1], run: ipv4FromNumber },
];
