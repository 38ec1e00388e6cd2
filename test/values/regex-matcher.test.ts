import fc from "fast-check";
import { expect, test } from "vitest";
import { cautiousMatcher } from "../../src/values/regex-matcher.ts";

const quantifier = fc.constantFrom("", "", "*", "+", "?", "*?", "+?", "??", "{2}", "{0,2}", "{2,}", "{1,3}?");
const character = fc.constantFrom(
  "a",
  "a",
  "b",
  "A",
  ".",
  "[ab]",
  "[^a\\]]",
  "\\w",
  "\\s",
  "😀",
  "\\u{1f600}",
  "\\p{L}",
  "\\x61",
  "\\(",
);
const { pattern } = fc.letrec<{ pattern: string; term: string }>((tie) => ({
  pattern: fc
    .array(fc.array(tie("term"), { maxLength: 2 }), { minLength: 1, maxLength: 2 })
    .map((alternatives) => alternatives.map((terms) => terms.join("")).join("|")),
  term: fc.oneof(
    { maxDepth: 1 },
    fc.tuple(character, quantifier).map((parts) => parts.join("")),
    fc.constantFrom("^", "$", "(?<=a)", "(?<!b|aa)"),
    {
      weight: 3,
      arbitrary: fc
        .tuple(fc.constantFrom("(", "(?:"), tie("pattern"), fc.constant(")"), quantifier)
        .map((parts) => parts.join("")),
    },
    fc.tuple(fc.constantFrom("(?=", "(?!"), tie("pattern"), fc.constant(")")).map((parts) => parts.join("")),
  ),
}));

test("finds what the engine's matcher finds", () => {
  const text = fc.array(fc.constantFrom("a", "a", "a", "b", "B", " ", "😀"), { maxLength: 4 });
  let compared = 0;
  const property = fc.property(
    pattern,
    pattern,
    text,
    fc.constantFrom("u", "iu"),
    (body, tail, characters, flags) => {
      const regex = new RegExp(`(${body})*(?<tail>${tail})`, flags);
      const matcher = cautiousMatcher(regex);
      const subject = characters.join("");
      const expected = regex.exec(subject);
      // V8 can find an empty match between the halves of a surrogate pair.
      if (!matcher || (expected && /^[\udc00-\udfff]/.test(subject.slice(expected.index)))) return;
      compared++;
      expect(matcher(subject, 0)).toEqual(
        expected
          ? { index: expected.index, groups: Array.from(expected, (group) => group ?? "") }
          : undefined,
      );
    },
  );
  fc.assert(property, { seed: 8, numRuns: 2000 });
  expect(compared).toBeGreaterThan(1000);
});

test.each([
  [/^(\w+\s?)+$/u, "word ".repeat(2000) + "!"],
  [/^(a|a)*$/u, "a".repeat(5000) + "!"],
  [/^(?:(a*)*)*b/u, "a".repeat(500)],
  [/^(?=(a+)+b)/u, "a".repeat(500)],
  [/^(a{1,9}){1,40}b/u, "a".repeat(200)],
  [/a*a*a*a*a*a*a*a*a*a*b/u, "a".repeat(500)],
])("ends on %s", (regex, text) => {
  expect(cautiousMatcher(regex)?.(text, 0) ?? "no match").toBe("no match");
  expect(cautiousMatcher(regex)).toBeDefined();
});

test.each([
  /^\w+@\w+\.com$/u,
  /(\d{1,3}\.){3}/u,
  /(ab)+(c|d)/u,
  /(a+)+\1/u,
  /(?<=(a+)+)b/u,
  /((a|b){999}){999}/u,
])("leaves %s to the engine", (regex) => expect(cautiousMatcher(regex)).toBeUndefined());
