import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { testCalls, warns } from "../call-table.ts";
import { call } from "../evaluate.ts";
import { errorNumbered } from "../examples.ts";

const sample = "Zitrone 🍋 é".repeat(1000);

test.each(["MD5", "SHA1", "SHA256", "SHA512"])("%s agrees with Node's", (name) => {
  expect(call(name, sample).result).toBe(createHash(name).update(sample).digest("hex"));
  expect(call(name, [1]).result).toBe(createHash(name).update("[1]").digest("hex"));
});

test("TO_BASE64 and TO_HEX agree with Node's", () => {
  expect(call("TO_BASE64", sample).result).toBe(Buffer.from(sample).toString("base64"));
  expect(call("TO_HEX", sample).result).toBe(Buffer.from(sample).toString("hex"));
});

testCalls("CRC32", [
  [[123456789], "E3069283"],
  [[null], "0"],
]);
testCalls("FNV64", [
  [[""], "CBF29CE484222325"],
  [["a"], "AF63DC4C8601EC8C"],
]);
testCalls("ENCODE_URI_COMPONENT", [
  [["a/é (1)"], "a%2F%C3%A9%20(1)"],
  [["\ud83c"], "%EF%BF%BD"],
]);
testCalls("TO_CHAR", [
  [[0x1f34b], "🍋"],
  [[0xd800], "\ufffd"],
  [[-1], warns(1542)],
  [[0x110000], warns(1542)],
  [["65"], warns(1542)],
]);
testCalls("JSON_STRINGIFY", [
  [[null], "null"],
  [[{ a: ["\n"] }], '{"a":["\\n"]}'],
]);
testCalls("JSON_PARSE", [
  [[' {"a": [1, -0, 1e999]} '], { a: [1, 0, null] }],
  [["{a: 1}"], warns(1542)],
  [[true], warns(1542)],
]);

test("JSON_PARSE keeps __proto__ as a name and refuses deep nesting", () => {
  expect(JSON.stringify(call("JSON_PARSE", '{"__proto__":{"a":1}}').result)).toBe('{"__proto__":{"a":1}}');
  expect(() => call("JSON_PARSE", "[".repeat(999) + "]".repeat(999))).toThrow(errorNumbered(1524));
});

testCalls("IS_IPV4", [
  [["10.0.249.255"], true],
  [["10.0.0.256"], false],
  [["10.0.0.01"], false],
  [[1], false],
]);
testCalls("IPV4_TO_NUMBER", [
  [["128.0.1.2"], 2 ** 31 + 258],
  [["1.2.3.4.5"], warns(1542)],
]);
testCalls("IPV4_FROM_NUMBER", [
  [[2 ** 31 + 258], "128.0.1.2"],
  [[2 ** 32], warns(1542)],
  [[1.5], warns(1542)],
]);
