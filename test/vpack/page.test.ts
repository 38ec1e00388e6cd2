import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ErrorNum } from "../../src/values/errors.ts";
import { isObject, MAX_DATA_DEPTH, type Value } from "../../src/values/value.ts";
import { decode, Slice, validate } from "../../src/vpack/index.ts";
import { PageWriter, readPage, readPageValue, skimPage } from "../../src/vpack/page.ts";
import { errorNumOf, fromHex, jsonValue, mutation, nest, SEEDED, spell, toHex } from "./support.ts";

function pageOf(values: readonly Value[], writer = new PageWriter()): Uint8Array {
  for (const value of values) writer.add(value);
  return writer.finish();
}

describe("pages", () => {
  it("have a fixed layout, since stored ones must stay readable", () => {
    const hex = "13 1a 13 07 41 61 41 62 02 14 0a 30 31 31 13 04 1a 01 02 14 06 31 41 78 01 03";
    const values = [{ a: 1, b: [true] }, { b: "x" }];
    expect(toHex(pageOf(values))).toBe(hex);
    expect(readPage(fromHex(hex))).toEqual(values);
  });

  it("give back any JSON values, from a writer that is used again and again", () => {
    const writer = new PageWriter();
    fc.assert(
      fc.property(fc.array(jsonValue), (values) => {
        for (const value of values) writer.add(value);
        const { count, byteLength } = writer;
        const page = writer.finish();
        expect(count).toBe(values.length);
        expect(Math.abs(byteLength - page.length)).toBeLessThan(10);
        expect(spell(readPage(page))).toBe(spell(values));
      }),
      SEEDED,
    );
  });

  it("are VelocyPack that the public library reads with the page's own names", () => {
    fc.assert(
      fc.property(fc.array(jsonValue), (values) => {
        const page = pageOf(values);
        const attributeNames = new Slice(page).at(0)?.decode<string[]>();
        validate(page, { attributeNames });
        expect(spell(decode<Value[]>(page, { attributeNames }).slice(1))).toBe(spell(values));
      }),
      SEEDED,
    );
  });

  it("give back single values, and objects with only some of their attributes", () => {
    const object = fc.dictionary(fc.constantFrom("a", "b", "c", "__proto__", "é"), jsonValue);
    // With so many names before them, keys take a longer form.
    const wide = Object.fromEntries(Array.from({ length: 300 }, (_, i) => [`n${i}`, "x".repeat(i)]));
    const names = fc.subarray(["a", "c", "__proto__", "é", "n20", "n299", "absent"]);
    fc.assert(
      fc.property(fc.array(fc.oneof(object, jsonValue, fc.constant(wide))), names, (values, wanted) => {
        const page = pageOf(values);
        const narrowed = values.map((value) =>
          isObject(value)
            ? Object.fromEntries(Object.entries(value).filter(([name]) => wanted.includes(name)))
            : value,
        );
        expect(spell(skimPage(page, wanted))).toBe(spell(narrowed));
        expect(spell(values.map((_, position) => readPageValue(page, position)))).toBe(spell(values));
      }),
      SEEDED,
    );
  });

  it("blank only the top-level attribute, in its place", () => {
    const page = pageOf(
      [{ _key: "a", _id: "c/a", link: { _id: "c/b" } }, { x: 1 }],
      new PageWriter({ blank: "_id" }),
    );
    expect(JSON.stringify(readPage(page))).toBe('[{"_key":"a","_id":null,"link":{"_id":"c/b"}},{"x":1}]');
  });

  it("hold values of every size around the limits of a length field", () => {
    const sizes = [0, 118, 16_365].flatMap((from) => Array.from({ length: 20 }, (_, i) => from + i));
    const values = sizes.flatMap((size) => [
      ["x".repeat(size)],
      { a: "é".repeat(size >> 1) },
      Array(size).fill(1),
    ]);
    expect(spell(readPage(pageOf(values)))).toBe(spell(values));
  });

  it("hold huge strings, wide objects and the deepest documents", () => {
    const wide = (size: number): Value =>
      Object.fromEntries(Array.from({ length: size }, (_, i) => [i === 5 ? "__proto__" : `a${i}`, i]));
    const values = [
      "x".repeat(16 << 20),
      `\ufeff${"é🥑".repeat(9000)}\ud800`,
      wide(30),
      wide(700),
      nest(MAX_DATA_DEPTH),
    ];
    expect(readPage(pageOf(values)).map((value, i) => spell(value) === spell(values[i]))).toEqual(
      values.map(() => true),
    );
  });

  it("tell apart more short strings than are shared, and those that differ only in trailing NULs", () => {
    const values = Array.from({ length: 60_000 }, (_, i) => (i >> 2).toString(36) + "\0".repeat(i & 3));
    expect(spell(readPage(pageOf(values)))).toBe(spell(values));
  });

  it("hold many documents with more names than have a place of their own, or a key of one byte", () => {
    const names = ["__proto__", ...Array.from({ length: 300 }, (_, i) => `name${i}`)];
    const values = Array.from({ length: 100 }, (_, row) =>
      Object.fromEntries(
        names.map((name, i) => [name, [`text${row}`, "same", row + 0.5, i][i % 4] as Value]),
      ),
    );
    expect(spell(readPage(pageOf(values)))).toBe(spell(values));
  });

  it("forget what was added before they were cleared", () => {
    const writer = new PageWriter();
    writer.add({ dropped: "x".repeat(200) });
    writer.clear();
    expect(toHex(pageOf([{ kept: 1 }], writer))).toBe(toHex(pageOf([{ kept: 1 }])));
  });

  it("are read from the middle of a buffer", () => {
    const values = [{ half: 0.5, tag: "short" }, [1.5, 2]];
    const page = pageOf(values);
    expect(readPage(Uint8Array.from([9, 9, 9, ...page, 9]).subarray(3, -1))).toEqual(values);
  });

  it("never take a value that could not be read back, and keep the others", () => {
    const writer = new PageWriter();
    writer.add({ a: 1 });
    expect(errorNumOf(() => writer.add({ b: nest(500) }))).toBe(ErrorNum.tooMuchNesting);
    expect(readPage(pageOf([nest(500)], writer))).toEqual([{ a: 1 }, nest(500)]);
  });

  it("report being cut off at any byte", () => {
    const page = pageOf([{ name: "Ada", scores: [1.5, 700], note: "x".repeat(130) }]);
    for (let size = 0; size < page.length; size++) {
      expect(errorNumOf(() => readPage(page.subarray(0, size)))).toBe(ErrorNum.deserialize);
    }
  });

  it("read as values or as an error after any damage", () => {
    fc.assert(
      fc.property(fc.array(jsonValue), mutation, (values, mutate) => {
        expect([undefined, ErrorNum.deserialize]).toContain(
          errorNumOf(() => readPage(mutate(pageOf(values)))),
        );
      }),
      { ...SEEDED, numRuns: 500 },
    );
  });
});
