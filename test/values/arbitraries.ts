import fc from "fast-check";
import type { Value } from "../../src/values/value.ts";

function valuesOf(scalar: fc.Arbitrary<Value>, name: fc.Arbitrary<string>): fc.Arbitrary<Value> {
  return fc.letrec<{ value: Value }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      { arbitrary: scalar, weight: 3 },
      fc.array(tie("value"), { maxLength: 3 }),
      fc.array(fc.tuple(name, tie("value")), { maxLength: 3 }).map((entries) => Object.fromEntries(entries)),
    ),
  })).value;
}

/** Built from so few parts that equal and nearly equal values are common. */
export const collidingValue = valuesOf(
  fc.constantFrom<Value>(null, null, false, 0, 1, "1", "a", "A", "[]", "null"),
  fc.constantFrom("a", "B", "__proto__"),
);

export const anyValue = valuesOf(
  fc.oneof(
    fc.constantFrom<Value>(null, true, false, "", "2024-02-29", "a/b", "🦉"),
    fc.integer({ min: -5, max: 40 }),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0),
    fc.string({ maxLength: 4 }),
  ),
  fc.oneof(fc.constantFrom("_id", "type", "__proto__", "toString"), fc.string({ maxLength: 2 })),
);
