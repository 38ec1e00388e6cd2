import fc from "fast-check";
import { expect, test } from "vitest";
import { testCalls, warns } from "../call-table.ts";
import { call, callWith } from "../evaluate.ts";
import { errorNumbered } from "../examples.ts";

testCalls("CONCAT", [
  [["a", null, 1.5, true, [1], { b: 2 }], 'a1.5true[1]{"b":2}'],
  [[["a", null, ["b"]]], 'a["b"]'],
  [[null], ""],
]);
testCalls("CONCAT_SEPARATOR", [
  [["-", null, "", "a", null, "b"], "-a-b"],
  [[0, ["a", "b"]], "a0b"],
  [["-", ["a"], "b"], '["a"]-b'],
  [["-", []], ""],
]);
testCalls("REPEAT", [
  [["ab", 2.9, "-"], "ab-ab"],
  [[7, "3"], "777"],
  [["ab", null], ""],
  [["", 1e300], ""],
  [["ab", -2], warns(1542)],
  [["ab", 1e12], warns(32)],
  [["é", 2 ** 23 + 1], warns(32)],
]);
testCalls("LOWER", [
  [["ÀB1"], "àb1"],
  [[null], ""],
]);
testCalls("UPPER", [
  [["maß"], "MASS"],
  [[[true]], "[TRUE]"],
]);
testCalls("CHAR_LENGTH", [
  [["a🍋é"], 3],
  [[-1.5], 4],
  [[[]], 2],
  [["\ud83c"], 1],
]);
testCalls("LEFT", [
  [["🍋ab", 2], "🍋a"],
  [["abc", -2], ""],
  [[1234, "2"], "12"],
]);
testCalls("RIGHT", [
  [["ab🍋", 2], "b🍋"],
  [["abc", 0], ""],
  [["abc", -2], ""],
  [["abc", 1e99], "abc"],
]);
testCalls("SUBSTRING", [
  [["lemon", 1], "emon"],
  [["lemon", 1, null], ""],
  [["lemon", 3, -2], ""],
  [["lemon", -9, 2], "le"],
]);
testCalls("SUBSTRING_BYTES", [
  [["a🍋bc", 1, 4], "🍋"],
  [["a🍋bc", -2], "bc"],
  [["a🍋bc", -99, 1], "a"],
  [["a🍋bc", 5, 1, 1], "🍋bc"],
  [["a🍋bc", 5, 1, 9, 0], "a🍋b"],
  [["\ufeffab", 3, 1], "a"],
  [["a🍋bc", 2], warns(10)],
  [["a🍋bc", 0, 3], warns(10)],
  [[12, 0], warns(10)],
]);
testCalls("TRIM", [
  [["\t a \r\n"], "a"],
  [["\u00a0a\v"], "\u00a0a\v"],
  [[" a ", 1], "a "],
  [[" a ", 2], " a"],
  [[" a ", 3], "a"],
  [[" a ", null], "a"],
  [["🍋🍊🍋", "🍋"], "🍊"],
  [["🍋a🍊a", `${"b".repeat(100)}a🍋`], "🍊"],
]);
testCalls("LTRIM", [
  [[" a "], "a "],
  [[" a", null], " a"],
  [[1121, 1], "21"],
]);
testCalls("RTRIM", [
  [[" a "], " a"],
  [["a]^-", "^-]"], "a"],
]);
testCalls("CONTAINS", [
  [["lemon", "mo"], true],
  [["lemon", "MO"], false],
  [["lemon", ""], false],
  [["🍋lemon", "mo", true], 3],
  [[1234, 5, 1], -1],
]);
testCalls("FIND_FIRST", [
  [["🍋abab", "ab"], 1],
  [["🍋abab", "ab", 2], 3],
  [["🍋abab", "ab", 2, 3], -1],
  [["🍋abab", "ab", 2, null], 3],
  [["abab", "ab", -1], -1],
  [["abab", "", 2], 2],
]);
testCalls("FIND_LAST", [
  [["🍋abab", "ab"], 3],
  [["🍋abab", "ab", 0, 2], 1],
  [["abab", "ab", 2, 1], -1],
  [["🍋ab", ""], 3],
  [["abab", "", 0, 1], 2],
]);
testCalls("STARTS_WITH", [
  [["lemon", "le"], true],
  [["lemon", ["l", "le", "x"], 2], true],
  [["lemon", ["l", "x"], 2], false],
  [["lemon", [], 0], true],
  [[12, "1"], warns(1542)],
  [["lemon", [1]], warns(1542)],
  [["lemon", ["l"], -1], warns(1542)],
]);
testCalls("SPLIT", [
  [
    ["a.b..", "."],
    ["a", "b", "", ""],
  ],
  [
    ["a, b;c,", [", ", ";", ","]],
    ["a", "b", "c", ""],
  ],
  [
    ["a;b,c", [";", ","], 2],
    ["a", "b"],
  ],
  [["", [";", ","]], [""]],
  [
    ["a🍋b", "", 2],
    ["a", "🍋"],
  ],
  [["a b"], ["a b"]],
  [["a b", " ", 0], []],
  [
    ["a b", " ", 2 ** 32],
    ["a", "b"],
  ],
  [["a b", " ", -1], null],
  [["a b", " ", "1"], warns(1542)],
  [["a b", {}], warns(1542)],
]);
testCalls("SUBSTITUTE", [
  [["a-b-c", "-", "$&"], "a$&b$&c"],
  [["a-b-c", "-"], "abc"],
  [["a-b-c", "-", "+", 1], "a+b-c"],
  [["abba", ["a", "b"], ["b", "a"]], "baab"],
  [["abc", ["a", "ab"], ["1", "2"]], "1bc"],
  [["abc", ["bc", "ab"], ["1"]], "c"],
  [["abc", "", "x"], "abc"],
  [["abc", { a: null, c: "x" }], "bx"],
  [["abc", { c: "x", a: "y" }, 1], "ybc"],
  [["abc", { a: "x" }, 1, 1], warns(1541)],
  [["abc", [1], "x"], warns(1542)],
  [["abc", { a: 1 }], warns(1542)],
]);

test("slicing agrees with slicing an array of code points", () => {
  const text = fc.oneof(
    fc.string({ unit: fc.constantFrom("a", "é", "🍋"), maxLength: 40, size: "max" }),
    fc.string({ maxLength: 40, size: "max" }),
  );
  fc.assert(
    fc.property(text, fc.integer({ min: -45, max: 45 }), fc.nat(45), (value, offset, length) => {
      const expected = Array.from(value).slice(offset).slice(0, length).join("");
      expect(call("SUBSTRING", value, offset, length).result).toBe(expected);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("SPLIT gives the same pieces for a long text", () => {
  const text = ",ab,,c".repeat(20_000);
  expect(call("SPLIT", text, ",").result).toEqual(text.split(","));
});

test("RANDOM_TOKEN has the length asked for, within bounds", () => {
  expect(call("RANDOM_TOKEN", 65_536).result).toMatch(/^[a-zA-Z\d]{65536}$/);
  expect(call("RANDOM_TOKEN", 0).result).toBe("");
  for (const length of [-1, 65_537]) {
    expect(() => call("RANDOM_TOKEN", length)).toThrow(errorNumbered(1542));
  }
});

test("UUID differs from call to call", () => {
  const { result } = call("UUID");
  expect(result).toMatch(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
  expect(call("UUID").result).not.toBe(result);
});

const long = "a".repeat(30_000);

test.each([
  ["REPEAT", ["ab", 1e6]],
  ["CONCAT", [long, long]],
  ["CONCAT_SEPARATOR", [long, 1, 2, 3]],
  ["SUBSTITUTE", [long, "a", long]],
  ["REGEX_REPLACE", [long, ".+", "$0$0"]],
  ["SPLIT", [long, ""]],
  ["REGEX_SPLIT", [long, "a"]],
  ["TO_HEX", [long]],
  ["TOKENS", ["a ".repeat(30_000), "text_en"]],
])("%s stops at the memory limit", (name, args) => {
  expect(() => callWith({ memoryLimit: 100_000 }, name, ...args)).toThrow(errorNumbered(32));
});

test("a string longer than engines can hold is a resource error, even without a memory limit", () => {
  expect(() => callWith({ memoryLimit: Infinity }, "SUBSTITUTE", long, "a", long)).toThrow(errorNumbered(32));
});

test.each([
  ["LEVENSHTEIN_DISTANCE", [long, long]],
  ["NGRAM_SIMILARITY", [long, long, 2]],
  ["SUBSTITUTE", [long, "a", "b"]],
  ["REGEX_SPLIT", [long, "a"]],
])("%s can be stopped while it runs", (name, args) => {
  let ticks = 0;
  const tick = (): void => {
    if (++ticks > 100) throw new Error("out of time");
  };
  expect(() => callWith({ tick }, name, ...args)).toThrow("out of time");
});
