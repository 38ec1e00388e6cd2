import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ErrorNum } from "../../src/values/errors.ts";
import { mergePatch } from "../../src/values/merge.ts";
import type { ValueObject } from "../../src/values/value.ts";
import { encode, fromJson, keep, merge, remove, Slice, Tagged, visit } from "../../src/vpack/index.ts";
import { errorNumOf, SEEDED, spell } from "./support.ts";

describe("operations on slices", () => {
  const object = fromJson('{"b":18446744073709551615,"__proto__":[2],"a":3}');

  it("keep and remove attributes", () => {
    expect(keep(object, ["a", "b", "missing"]).toJson()).toBe('{"b":18446744073709551615,"a":3}');
    expect(remove(object, new Set(["b"])).toJson()).toBe('{"__proto__":[2],"a":3}');
    expect(errorNumOf(() => keep(object, "ab"))).toBe(ErrorNum.badParameter);
    expect(errorNumOf(() => remove(fromJson("[]"), []))).toBe(ErrorNum.typeError);
  });

  it("merge as a document update does", () => {
    const { document } = fc.letrec<{ document: ValueObject }>((tie) => ({
      document: fc.dictionary(
        fc.constantFrom("a", "b", "c"),
        fc.oneof({ maxDepth: 3 }, fc.constantFrom(null, 1, [null]), tie("document")),
      ),
    }));
    fc.assert(
      fc.property(
        document,
        document,
        fc.record({ keepNull: fc.boolean(), mergeObjects: fc.boolean() }),
        (base, patch, options) => {
          const merged = merge(new Slice(encode(base)), new Slice(encode(patch)), options);
          expect(spell(merged.decode())).toBe(spell(mergePatch(base, patch, options)));
        },
      ),
      SEEDED,
    );
  });

  it("merge without losing tags", () => {
    const merged = merge(
      new Slice(encode({ a: new Tagged(1, 0) })),
      new Slice(encode({ b: new Tagged(2, {}) })),
    );
    expect(merged.values().map(({ tags }) => tags)).toEqual([[1], [2]]);
  });

  it("visit parents first, until told to stop", () => {
    const paths: string[] = [];
    visit(object, (_, path) => paths.push(path.join(".")) < 4);
    expect(paths).toEqual(["", "b", "__proto__", "__proto__.0"]);
  });
});
