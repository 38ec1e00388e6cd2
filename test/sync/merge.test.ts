import { expect, test } from "vitest";
import { mergeVersions } from "../../src/sync/merge.ts";

const proto = (value: string) => JSON.parse(`{ "__proto__": ${value} }`);

test.each([
  ["different attributes", { a: 1, b: 1 }, { a: 2, b: 1 }, { a: 1, b: 2 }, { a: 2, b: 2 }, []],
  ["the same attribute", { a: 1 }, { a: 2, b: 1 }, { a: 3 }, { a: 3, b: 1 }, ["a"]],
  ["the same change", { a: 1 }, { a: 2, b: 1 }, { a: 2, c: 1 }, { a: 2, b: 1, c: 1 }, []],
  ["removed attributes", { a: 1, b: 1 }, { b: 1 }, { a: 1 }, {}, []],
  ["an attribute removed here and changed there", { a: 1 }, {}, { a: 2 }, { a: 2 }, ["a"]],
  ["an attribute changed here and removed there", { a: 1 }, { a: 2 }, {}, {}, ["a"]],
  ["null against absent", {}, { a: null }, { b: 1 }, { a: null, b: 1 }, []],
  ["nested objects", { o: { a: 1 } }, { o: { a: 2, b: 1 } }, { o: { a: 3 } }, { o: { a: 3, b: 1 } }, ["o.a"]],
  ["arrays", { a: [1] }, { a: [1, 2] }, { a: [1, 3] }, { a: [1, 3] }, ["a"]],
  ["two creations", null, { a: 1 }, { b: 1 }, { a: 1, b: 1 }, []],
  ["a local removal", { a: 1 }, null, { a: 2 }, { a: 2 }, [""]],
  ["a remote removal", { a: 1 }, { a: 2 }, null, null, [""]],
  ["two removals", { a: 1 }, null, null, null, []],
  ["inherited names", {}, { toString: 1 }, { constructor: 1 }, { toString: 1, constructor: 1 }, []],
  ["__proto__", proto("{}"), proto('{ "a": 1 }'), proto('{ "b": 1 }'), proto('{ "b": 1, "a": 1 }'), []],
  ["__proto__ against another name", {}, proto("{}"), { a: {} }, { a: {}, ...proto("{}") }, []],
])("merges %s", (_, base, local, remote, merged, clashes) => {
  expect(mergeVersions(base, local, remote)).toEqual({ merged, clashes });
});
