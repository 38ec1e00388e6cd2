import { ArangoError, badParameter, ErrorNum } from "../values/errors.ts";
import type { Value } from "../values/value.ts";
import { checkDepth } from "./format.ts";
import type { Slice } from "./slice.ts";

export interface JsonOptions {
  /** Spaces for each level, up to 10. The default of 0 writes one line. */
  readonly indent?: number;
  readonly escapeForwardSlashes?: boolean;
  /** Gives what to write for a value that JSON lacks, such as a date or NaN. Without it, that is an error. */
  readonly unsupported?: (slice: Slice) => Value;
}

export function writeJson(slice: Slice, options: JsonOptions): string {
  const { indent = 0 } = options;
  if (!(indent >= 0 && indent <= 10)) throw badParameter(`indent is a number from 0 to 10, not ${indent}`);
  const text = write(slice, 0, options);
  // Outside of strings, JSON has no slashes.
  return options.escapeForwardSlashes ? text.replaceAll("/", "\\/") : text;
}

function write(slice: Slice, depth: number, options: JsonOptions): string {
  switch (slice.type) {
    case "null":
      return "null";
    case "bool":
      return String(slice.asBoolean());
    case "integer":
      return String(slice.asBigInt());
    case "decimal":
      return slice.asDecimal().toString();
    case "double":
      return writeDouble(slice.asNumber()) ?? writeUnsupported(slice, options);
    case "string":
      return JSON.stringify(slice.asString());
    case "array":
    case "object":
      return writeMembers(slice, depth, options);
    default:
      return writeUnsupported(slice, options);
  }
}

function writeDouble(number: number): string | undefined {
  if (!Number.isFinite(number)) return undefined;
  if (Object.is(number, -0)) return "-0";
  // Written out in full, a large double would be read back as a slightly different 64-bit integer.
  return Math.abs(number) > Number.MAX_SAFE_INTEGER ? number.toExponential() : String(number);
}

function writeUnsupported(slice: Slice, { unsupported }: JsonOptions): string {
  if (unsupported) return JSON.stringify(unsupported(slice) ?? null);
  const what = slice.type === "double" ? String(slice.asNumber()) : `a value of type ${slice.type}`;
  throw new ArangoError(
    ErrorNum.typeError,
    `JSON cannot hold ${what}; convert it with the option "unsupported"`,
  );
}

function writeMembers(slice: Slice, depth: number, options: JsonOptions): string {
  checkDepth(depth);
  const { indent = 0 } = options;
  const colon = indent > 0 ? ": " : ":";
  const [open, close] = slice.type === "array" ? ["[", "]"] : ["{", "}"];
  const members =
    slice.type === "array"
      ? slice.values().map((element) => write(element, depth + 1, options))
      : slice
          .entries()
          .map(([name, value]) => JSON.stringify(name) + colon + write(value, depth + 1, options));
  if (indent === 0 || members.length === 0) return open + members.join() + close;
  const outer = `\n${" ".repeat(indent * depth)}`;
  const inner = outer + " ".repeat(indent);
  return open + inner + members.join(`,${inner}`) + outer + close;
}
