import { checkNothingFollows, type ReadOptions } from "./decode.ts";
import { checkDepth, malformed } from "./format.ts";
import { endOf, Layout, tagSize, typeAt } from "./layout.ts";
import { compareNames, SYSTEM_ATTRIBUTES } from "./names.ts";
import { payloadOf, readName, readScalar, viewBytes, type Bytes } from "./scalars.ts";

export interface ValidateOptions extends ReadOptions {
  /** Refuses lone surrogates, which `encode` keeps but other libraries may not accept. */
  readonly strictUtf8?: boolean;
}

/**
 * Throws unless `bytes` is exactly one well-formed value. Beyond what `decode` checks, index tables must be
 * sorted and attribute names unique, so that every lookup of a `Slice` agrees with `decode`.
 */
export function validate(bytes: Bytes, options: ValidateOptions = {}): void {
  const view = viewBytes(bytes);
  const end = endOf(view, 0, view.length);
  checkNothingFollows(view, end);
  checkValue(view, 0, end, 0, options);
}

function checkValue(
  bytes: Uint8Array,
  start: number,
  limit: number,
  depth: number,
  options: ValidateOptions,
): void {
  const end = endOf(bytes, start, limit);
  for (; tagSize(bytes, start) > 0; start += tagSize(bytes, start)) checkDepth(depth++);
  const type = typeAt(bytes, start);
  if (type === "string" || type === "decimal") {
    readScalar(bytes, start, end);
    if (options.strictUtf8 && type === "string" && hasSurrogate(payloadOf(bytes, start, end))) {
      throw malformed("a string encodes a surrogate, which UTF-8 forbids", start);
    }
  } else if (type === "array" || type === "object") {
    checkDepth(depth);
    const layout = new Layout(bytes, start, end);
    const starts = layout.starts();
    if (layout.isObject) checkNames(bytes, layout, starts, options);
    for (const member of starts) {
      checkValue(bytes, member, end, depth + 1, options);
      if (layout.isObject) checkValue(bytes, endOf(bytes, member, end), end, depth + 1, options);
    }
  }
}

function hasSurrogate(text: Uint8Array): boolean {
  return text.some((byte, i) => byte === 0xed && (text[i + 1] as number) >= 0xa0);
}

function checkNames(
  bytes: Uint8Array,
  layout: Layout,
  starts: readonly number[],
  options: ReadOptions,
): void {
  const seen = new Set<string>();
  let previous = "";
  for (const [i, storedStart] of starts.entries()) {
    const start = layout.isSorted ? layout.startOf(i) : storedStart;
    const name = readName(bytes, start, layout.membersEnd, options.attributeNames ?? SYSTEM_ATTRIBUTES);
    if (seen.has(name)) throw malformed("an attribute name occurs twice", start);
    if (layout.isSorted && compareNames(previous, name) > 0)
      throw malformed("an index table is not sorted", start);
    seen.add(name);
    previous = name;
  }
}
