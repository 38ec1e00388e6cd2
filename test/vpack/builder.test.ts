import { describe, expect, it } from "vitest";
import { ErrorNum } from "../../src/values/errors.ts";
import { Builder, decode, encode } from "../../src/vpack/index.ts";
import { errorNumOf } from "./support.ts";

describe("Builder", () => {
  it.each([false, true])("writes the bytes of encode (compact: %s)", (compact) => {
    const builder = new Builder({ compact })
      .openObject()
      .add("z", 1n)
      .add("gone", undefined)
      .openArray("list");
    builder.add("x".repeat(300)).openObject().close().add({ a: [] }).close().close();
    expect(builder.bytes()).toEqual(encode({ z: 1, list: ["x".repeat(300), {}, { a: [] }] }, { compact }));
  });

  it("translates the integer keys of a slice from another table", () => {
    const foreign = new Builder({ attributeNames: ["x", "y"] }).add({ y: 1 }).slice();
    expect(decode(new Builder().openArray().add(foreign).close().bytes())).toEqual([{ y: 1 }]);
  });

  it("stays usable after a refused value", () => {
    const builder = new Builder().openObject().add("a", 1);
    expect(() => builder.add("b", [1, Symbol("no")])).toThrow("value.b[1] is a symbol");
    expect(builder.add("b", 2).close().bytes()).toEqual(encode({ a: 1, b: 2 }));
  });

  it("starts over without changing what it returned", () => {
    const builder = new Builder();
    const first = builder.add("first").slice();
    expect(builder.clear().add("second").slice().asString()).toBe("second");
    expect(first.asString()).toBe("first");
  });

  it.each<[string, (builder: Builder) => unknown]>([
    ["no value", (builder) => builder.bytes()],
    ["an open array", (builder) => builder.openArray().bytes()],
    ["nothing to close", (builder) => builder.close()],
    ["a second value", (builder) => builder.add(1).add(2)],
    ["a missing name", (builder) => builder.openObject().add(1)],
    ["a name in an array", (builder) => builder.openArray().add("a", 1)],
    ["a repeated name", (builder) => builder.openObject().add("a", 1).openArray("a")],
  ])("refuses %s", (_, misuse) => {
    expect(errorNumOf(() => misuse(new Builder()))).toBe(ErrorNum.badParameter);
  });
});
