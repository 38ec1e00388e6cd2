import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ErrorNum } from "../../src/values/errors.ts";
import { Decimal, encode, fromJson, Slice } from "../../src/vpack/index.ts";
import { errorNumOf, jsonValue, mutation, SEEDED, spell } from "./support.ts";

describe("JSON", () => {
  it("keeps 64-bit integers and the order of attributes", () => {
    const text = '{"max":18446744073709551615,"7":-9223372036854775808,"odd":9007199254740993}';
    expect(fromJson(text).toJson()).toBe(text);
  });

  it("reads other numbers as doubles, which stay doubles", () => {
    const slice = fromJson("[1.0, 1e2, -0, 18446744073709551616, -9223372036854775809]");
    expect(new Set(slice.values().map(({ type }) => type))).toEqual(new Set(["double"]));
    expect(slice.toJson()).toBe("[1,100,-0,1.8446744073709552e+19,-9.223372036854776e+18]");
  });

  it("goes in and out as with the JSON object", () => {
    fc.assert(
      fc.property(jsonValue, fc.nat(3), (value, indent) => {
        const plain: unknown = JSON.parse(JSON.stringify(value));
        const written = new Slice(encode(value)).toJson({ indent });
        expect(spell(JSON.parse(written))).toBe(spell(value));
        expect(spell(fromJson(written).decode())).toBe(spell(value));
        expect(JSON.parse(fromJson(JSON.stringify(value, null, indent)).toJson())).toEqual(plain);
      }),
      SEEDED,
    );
  });

  it("accepts exactly the texts that JSON.parse does", () => {
    const sample = new TextEncoder().encode('{"a\\u00e9\\n": [0, -1.5e+3, true, null, "", {}], "b": []}');
    fc.assert(
      fc.property(mutation, (mutate) => {
        const text = new TextDecoder().decode(mutate(sample));
        let expected: number | undefined;
        try {
          JSON.parse(text, (_, member: unknown) => (member === -Infinity ? JSON.parse("too large") : member));
        } catch {
          expected = ErrorNum.corruptedJson;
        }
        expect(errorNumOf(() => fromJson(text))).toBe(expected);
      }),
      { ...SEEDED, numRuns: 2000 },
    );
  });

  it("says where the text is wrong", () => {
    expect(() => fromJson('{\n  "a": 01}')).toThrow(
      expect.objectContaining({ position: { line: 2, column: 9, offset: 10 } }),
    );
    expect(() => fromJson("[1e999]")).toThrow("column 2: this number is too large");
    expect(errorNumOf(() => fromJson("[".repeat(100_000)))).toBe(ErrorNum.tooMuchNesting);
  });

  it("takes the last of two equal names, or refuses them", () => {
    expect(fromJson('{"a":1,"a":2}').toJson()).toBe('{"a":2}');
    expect(() => fromJson('{"a":1,"a":2}', { uniqueNames: true })).toThrow("column 8");
  });

  it("is indented and escaped on request", () => {
    const value = { a: [1, {}], b: [] };
    expect(new Slice(encode(value)).toJson({ indent: 2 })).toBe(JSON.stringify(value, null, 2));
    expect(new Slice(encode("</a>")).toJson({ escapeForwardSlashes: true })).toBe('"<\\/a>"');
  });

  it("has all digits of a decimal, and other types only when told how", () => {
    const slice = new Slice(encode([new Decimal("-0.30000000000000000001"), new Date(0), NaN]));
    expect(errorNumOf(() => slice.toJson())).toBe(ErrorNum.typeError);
    const unsupported = (member: Slice): string | null =>
      member.type === "date" ? member.asDate().toISOString() : null;
    expect(slice.toJson({ unsupported })).toBe('[-0.30000000000000000001,"1970-01-01T00:00:00.000Z",null]');
  });
});
