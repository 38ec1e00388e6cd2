import type { AttributeNames } from "./reader.ts";

/** The integer keys that ArangoDB uses for its system attributes. */
export const SYSTEM_ATTRIBUTES: AttributeNames = Object.freeze([null, "_key", "_rev", "_id", "_from", "_to"]);

/** The order of an index table: that of the encoded bytes, also for lone surrogates. */
export function compareNames(a: string, b: string): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order = (a.codePointAt(i) as number) - (b.codePointAt(i) as number);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}
