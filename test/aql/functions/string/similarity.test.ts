import { expect, test } from "vitest";
import { testCalls, warns } from "../call-table.ts";
import { call } from "../evaluate.ts";
import { errorNumbered } from "../examples.ts";

testCalls("SOUNDEX", [
  [["Robert"], "R163"],
  [["Tymczak"], "T522"],
  [["Pfister"], "P236"],
  [["Ashcraft"], "A261"],
  [[" 1 lee"], "L000"],
  [[42], ""],
]);
testCalls("LEVENSHTEIN_DISTANCE", [
  [["kitten", "sitting"], 3],
  [["form", "from"], 1],
  [["🍋", "🍊a"], 2],
  [[null, 123], 3],
]);
testCalls("LEVENSHTEIN_MATCH", [
  [["form", "from", 1], true],
  [["form", "from", 1, false], false],
  [["abcd", "", 4, false], true],
  [["lemonade", "aed", 1, true, 64, "lemon"], true],
  [["melonade", "ade", 3, true, 64, "lemon"], false],
  [["a", "b", 4], warns(1542)],
  [["a", "b", 1, "yes"], warns(1542)],
]);
testCalls("NGRAM_SIMILARITY", [
  [["abcdef", "bcdx", 2], Math.fround(2 / 3)],
  [["ab", "ab", 3], 1],
  [["ab", "abc", 3], 0],
  [["ab", "ab", 0], warns(1542)],
  [[1, "ab", 1], warns(1542)],
]);
testCalls("NGRAM_POSITIONAL_SIMILARITY", [
  [["abc", "abx", 2], 0.75],
  [["ab", "abcde", 2], 0.25],
  [["ax", "abcd", 3], 0.25],
  [["", "", 2], 1],
  [["ab", null, 1], warns(1542)],
]);

testCalls("TOKENS", [
  [
    ["Generously RUNNING, the café's 3.5 skies!", "text_en"],
    ["generous", "run", "the", "cafe", "3.5", "sky"],
  ],
  [["Häuser", "text_de"], ["haus"]],
  [["corriendo", "text_es"], ["corr"]],
  [["talossa", "text_fi"], ["talo"]],
  [["chevaux", "text_fr"], ["cheval"]],
  [["parlando", "text_it"], ["parl"]],
  [["boeken", "text_nl"], ["boek"]],
  [["bilene", "text_no"], ["bil"]],
  [["falando", "text_pt"], ["fal"]],
  [["Книгами", "text_ru"], ["книг"]],
  [["bilarna", "text_sv"], ["bil"]],
  [
    ["你好，世界", "text_zh"],
    ["你好", "世界"],
  ],
  [["Two Words", "identity"], ["Two Words"]],
  [
    [["a b", ["c"], ""], "text_en"],
    [["a", "b"], [["c"]], []],
  ],
]);

test("TOKENS cuts no word of a long text in two", () => {
  expect(call("TOKENS", "lemon tree. ".repeat(500), "text_en").result).toEqual(
    Array.from({ length: 500 }, () => ["lemon", "tree"]).flat(),
  );
});

test("TOKENS refuses unknown analyzers and input that is no text", () => {
  expect(() => call("TOKENS", "a", "constructor")).toThrow(/no analyzer "constructor"/);
  expect(() => call("TOKENS", [{}], "text_en")).toThrow(errorNumbered(10));
});
