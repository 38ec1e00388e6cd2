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

test("every pair of Latin, Greek and Cyrillic characters is ordered as the collator orders it", () => {
  const characters = Array.from({ length: 0x460 }, (_, code) => String.fromCharCode(code));
  // The second letters would turn the order around, if the first ones were alike but for case or accents.
  const disagree = (a: string, b: string) =>
    !agreesWithCollator(a, b) || !agreesWithCollator(`${a}z`, `${b}a`);
  expect(characters.flatMap((a) => characters.filter((b) => disagree(a, b)).map((b) => a + b))).toEqual([]);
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
  [
    "accents and other alphabets",
    fc.string({ unit: fc.constantFrom(...Array.from("eEéÈêfиИйкαάΆβςσ\u0306\u0323")), maxLength: 4 }),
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
