import { expect, test } from "vitest";
import { WHOLE_ENGINE } from "../../../src/engine/features/all.ts";
import { Store } from "../../../src/store/store.ts";
import type { Value } from "../../../src/values/value.ts";
import { call, callWith, type Outcome } from "./evaluate.ts";
import { errorNumbered, testExamples } from "./examples.ts";

const rule = { properties: { span: { type: "number" } }, additionalProperties: false };
const store = new Store("zoo", WHOLE_ENGINE.store);
const owl = store.transact((transaction) => {
  transaction.createCollection("fish").insert({ _key: "owl" }, {});
  return transaction.createCollection("birds", { schema: { rule } }).insert({ _key: "owl", span: 95 }, {})
    .after;
});

function read(name: string, ...args: Value[]): Outcome {
  return store.transact((database) => callWith({ database }, name, ...args));
}

testExamples([
  ["CHECK_DOCUMENT", [{}], true],
  ["CHECK_DOCUMENT", [[]], false],
  ["CURRENT_USER", [], null],
  ["VERSION", [], "3.12.0"],
  ["DECODE_REV", ["_YU0HOEG--A"], { date: "2019-03-11T16:15:05.314Z", count: 2 }],
  ["DECODE_REV", ["not a revision"], null, 1542],
  ["DECODE_REV", [1], null, 1542],
  ["SCHEMA_VALIDATE", [{ _key: "a", span: 1 }, { rule }], { valid: true }],
  ["SCHEMA_VALIDATE", [{ span: "1" }, { rule, message: "no" }], { valid: false, errorMessage: "no" }],
  ["SCHEMA_VALIDATE", [{ a: 1 }, {}], { valid: true }],
  ["SCHEMA_VALIDATE", [{ a: 1 }, null], { valid: true }],
  ["SCHEMA_VALIDATE", [[], { rule }], null, 1542],
]);

test.each<[Value[], Value]>([
  [["birds/owl"], owl],
  [["birds", "owl"], owl],
  [["birds", "birds/owl"], owl],
  [
    ["birds", ["owl", "fish/owl", "emu", 1, "birds/owl"]],
    [owl, owl],
  ],
  [[["owl", "birds/owl", "trees/oak", null]], [owl]],
  [["birds", "fish/owl"], null],
  [["birds", null], null],
  [["trees", "oak"], null],
  [["owl"], null],
  [[owl], null],
])("DOCUMENT of %j", (args, result) => {
  expect(read("DOCUMENT", ...args)).toEqual({ result, warnings: [] });
});

test("DOCUMENT warns of a collection that is no name", () => {
  expect(read("DOCUMENT", null, "birds/owl")).toEqual({ result: null, warnings: [1542] });
});

test("the database and its collections can be asked about", () => {
  const _id: unknown = expect.any(String);
  expect(read("CURRENT_DATABASE").result).toBe("zoo");
  expect(read("COLLECTIONS").result).toEqual([
    { _id, name: "birds" },
    { _id, name: "fish" },
  ]);
  expect(read("COLLECTION_COUNT", "birds").result).toBe(1);
  expect(read("SCHEMA_GET", "birds").result).toEqual({ rule, level: "strict", message: "", type: "json" });
  expect(read("SCHEMA_GET", "fish").result).toBeNull();
  expect(() => read("COLLECTION_COUNT", "trees")).toThrow(errorNumbered(1203));
  expect(() => read("COLLECTION_COUNT", 1)).toThrow(errorNumbered(1542));
});

test("SCHEMA_VALIDATE says what is wrong, with the document or with the schema", () => {
  const errorMessage: unknown = expect.stringContaining("/span");
  expect(call("SCHEMA_VALIDATE", { span: "1" }, { rule }).result).toEqual({ valid: false, errorMessage });
  expect(() => call("SCHEMA_VALIDATE", {}, "strict")).toThrow(errorNumbered(10));
  expect(() => call("SCHEMA_VALIDATE", {}, { rule: 1 })).toThrow(errorNumbered(1621));
});
