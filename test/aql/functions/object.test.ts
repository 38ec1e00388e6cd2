import { expect, test } from "vitest";
import type { ValueObject } from "../../../src/values/value.ts";
import { call } from "./evaluate.ts";
import { testExamples } from "./examples.ts";

const record = { b: 1, _key: "k", B: null, a: 2 };
const tree = { a: { a: 1, b: 2 }, b: [{ a: 3, b: 4 }] };

testExamples([
  ["ATTRIBUTES", [record], ["b", "_key", "B", "a"]],
  ["KEYS", [record, true, true], ["a", "B", "b"]],
  ["KEYS", [[]], null, 1542],
  ["VALUES", [record, true], [1, null, 2]],
  ["VALUES", [null], null, 1542],
  [
    "ENTRIES",
    [{ a: [1], b: null }],
    [
      ["a", [1]],
      ["b", null],
    ],
  ],
  ["HAS", [record, "B"], true],
  ["HAS", [{ 7: 0 }, 7], true],
  ["HAS", [{}, "toString"], false],
  ["HAS", [[1], 0], false],
  ["KEEP", [{ ...record, 5: 5 }, "B", ["a", "missing"], 5, null], { B: null, a: 2, 5: 5 }],
  ["KEEP", [record, ["a", 1]], { a: 2 }, 1542],
  ["KEEP", ["text", "a"], null, 1542],
  ["KEEP_RECURSIVE", [tree, "a"], { a: { a: 1 } }],
  ["UNSET", [tree, "b"], { a: { a: 1, b: 2 } }],
  ["UNSET_RECURSIVE", [{ c: tree }, ["a"]], { c: { b: [{ a: 3, b: 4 }] } }],
  ["MERGE", [tree, { a: { c: 1 } }, { b: null }], { a: { c: 1 }, b: null }],
  ["MERGE", [[{ a: 1 }, { a: 2, b: 3 }]], { a: 2, b: 3 }],
  ["MERGE", [[{}], {}], null, 1542],
  ["MERGE", [[{}, 1]], null, 1542],
  [
    "MERGE_RECURSIVE",
    [tree, { a: { b: null } }, { a: { c: {} }, b: [] }],
    { a: { a: 1, b: null, c: {} }, b: [] },
  ],
  ["MERGE_RECURSIVE", [[{ a: { b: 1 } }, { a: 0 }, { a: { c: 1 } }]], { a: { c: 1 } }],
  ["MATCHES", [record, { a: 2, missing: null }], true],
  ["MATCHES", [tree, { a: { a: 1 } }], false],
  ["MATCHES", [record, [{ a: 1 }, 5, { b: 1 }], true], 2, 1542],
  ["MATCHES", [record, [], true], -1],
  ["MATCHES", [null, {}], false],
  ["TRANSLATE", [1, { 1: null }, "fallback"], null],
  ["TRANSLATE", ["constructor", {}], "constructor"],
  ["TRANSLATE", ["x", {}, null], null],
  ["TRANSLATE", ["x", []], null, 1542],
  ["VALUE", [tree, ["b", 0, "b"]], 4],
  ["VALUE", [tree, ["b", "length"]], null],
  ["VALUE", [tree, ["a", 0]], null],
  ["VALUE", [tree, []], null],
  ["VALUE", [tree, [true]], null, 1542],
  ["VALUE", [tree, "a"], null, 1542],
  [
    "ZIP",
    [
      ["a", 1, null, "a"],
      [1, 2, 3, 4],
    ],
    { a: 1, 1: 2, "": 3 },
  ],
  ["ZIP", [["a"], []], null, 1542],
  ["PARSE_IDENTIFIER", [{ _id: "birds/owl" }], { collection: "birds", key: "owl" }],
  ["PARSE_IDENTIFIER", ["a/b/c"], null, 1542],
  ["PARSE_COLLECTION", ["birds/owl"], "birds"],
  ["PARSE_KEY", ["birds/owl"], "owl"],
  ["PARSE_KEY", [{ _key: "owl" }], null, 1542],
  ["IS_SAME_COLLECTION", ["birds", { _id: "birds/owl" }], true],
  ["IS_SAME_COLLECTION", ["bird", "birds/owl"], false],
  ["IS_SAME_COLLECTION", ["birds", ["birds/owl"]], null, 1542],
  ["IS_SAME_COLLECTION", [null, "birds/owl"], null, 1542],
]);

test("__proto__ is an ordinary attribute name", () => {
  const text = '{"__proto__":{"a":1}}';
  const object = JSON.parse(text) as ValueObject;
  const outcomes = [
    call("KEEP", object, "__proto__"),
    call("UNSET_RECURSIVE", object, "b"),
    call("MERGE", {}, object),
    call("MERGE_RECURSIVE", {}, object, object),
    call("ZIP", ["__proto__"], [{ a: 1 }]),
  ];
  for (const { result } of outcomes) expect(JSON.stringify(result)).toBe(text);
  expect(Object.keys(Object.prototype)).toEqual([]);
});
