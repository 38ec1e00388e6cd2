import { expect, test } from "vitest";
import { mergePatch } from "../../src/values/merge.ts";
import type { ValueObject } from "../../src/values/value.ts";

test.each([
  [true, true, { kept: null, gone: null, nested: { a: 1, b: null, c: 3 }, list: [null] }],
  [false, true, { kept: null, nested: { a: 1, c: 3 }, list: [null] }],
  [true, false, { kept: null, gone: null, nested: { b: null, c: 3 }, list: [null] }],
  [false, false, { kept: null, nested: { c: 3 }, list: [null] }],
])("keepNull: %s, mergeObjects: %s", (keepNull, mergeObjects, merged) => {
  const base = { kept: null, gone: 1, nested: { a: 1, b: 2 }, list: [1, 2] };
  const original = structuredClone(base);
  const patch = { gone: null, nested: { b: null, c: 3 }, list: [null] };
  expect(mergePatch(base, patch, { keepNull, mergeObjects })).toEqual(merged);
  expect(base).toEqual(original);
});

test("an object replaces a value of another type", () => {
  expect(mergePatch({ a: [1] }, { a: { b: 1 } }, { keepNull: true, mergeObjects: true })).toEqual({
    a: { b: 1 },
  });
});

test("__proto__ is merged like any other attribute", () => {
  const base = JSON.parse('{"__proto__":{"a":1}}') as ValueObject;
  const patch = JSON.parse('{"__proto__":{"b":2}}') as ValueObject;
  const merged = mergePatch(base, patch, { keepNull: true, mergeObjects: true });
  expect(JSON.stringify(merged)).toBe('{"__proto__":{"a":1,"b":2}}');
});
