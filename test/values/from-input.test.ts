import fc from "fast-check";
import { expect, test } from "vitest";
import { fromInput } from "../../src/values/from-input.ts";
import { MAX_DATA_DEPTH } from "../../src/values/value.ts";
import { anyValue } from "./arbitraries.ts";

function nested(depth: number): unknown {
  return JSON.parse("[".repeat(depth) + "]".repeat(depth));
}

test("JSON passes unchanged", () => {
  const property = fc.property(anyValue, (value) => {
    expect(JSON.stringify(fromInput(value, "value"))).toBe(JSON.stringify(value));
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});

test("other input is converted as JSON.stringify converts it", () => {
  const input = {
    at: new Date(0),
    never: new Date(NaN),
    dropped: undefined,
    numbers: [NaN, -Infinity, -0, undefined],
    instance: new (class {
      size = 1;
    })(),
    reactive: new Proxy({ list: new Proxy([1], {}) }, {}),
    custom: { toJSON: () => ({ toJSON: 1 }) },
  };
  expect(fromInput(input, "input")).toStrictEqual(JSON.parse(JSON.stringify(input)));
  expect(fromInput(undefined, "input")).toBeNull();
});

test("the result shares nothing with the input", () => {
  const input = { tags: ["a"] };
  const copy = fromInput(input, "input");
  input.tags.push("b");
  expect(copy).toEqual({ tags: ["a"] });
});

test.each([
  ["Map", new Map()],
  ["BigInt", 1n],
  ["Blob", new Blob([])],
  ["Uint8Array", new Uint8Array(1)],
  ["RegExp", /a/],
  ["function", Math.abs],
  ["symbol", Symbol("a")],
])("a %s is refused with its path", (kind, member) => {
  const message: unknown = expect.stringContaining(`note.parts[1].body is a ${kind}`);
  expect(() => fromInput({ parts: [0, { body: member }] }, "note")).toThrow(
    expect.objectContaining({ errorNum: 17, message }),
  );
});

test("a cycle is refused where it closes, but a part may appear twice", () => {
  const child: Record<string, unknown> = {};
  expect(fromInput([child, child], "pair")).toEqual([{}, {}]);
  const parent = { child };
  child.parent = parent;
  expect(() => fromInput(parent, "note")).toThrow("note.child.parent is a circular reference");
});

test("nesting is limited", () => {
  expect(fromInput(nested(MAX_DATA_DEPTH), "list")).toEqual(nested(MAX_DATA_DEPTH));
  expect(() => fromInput(nested(MAX_DATA_DEPTH + 1), "list")).toThrow(
    expect.objectContaining({ errorNum: 1524 }),
  );
});
