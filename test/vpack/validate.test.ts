import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ErrorNum } from "../../src/values/errors.ts";
import { Custom, Decimal, decode, encode, Slice, Tagged, validate, visit } from "../../src/vpack/index.ts";
import { errorNumOf, fromHex, jsonValue, mutation, SEEDED, spell } from "./support.ts";

const EVERY_TYPE = {
  numbers: [1, -700, 2n ** 60n, 0.5, new Decimal("1.25")],
  same: ["ab", "é"],
  tagged: new Tagged(300, { date: new Date(0) }),
  raw: [Uint8Array.of(1, 2), new Custom(0xf4, Uint8Array.of(3))],
};

const READERS = [
  validate,
  decode,
  (bytes: Uint8Array): unknown => new Slice(bytes).toJson({ unsupported: () => null }),
];

describe("malformed bytes", () => {
  it.each([
    ["no bytes", ""],
    ["none", "00"],
    ["a pointer", "1d 00 00 00 00 00 00 00 00"],
    ["a reserved type", "d8"],
    ["a string of 2^63 bytes", "bf 00 00 00 00 00 00 00 80 61"],
    ["binary of 4 GB", "c3 ff ff ff ff 00"],
    ["four billion elements", "08 0a 00 00 00 ff ff ff ff 31"],
    ["a huge compact count", "13 0a 31 7f ff ff ff ff ff ff"],
    ["a length that never ends", "13 ff ff ff ff ff ff ff ff ff"],
    ["a member of no bytes", "02 04 02 00"],
    ["a length inside the header", "06 01"],
    ["members of unequal size", "02 06 31 28 10 31"],
    ["too few members", "13 05 31 32 03"],
    ["too many members", "13 05 31 32 01"],
    ["partial padding", "02 05 00 00 31"],
    ["an offset to the array itself", "06 05 01 31 00"],
    ["two offsets to one element", "06 07 02 31 32 03 03"],
    ["two offsets to one attribute", "0b 0b 02 41 61 31 41 62 32 03 03"],
    ["null as a key", "14 05 18 31 01"],
    ["a negative key", "14 05 3f 31 01"],
    ["a signed key", "14 06 20 01 31 01"],
    ["an unknown integer key", "14 05 39 31 01"],
    ["a key without a value", "14 05 41 61 01"],
    ["a tag without a value", "ee 01"],
    ["a digit above 9", "c8 01 00 00 00 00 1a"],
    ["a stray continuation byte", "41 80"],
    ["an overlong character", "43 e0 80 80"],
    ["a character beyond Unicode", "44 f4 90 80 80"],
    ["a lead byte that UTF-8 lacks", "44 f8 90 80 80"],
    ["a character that leaves its string", "02 06 41 c3 41 a9"],
    ["damage in a long string", `bf c8 00 00 00 00 00 00 00${" 61".repeat(199)} ff`],
  ])("are reported: %s", (_, hex) => {
    for (const read of READERS) expect(errorNumOf(() => read(fromHex(hex)))).toBe(ErrorNum.deserialize);
  });

  it("are located", () => {
    expect(() => decode(fromHex("13 05 31 15 02"))).toThrow("at byte 3: 0x15 is not a type");
    for (const read of [decode, validate])
      expect(() => read(fromHex("18 18"))).toThrow("at byte 1: more bytes");
  });

  it("include what only lookups would stumble over", () => {
    expect(() => validate(fromHex("0b 0b 02 41 62 31 41 61 32 03 06"))).toThrow("not sorted");
    expect(() => validate(fromHex("14 0b 31 31 44 5f 6b 65 79 32 02"))).toThrow("occurs twice");
  });

  it("include lone surrogates on request", () => {
    validate(encode({ "🥑": "🥑" }), { strictUtf8: true });
    expect(() => validate(encode({ "\ud800": 1 }), { strictUtf8: true })).toThrow("surrogate");
    expect(() => validate(fromHex("46 ed a0 be ed b5 91"), { strictUtf8: true })).toThrow("surrogate");
  });

  it("include every proper prefix of a value", () => {
    for (const compact of [false, true]) {
      const bytes = encode(EVERY_TYPE, { compact });
      for (let size = 0; size < bytes.length; size++) {
        for (const read of READERS)
          expect(errorNumOf(() => read(bytes.subarray(0, size)))).toBe(ErrorNum.deserialize);
      }
    }
  });

  it("do not overflow the stack", () => {
    const levels = 50_000;
    const arrays = Buffer.alloc(5 * levels + 1, 0x04).fill(0x31, 5 * levels);
    for (let at = 0; at < 5 * levels; at += 5) arrays.writeUInt32LE(arrays.length - at, at + 1);
    const walks = [
      (bytes: Uint8Array) => visit(new Slice(bytes), () => true),
      (bytes: Uint8Array) => encode(new Slice(bytes)),
    ];
    for (const read of [...READERS, ...walks])
      expect(errorNumOf(() => read(arrays))).toBe(ErrorNum.tooMuchNesting);
    const tags = Buffer.alloc(2 * levels + 1, 0xee).fill(0x31, 2 * levels);
    for (const read of [decode, validate]) expect(errorNumOf(() => read(tags))).toBe(ErrorNum.tooMuchNesting);
  });

  it("give an ArangoError or a value on which all readers agree", () => {
    let survivors = 0;
    fc.assert(
      fc.property(
        fc.oneof(jsonValue, fc.constant(EVERY_TYPE)),
        fc.boolean(),
        mutation,
        (value, compact, mutate) => {
          const bytes = mutate(encode(value, { compact }));
          const [invalid, undecodable] = READERS.map((read) => errorNumOf(() => read(bytes)));
          errorNumOf(() => new Slice(bytes).get(["numbers", -1])?.decode());
          if (invalid === undefined) expect(errorNumOf(() => encode(new Slice(bytes)))).toBeUndefined();
          if (invalid !== undefined || undecodable !== undefined) return;
          survivors++;
          expect(decode(encode(new Slice(bytes)))).toEqual(decode(bytes));
        },
      ),
      { ...SEEDED, numRuns: 1000 },
    );
    expect(survivors).toBeGreaterThan(20);
  });

  it("are the same to us as to the platform's UTF-8 decoder, surrogates aside", () => {
    const platform = new TextDecoder("utf-8", { ignoreBOM: true });
    const byte = fc.constantFrom(
      0x61,
      0x80,
      0x8f,
      0x90,
      0xa0,
      0xbf,
      0xc1,
      0xc2,
      0xdf,
      0xe0,
      0xee,
      0xf0,
      0xf4,
      0xf5,
      0xf8,
    );
    fc.assert(
      fc.property(fc.array(byte, { maxLength: 4 }), (content) => {
        const bytes = Uint8Array.of(0x40 + content.length, ...content);
        const expected = platform.decode(bytes.subarray(1));
        if (expected.includes("\ufffd")) expect(errorNumOf(() => decode(bytes))).toBe(ErrorNum.deserialize);
        else expect(spell(decode(bytes))).toBe(spell(expected));
      }),
      { ...SEEDED, numRuns: 3000 },
    );
  });
});
