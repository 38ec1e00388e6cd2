import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ErrorNum } from "../../src/values/errors.ts";
import { Decimal, encode, hexDump, Slice, SYSTEM_ATTRIBUTES, Tagged, visit } from "../../src/vpack/index.ts";
import { errorNumOf, fromHex, jsonValue, SEEDED, spell } from "./support.ts";

describe.each([{}, { compact: true }, { attributeNames: SYSTEM_ATTRIBUTES }])(
  "Slice of a value written with %j",
  (options) => {
    const bytes = encode(
      { name: "Ada", _key: "a", list: [1, "two", { ok: true }], raw: Uint8Array.of(5) },
      options,
    );
    const slice = new Slice(bytes);

    it("looks up names, positions and paths", () => {
      expect(slice.get("_key")?.asString()).toBe("a");
      expect(slice.get(["list", 2, "ok"])?.asBoolean()).toBe(true);
      expect(slice.get("list")?.at(-3)?.asNumber()).toBe(1);
      const absent = [
        "toString",
        "",
        ["list", 3],
        ["list", -4],
        ["list", 0.5],
        ["name", "x"],
        [0],
        ["no", "x"],
      ];
      expect(absent.filter((key) => slice.has(key))).toEqual([]);
    });

    it("iterates in stored order", () => {
      expect(slice.length).toBe(4);
      expect(slice.keys()).toEqual(["name", "_key", "list", "raw"]);
      expect([...slice].map(({ type }) => type)).toEqual(["string", "string", "array", "binary"]);
    });

    it("copies nothing", () => {
      expect(slice.get("raw")?.asBinary()).toEqual(Uint8Array.of(5));
      expect(slice.get("raw")?.asBinary().buffer).toBe(bytes.buffer);
      expect(slice.get("list")?.bytes.buffer).toBe(bytes.buffer);
    });

    it("finds at every path what plain JavaScript finds", () => {
      fc.assert(
        fc.property(jsonValue, (value) => {
          const root = new Slice(encode(value, options));
          visit(root, (_, path) => {
            const expected = path.reduce<unknown>(
              (parent, step) => (parent as Record<string, unknown>)[step],
              value,
            );
            expect(spell(root.get(path)?.decode())).toBe(spell(expected));
          });
        }),
        { ...SEEDED, numRuns: 100 },
      );
    });
  },
);

describe("Slice", () => {
  it("reads the types beyond JSON, through tags", () => {
    const slice = new Slice(
      encode(new Tagged(1, new Tagged(256, [2n ** 63n, new Date(5), new Decimal("0.250"), -4]))),
    );
    expect(slice.tags).toEqual([1, 256]);
    expect(slice.at(0)?.asBigInt()).toBe(2n ** 63n);
    expect(slice.at(1)?.asDate()).toEqual(new Date(5));
    expect(String(slice.at(2)?.asDecimal())).toBe("0.25");
    expect(slice.at(2)?.asNumber()).toBe(0.25);
    expect(slice.at(3)?.asBigInt()).toBe(-4n);
  });

  it("reaches values that decode refuses", () => {
    const farFuture = new Slice(fromHex("1c ff ff ff ff ff ff ff 7f"));
    expect(errorNumOf(() => farFuture.decode())).toBe(ErrorNum.invalidDateValue);
    expect(farFuture.asBigInt()).toBe(2n ** 63n - 1n);
    expect(new Slice(fromHex("17")).type).toBe("illegal");
  });

  it("names the type that it found", () => {
    expect(() => new Slice(encode("a")).get("a")).toThrow("has type string, not object");
    expect(errorNumOf(() => new Slice(encode(0.5)).asBigInt())).toBe(ErrorNum.typeError);
  });

  it("reads only what it is asked for", () => {
    const slice = new Slice(fromHex("06 07 02 31 15 03 04 ff"));
    expect([slice.byteSize, slice.at(0)?.asNumber()]).toEqual([7, 1]);
    expect(() => slice.at(1)).toThrow("at byte 4");
  });

  it("compares and hashes bytes", () => {
    const [first, same, other] = new Slice(encode(["ab", "ab", "ac"])).values() as [Slice, Slice, Slice];
    expect([first.equals(same), first.equals(other)]).toEqual([true, false]);
    expect([first.hash() === same.hash(), first.hash() === other.hash()]).toEqual([true, false]);
  });

  it("is dumped in hexadecimal", () => {
    expect(hexDump(new Slice(encode([1, 2, 3])), { bytesPerLine: 4 })).toBe("02 05 31 32\n33");
    expect(errorNumOf(() => hexDump(encode(1), { bytesPerLine: 0 }))).toBe(ErrorNum.badParameter);
  });
});
