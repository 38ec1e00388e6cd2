import fc from "fast-check";
import { expect, test } from "vitest";
import { pack, unpack } from "../../src/values/packed-list.ts";

const crossed = (items: readonly unknown[]): unknown[] => unpack(structuredClone(pack(items)));

test("a list crosses unchanged, whatever the shapes of its items", () => {
  const texts = fc.letrec<{ value: string; object: string }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(
        "null",
        "0",
        "2",
        "1.5",
        '"a"',
        "[]",
        "[{}]",
        "[-1,[2]]",
        `[${Array(70).fill(2).join()}]`,
      ),
      tie("object"),
    ),
    object: fc
      .array(fc.tuple(fc.constantFrom("a", "1", "__proto__"), tie("value")), { maxLength: 2 })
      .map((members) => `{${members.map(([name, value]) => `"${name}":${value}`).join()}}`),
  }));
  const runs = fc.array(fc.tuple(texts.value, fc.integer({ min: 1, max: 3 })), {
    maxLength: 30,
    size: "max",
  });
  const property = fc.property(runs, (runs) => {
    const repeated = runs.flatMap(([text, count]) =>
      Array.from({ length: count }, (_, i) => text.replaceAll("2", `${i}`)),
    );
    const text = JSON.stringify(JSON.parse(`[${repeated.join()}]`));
    expect(JSON.stringify(crossed(JSON.parse(text) as unknown[]))).toBe(text);
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
});

test("objects of one shape name their attributes once, and share nothing afterwards", () => {
  const items = [1, 2, 3].map((n) => ({ n, inner: { list: [n], empty: {} } }));
  expect(pack(items)).toEqual([items[0], 2, 2, 1, 2, 3, 1, 3]);
  const [first, second] = crossed(items) as typeof items;
  expect(second?.inner.empty).not.toBe(first?.inner.empty);
});

test("what is no plain object is left to structured clone", () => {
  const items = [1, 2].map((n) => ({ bytes: Uint8Array.of(n), absent: undefined }));
  expect(crossed([...items, undefined])).toStrictEqual([...items, undefined]);
});
