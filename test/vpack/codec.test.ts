import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ErrorNum } from "../../src/values/errors.ts";
import {
  Custom,
  Decimal,
  decode,
  Double,
  encode,
  maxKey,
  minKey,
  Slice,
  SYSTEM_ATTRIBUTES,
  Tagged,
  validate,
} from "../../src/vpack/index.ts";
import { errorNumOf, fromHex, jsonValue, SEEDED, spell, toHex } from "./support.ts";

describe("encode and decode", () => {
  it.each<[unknown, string]>([
    [5, "35"],
    [-3, "3d"],
    [200, "28 c8"],
    [-200, "21 38 ff"],
    [2 ** 32 - 1, "2b ff ff ff ff"],
    [-0, "1b 00 00 00 00 00 00 00 80"],
    [2 ** 53, "1b 00 00 00 00 00 00 40 43"],
    [Infinity, "1b 00 00 00 00 00 00 f0 7f"],
    [2n ** 53n, "2e 00 00 00 00 00 00 20"],
    [2n ** 56n, "2f 00 00 00 00 00 00 00 01"],
    [2n ** 64n - 1n, "2f ff ff ff ff ff ff ff ff"],
    [-(2n ** 55n), "26 00 00 00 00 00 00 80"],
    [-(2n ** 55n) - 1n, "27 ff ff ff ff ff ff 7f ff"],
    [-(2n ** 63n), "27 00 00 00 00 00 00 00 80"],
    ["\ud800", "43 ed a0 80"],
    [new Date(-2), "1c fe ff ff ff ff ff ff ff"],
    [Uint8Array.of(7, 8), "c0 02 07 08"],
    [new Uint8Array(256), `c1 00 01${" 00".repeat(256)}`],
    [new Decimal("-1.0000000000000000001"), "d0 0a ed ff ff ff 10 00 00 00 00 00 00 00 00 01"],
    [new Decimal("123e400"), "c8 02 90 01 00 00 01 23"],
    [new Custom(0xf1, Uint8Array.of(1, 2)), "f1 01 02"],
    [new Custom(0xf6, Uint8Array.of(9)), "f6 01 09"],
    [new Custom(0xf7, Uint8Array.of(9)), "f7 01 00 09"],
    [new Custom(0xfc, Uint8Array.of(9)), "fc 01 00 00 00 09"],
    [new Custom(0xfd, Uint8Array.of(9)), "fd 01 00 00 00 00 00 00 00 09"],
    [[minKey, maxKey], "02 04 1e 1f"],
    [[1, 16], "06 08 02 31 28 10 03 04"],
    [{ b: true, a: 12, c: "xyz" }, "0b 13 03 41 62 1a 41 61 28 0c 41 63 43 78 79 7a 06 03 0a"],
  ])("case %# has the bytes of the specification", (value, hex) => {
    expect(toHex(encode(value))).toBe(hex);
    expect(decode(fromHex(hex))).toStrictEqual(value);
    validate(fromHex(hex));
  });

  const zeros = (count: number): string => " 00".repeat(count);
  const wide = (...numbers: string[]): string => numbers.map((number) => number + zeros(7)).join(" ");

  it.each<[unknown, string]>([
    [[1, 2], "03 05 00 31 32"],
    [[1, 2], `02 0b${zeros(7)} 31 32`],
    [[1, 2], "04 07 00 00 00 31 32"],
    [[1, 2], `05 ${wide("0b")} 31 32`],
    [[1, 2], `06 0d 02${zeros(6)} 31 32 09 0a`],
    [[1, 2], "07 0b 00 02 00 31 32 05 00 06 00"],
    [[1, 2], "08 13 00 00 00 02 00 00 00 31 32 09 00 00 00 0a 00 00 00"],
    [[1, 2], `09 ${wide("23")} 31 32 ${wide("09", "0a", "02")}`],
    [[1, 2], "13 87 00 31 32 00 82"],
    [{ a: 1 }, "0c 0a 00 01 00 41 61 31 05 00"],
    [{ a: 1 }, `0e ${wide("1c")} 41 61 31 ${wide("09", "01")}`],
    [{ a: 1 }, `12 ${wide("1c")} 41 61 31 ${wide("09", "01")}`],
    [{ b: 1, a: 2 }, "0f 0b 02 41 62 31 41 61 32 03 06"],
    [{ _key: 1, _to: 2 }, "14 08 31 31 28 05 32 02"],
    [5, `27 ${wide("05")}`],
    ["a", `bf ${wide("01")} 61`],
    [12345, "c8 03 00 00 00 00 01 23 45"],
    [12345, "c8 03 ff ff ff ff 12 34 50"],
    [-0.05, "d1 01 00 fe ff ff ff 05"],
  ])("reads %j from %s", (value, hex) => {
    const bytes = fromHex(hex);
    validate(bytes);
    expect(decode(bytes)).toEqual(value);
    expect(new Slice(bytes).toJson()).toBe(JSON.stringify(value));
  });

  it("gives back any JSON value in every form", () => {
    const attributeNames = fc.constantFrom(undefined, SYSTEM_ATTRIBUTES, ["b", "a", "__proto__"]);
    fc.assert(
      fc.property(jsonValue, fc.record({ compact: fc.boolean(), attributeNames }), (value, options) => {
        const bytes = encode(value, options);
        validate(bytes, options);
        expect(spell(decode(bytes, options))).toBe(spell(value));
      }),
      SEEDED,
    );
  });

  it("widens offsets exactly when a value outgrows them", () => {
    const typeFor = (size: number): unknown => {
      const bytes = encode([1, "x".repeat(size)]);
      validate(bytes);
      return [bytes[0], bytes.length];
    };
    expect([240, 241, 65_512, 65_513].map(typeFor)).toEqual([
      [6, 255],
      [7, 264],
      [7, 65_535],
      [8, 65_540],
    ]);
  });

  it("sorts integer keys by the names they stand for", () => {
    const bytes = encode({ _key: 7, _id: 8, A: 9 }, { attributeNames: SYSTEM_ATTRIBUTES });
    expect(toHex(bytes)).toBe("0b 0d 03 31 37 33 38 41 41 39 07 05 03");
  });

  it("writes tags, and hands them to onTag from the inside out", () => {
    const bytes = encode(new Tagged(2n ** 63n, new Tagged(7, "a")));
    expect(toHex(bytes)).toBe("ef 00 00 00 00 00 00 00 80 ee 07 41 61");
    expect(decode(bytes)).toBe("a");
    expect(decode(bytes, { onTag: (tag, value) => [tag, value] })).toEqual([2n ** 63n, [7, "a"]]);
  });

  it("treats JavaScript values as JSON.stringify does", () => {
    const value = {
      gone: undefined,
      list: [undefined],
      url: new URL("https://example.com/"),
      one: new Double(1),
    };
    expect(decode(encode(value))).toStrictEqual({ list: [null], url: "https://example.com/", one: 1 });
  });

  it("returns binary data that outlives its source, also from a Buffer or an ArrayBuffer", () => {
    const source = Buffer.from([0xc0, 1, 7]);
    const binary = decode(source);
    source.fill(0);
    expect(binary).toStrictEqual(Uint8Array.of(7));
    expect(decode(encode("a").buffer)).toBe("a");
  });

  it.each<[unknown, string]>([
    [{ a: [1, new Set()] }, "value.a[1] is a Set"],
    [{ a: new Tagged(1, { b: Math.abs }) }, "value.a.b is a function"],
    [[2n ** 64n], "value[0] is an integer of over 64 bits"],
    [-(2n ** 63n) - 1n, "value is an integer of over 64 bits"],
    [new Date(NaN), "value is an invalid Date"],
    [new Map([[1, 2]]), "not a string"],
    [new Decimal("1e2147483648"), "exponent"],
  ])("refuses case %# with its path", (value, message) => {
    expect(() => encode(value)).toThrow(message);
  });

  it("refuses cycles", () => {
    const list: unknown[] = [];
    list.push(list);
    const selfish = { toJSON: (): unknown => selfish };
    for (const value of [list, selfish])
      expect(errorNumOf(() => encode(value))).toBe(ErrorNum.tooMuchNesting);
  });

  it("refuses bad arguments", () => {
    const actions = [
      () => new Tagged(-1, 0),
      () => new Tagged(1.5, 0),
      () => new Decimal("1,5"),
      () => new Custom(0xef, new Uint8Array(1)),
      () => new Custom(0xf3, new Uint8Array(7)),
      () => new Custom(0xf4, new Uint8Array(256)),
      () => decode("18" as never),
    ];
    for (const action of actions) expect(errorNumOf(action)).toBe(ErrorNum.badParameter);
  });
});
