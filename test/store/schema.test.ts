import { expect, test } from "vitest";
import { parseSchema, schemaViolation, type CollectionSchema } from "../../src/store/schema.ts";
import type { Value, ValueObject } from "../../src/values/value.ts";

function violation(rule: ValueObject, document: ValueObject): string | undefined {
  return schemaViolation(parseSchema({ rule }) as CollectionSchema, document);
}

test("null and {} mean no schema, and the rest has defaults", () => {
  expect([parseSchema(null), parseSchema({})]).toEqual([null, null]);
  expect(parseSchema({ rule: {} })).toEqual({ type: "json", rule: {}, level: "strict", message: "" });
  const full = { type: "json", rule: { required: ["a"] }, level: "new", message: "needs a" };
  expect(parseSchema(full)).toEqual(full);
});

test.each<[Value, string]>([
  ["strict", "must be an object"],
  [{ level: "new" }, "'rule'"],
  [{ rule: {}, level: "loose" }, "loose"],
  [{ rule: {}, message: 1 }, "'message'"],
  [{ rule: {}, type: "xml" }, "xml"],
  [{ rule: { required: "name" } }, "/required"],
  [{ rule: { properties: { a: { type: "text" } } } }, "/properties/a/type"],
  [{ rule: { items: [{ minimum: "1" }] } }, "/items"],
  [{ rule: { multipleOf: 0 } }, "/multipleOf"],
  [{ rule: { not: { pattern: "(" } } }, "regular expression"],
  [{ rule: { $ref: "#/definitions/missing" } }, "names no part"],
  [{ rule: { $ref: "other.json" } }, "remote schemas"],
])("%j is malformed", (input, text) => {
  const message: unknown = expect.stringContaining(text);
  expect(() => parseSchema(input)).toThrow(expect.objectContaining({ errorNum: 1621, message }));
});

test("a violation says where it is", () => {
  const rule = { properties: { größen: { items: { maximum: 6, exclusiveMaximum: true } } } };
  expect(violation(rule, { größen: [1, 5] })).toBeUndefined();
  expect(violation(rule, { größen: [1, 6] })).toMatch(/^at \/größen\/1: /);
  expect(violation({ required: ["toString"] }, {})).toMatch(/^at the top level: .*toString/);
  expect(violation({ additionalProperties: false }, { extra: 1 })).toContain("extra");
});

test("system attributes are invisible, but only at the top level", () => {
  const closed = { additionalProperties: false };
  const rule = { ...closed, properties: { inner: closed } };
  expect(violation(rule, { _key: "a", _id: "c/a", _rev: "1", _from: "c/b", _to: "c/c" })).toBeUndefined();
  expect(violation(rule, { _other: 1 })).toContain("_other");
  expect(violation(rule, { inner: { _key: "a" } })).toContain("_key");
});

test("a rule may refer to its own parts, and an endless one refuses the document", () => {
  const rule = {
    properties: { child: { $ref: "#" }, size: { $ref: "#/definitions/size" } },
    definitions: { size: { type: "integer" } },
  };
  expect(violation(rule, { child: { size: 1 } })).toBeUndefined();
  expect(violation(rule, { child: { size: 1.5 } })).toContain("/child/size");
  expect(violation({ $ref: "#" }, {})).toContain("cannot be applied");
});

test("patterns may escape any punctuation", () => {
  const rule = {
    properties: { code: { pattern: "^\\d\\-[a\\-c]\\\\_$" } },
    patternProperties: { "^x\\_": { type: "null" } },
  };
  expect(violation(rule, { code: "1--\\_", x_a: null })).toBeUndefined();
  expect(violation(rule, { code: "1-b\\_" })).toContain("/code");
  expect(violation(rule, { x_a: 1 })).toContain("/x_a");
});

test("a schema read back from storage works, and is never written to", () => {
  const rule = Object.freeze({ properties: Object.freeze({ a: Object.freeze({ pattern: "\\-" }) }) });
  const schema: CollectionSchema = Object.freeze({ type: "json", rule, level: "strict", message: "" });
  expect([schemaViolation(schema, { a: "-" }), schemaViolation(schema, { a: "+" })]).toEqual([
    undefined,
    expect.stringContaining("/a"),
  ]);
});
