import fc from "fast-check";
import { expect, test } from "vitest";
import { compareCodePoints, compareStrings } from "../../src/values/collation.ts";

const collator = new Intl.Collator("en", { caseFirst: "upper" });

/** UTF-8 bytes sort as code points do. */
function byBytes(a: string, b: string): number {
  return Buffer.compare(Buffer.from(a), Buffer.from(b));
}

function agreesWithCollator(a: string, b: string): boolean {
  return Math.sign(compareStrings(a, b)) === (collator.compare(a, b) || byBytes(a, b));
}

test("every pair of ASCII characters is ordered as the collator orders it", () => {
  const characters = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
  const pairs = characters.flatMap((a) => characters.map((b) => [a, b] as const));
  expect(pairs.filter(([a, b]) => !agreesWithCollator(a, b))).toEqual([]);
});

test.each([
  ["ASCII", fc.string({ unit: "binary-ascii", maxLength: 4 })],
  [
    "case and punctuation",
    fc.string({ unit: fc.constantFrom("a", "A", "b", "B", " ", "_", "1"), maxLength: 4 }),
  ],
  // Combining marks, ignorable characters, expansions and the contraction of "l" with a middle dot.
  [
    "characters that interact",
    fc.string({
      unit: fc.constantFrom(...Array.from("aAeélLs<=\u0301\u0338\u00b7\u00ad\0\tßæ🦉\uffee")),
      maxLength: 4,
    }),
  ],
  ["all of Unicode", fc.string({ unit: "binary", maxLength: 3 })],
])("strings of %s are ordered as the collator orders them", (_kind, text) => {
  const property = fc.property(text, text, text, (prefix, a, b) => {
    expect([agreesWithCollator(a, b), agreesWithCollator(prefix + a, prefix + b)]).toEqual([true, true]);
  });
  fc.assert(property, { seed: 3, numRuns: 2000 });
});

test("code point order puts astral characters last, unlike JavaScript's own", () => {
  expect(["🦉", "\uffee", "b", "ab", "a", "B"].sort(compareCodePoints)).toEqual([
    "B",
    "a",
    "ab",
    "b",
    "\uffee",
    "🦉",
  ]);
});
