import fc from "fast-check";
import { expect, test } from "vitest";
import { matchesLike } from "../../../../src/aql/functions/string/like.ts";
import { compilePattern } from "../../../../src/aql/functions/string/regex.ts";
import { testCalls, warns } from "../call-table.ts";

testCalls("LIKE", [
  [["a\nb", "a_b"], true],
  [["50%", "50\\%"], true],
  [["50x", "50\\%"], false],
  [["a\\b", "a\\\\b"], true],
  [["a\\b", "a\\b"], true],
  [["abc", "a.c"], false],
  [["a", "a%a"], false],
  [["ΟΔΟΣ", "οδος", true], true],
  [["İß", "_ẞ", true], true],
  [[123, "1%"], true],
  [[null, ""], true],
]);

test("LIKE agrees with the obvious regular expression", () => {
  const textOf = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 6 });
  fc.assert(
    fc.property(
      textOf("a", "A", "🍋"),
      textOf("a", "🍋", "%", "%", "_"),
      fc.boolean(),
      (text, pattern, anyCase) => {
        const twin = new RegExp(
          `^${pattern.replaceAll("%", ".*").replaceAll("_", ".")}$`,
          anyCase ? "iu" : "u",
        );
        return matchesLike(text, pattern, anyCase) === twin.test(text);
      },
    ),
    { seed: 1, numRuns: 2000 },
  );
});

test("LIKE answers a pattern that backtracking never would", () => {
  expect(matchesLike("a".repeat(5000), `${"%a_".repeat(200)}%b%`, false)).toBe(false);
});

test.each([
  [String.raw`^\w+$`, "größe", "a-b"],
  [String.raw`\bé`, "a é", "aé"],
  ["a$", "a\n", "a\nb"],
  [String.raw`\Aa\z`, "a", "a\n"],
  ["^a.b$", "a🍋b", "a\u0085b"],
  ["(?s)a.b", "a\r\nb", "ab"],
  ["(?m)^b$", "a\nb\nc", "ab"],
  ["(?i)abc", "ABC", "abd"],
  ["a(?i:b[c-d])e", "aBDe", "aBDE"],
  ["(?x) a b # comment", "ab", "a b"],
  [String.raw`\-\@\_]`, "-@_]", "-@_"],
  [String.raw`\Q.*\E+`, ".**", "ab"],
  [String.raw`^[\w-]+$`, "a-b", "a b"],
  [String.raw`^[^\W\d]$`, "é", "1"],
  ["^[]a]$", "]", "b"],
  ["^[a-z&&[^b]]$", "a", "b"],
  ["^[[a-c]-[b]]$", "c", "b"],
  ["^[[:upper:][:digit:]]+$", "É1", "é"],
  [String.raw`^\p{Greek}\P{lu}$`, "λa", "λA"],
  [String.raw`\x{1F34B}\u00e9\x41\0101`, "🍋éAA", "🍋éA"],
  ["^a++[ab]", "aab", "aaa"],
  ["^(?>a|ab)c", "ac", "abc"],
  [String.raw`^x*+(a)(?<second>b)\1\k<second>`, "xabab", "xabba"],
])("%s matches %j but not %j", (pattern, matching, other) => {
  const regex = compilePattern(pattern, false);
  expect([matching, matching, other].map((text) => regex?.test(text))).toEqual([true, true, false]);
});

test.each(["(", "a)", "[a", "+", "a{", "a{2,1}", "[b-a]", "\\", String.raw`\2(a)`, String.raw`\p{Nothing}`])(
  "%s is invalid",
  (pattern) => {
    expect(compilePattern(pattern, false)).toBeUndefined();
  },
);

testCalls("REGEX_TEST", [
  [["Lemon", "^l"], false],
  [["Lemon", "^l", true], true],
  [["Lemon", "(?-i)^l", true], false],
  [[123, 2], true],
  [["a", "("], warns(1543)],
]);
testCalls("REGEX_MATCHES", [
  [
    ["k=v k=w", "(\\w)=(x)?(\\w)"],
    ["k=v", "k", "", "v"],
  ],
  [
    ["aab", "a++(b)"],
    ["aab", "b"],
  ],
  [["a", "b"], null],
  [["a", "["], warns(1543)],
]);
testCalls("REGEX_REPLACE", [
  [["a=b c=d", "(\\w)=(?<value>\\w)", "${value}:$1"], "b:a d:c"],
  [["ab", "(a)", "$0$12"], "aa2b"],
  [["ab", "a", "\\$1\\\\\\u00e9"], "$1\\éb"],
  [["a🍋", "", "-"], "-a-🍋-"],
  [["aA", "a", null, true], ""],
  [["ab", "x", "$"], "ab"],
  [["ab", "a", "$1"], warns(1543)],
  [["ab", "*", ""], warns(1543)],
]);
testCalls("REGEX_SPLIT", [
  [
    ["1a22b3", "\\d+"],
    ["", "a", "b", ""],
  ],
  [
    ["a-b+c", "(-)|(\\+)", false, 4],
    ["a", "-", "", "b"],
  ],
  [
    ["aBcD", "(?=[A-Z])"],
    ["a", "Bc", "D"],
  ],
  [
    ["a🍋", ""],
    ["a", "🍋"],
  ],
  [["", "x"], [""]],
  [["axb", "X", true, -1], null],
  [["a", "("], warns(1543)],
]);
