import fc from "fast-check";
import { isArangoError } from "../../src/values/errors.ts";
import type { Value } from "../../src/values/value.ts";

export const SEEDED = { seed: 20_140_921, numRuns: 200 };

export function fromHex(hex: string): Uint8Array {
  return Uint8Array.from(Buffer.from(hex.replaceAll(" ", ""), "hex"));
}

export function toHex(bytes: Uint8Array): string {
  return Buffer.from(bytes)
    .toString("hex")
    .replace(/\B(?=(..)+$)/g, " ");
}

/** The error number that `action` throws, or undefined. Anything but an ArangoError fails the test. */
export function errorNumOf(action: () => unknown): number | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (isArangoError(error)) return error.errorNum;
    throw error;
  }
}

export function nest(depth: number): Value {
  return depth === 0 ? 1 : [nest(depth - 1)];
}

const piece = fc.constantFrom(
  "a",
  "Z",
  "\0",
  "\ufeff",
  "é",
  "电",
  "\uffff",
  "🥑",
  "\ud83e",
  "\udd51",
  '"',
  "/",
);

export const text = fc.oneof(
  fc.string(),
  fc.string({ unit: piece, maxLength: 14 }),
  fc.string({ unit: piece, maxLength: 450, size: "max" }),
);

const name = fc.oneof(fc.constantFrom("a", "b", "", "7", "_key", "__proto__", "constructor", "toJSON"), text);

export const { value: jsonValue } = fc.letrec<{ value: Value }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, false),
    fc.integer({ min: -300, max: 300 }),
    fc.maxSafeInteger(),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    text,
    fc.array(tie("value")),
    fc.array(fc.tuple(name, tie("value"))).map((entries) => Object.fromEntries(entries)),
  ),
}));

/** Changes, inserts or removes a few bytes. */
export const mutation = fc
  .array(fc.tuple(fc.nat(), fc.nat(1), fc.uint8Array({ maxLength: 1 })), { minLength: 1, maxLength: 3 })
  .map((edits) => (bytes: Uint8Array): Uint8Array => {
    const list = [...bytes];
    for (const [at, removed, inserted] of edits) list.splice(at % (list.length || 1), removed, ...inserted);
    return Uint8Array.from(list);
  });

/** Tells apart what JSON text does, such as attribute order, and also -0. */
export function spell(value: unknown): string {
  return JSON.stringify(value, (_, member: unknown) => (Object.is(member, -0) ? "negative zero" : member));
}
