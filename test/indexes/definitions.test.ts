import { describe, expect, test } from "vitest";
import { describeIndex, EDGE_INDEX, isSameIndex, PRIMARY_INDEX } from "../../src/indexes/definitions.ts";
import { parseField } from "../../src/indexes/fields.ts";
import { uniqueKeysOf } from "../../src/indexes/unique-keys.ts";
import type { Value, ValueObject } from "../../src/values/value.ts";
import { define, stored } from "./collection.ts";

test("a field is split where it expands", () => {
  expect(parseField("a.b")).toEqual({ path: ["a", "b"], elementPath: undefined });
  expect(parseField("tags[*]")).toEqual({ path: ["tags"], elementPath: [] });
  expect(parseField("a.b[*].c.d")).toEqual({ path: ["a", "b"], elementPath: ["c", "d"] });
});

describe("descriptions", () => {
  const common = { id: "c/7", name: "idx_7", fields: ["a"], unique: false, sparse: true };
  const cells = { bestIndexedLevel: 17, worstIndexedLevel: 4, maxNumCoverCells: 8 };
  const tuning = { sparse: false, deduplicate: true, estimates: true, cacheEnabled: false };

  test.each<[ValueObject, ValueObject]>([
    [{ type: "persistent" }, { ...tuning, selectivityEstimate: 0.5 }],
    [
      { type: "hash", unique: true, name: "by-a" },
      { ...tuning, selectivityEstimate: 1 },
    ],
    [{ type: "skiplist", estimates: false, storedValues: ["_id"] }, tuning],
    [{ type: "geo" }, { geoJson: false, legacyPolygons: false, ...cells }],
    [{ type: "fulltext" }, { minLength: 2 }],
    [{ type: "ttl", expireAfter: 0 }, { estimates: false }],
  ])("%j gets its defaults", (input, defaults) => {
    const definition = define({ fields: ["a"], inBackground: true, ...input });
    expect(describeIndex(definition, "c", 0.5)).toEqual({ ...common, ...defaults, ...input });
  });

  test("the built-in indexes have fixed handles", () => {
    expect(describeIndex(PRIMARY_INDEX, "c")).toMatchObject({
      id: "c/0",
      unique: true,
      selectivityEstimate: 1,
    });
    expect(describeIndex(EDGE_INDEX, "c", 0.25)).toMatchObject({ id: "c/1", selectivityEstimate: 0.25 });
  });
});

test.each<[ValueObject, number, RegExp]>([
  [{ type: null }, 10, /type must be/],
  [{ type: "btree" }, 10, /"btree"/],
  [{ type: "primary" }, 11, /primary/],
  [{ type: "edge" }, 11, /edge/],
  [{ type: "inverted" }, 9, /inverted/],
  [{ type: "mdi" }, 9, /mdi/],
  [{ type: "zkd" }, 9, /zkd/],
  [{ type: "vector" }, 9, /vector/],
  [{ fields: [] }, 10, /at least one/],
  [{ fields: "a" }, 10, /array/],
  [{ fields: [1] }, 10, /array/],
  [{ fields: ["a", "a"] }, 10, /twice/],
  [{ fields: ["a._id"] }, 10, /_id/],
  [{ fields: ["a:"] }, 10, /colon/],
  [{ fields: ["a..b"] }, 1220, /a\.\.b/],
  [{ fields: ["a[0]"] }, 1220, /a\[0]/],
  [{ fields: ["a[*].b[*]"] }, 1220, /at most once/],
  [{ unique: "yes" }, 10, /unique/],
  [{ storedValues: ["a"] }, 10, /both/],
  [{ storedValues: Array.from({ length: 33 }, (_, i) => `s${i}`) }, 10, /32/],
  [{ name: "1st" }, 1208, /1st/],
  [{ name: "a/b" }, 1208, /a\/b/],
  [{ type: "geo", fields: ["a", "b", "c"] }, 10, /most is 2/],
  [{ type: "fulltext", fields: ["a", "b"] }, 10, /most is 1/],
  [{ type: "fulltext", fields: ["a[*]"] }, 1220, /expand an array/],
  [{ type: "fulltext", minLength: "3" }, 10, /minLength/],
  [{ type: "ttl" }, 10, /expireAfter/],
  [{ type: "ttl", expireAfter: -1 }, 10, /expireAfter/],
  [{ type: "ttl", expireAfter: 1, unique: true }, 10, /unique/],
])("%j is refused", (input, errorNum, message) => {
  expect(() => define({ type: "persistent", fields: ["a"], ...input })).toThrow(
    expect.objectContaining({ errorNum, message: expect.stringMatching(message) }),
  );
});

test("an index is described by an object", () => {
  expect(() => define("hash")).toThrow(expect.objectContaining({ errorNum: 10 }));
});

test.each<[ValueObject, boolean]>([
  [{ name: "other", storedValues: ["c"], cacheEnabled: true, estimates: false }, true],
  [{ fields: ["b", "a"] }, false],
  [{ fields: ["a"] }, false],
  [{ unique: true }, false],
  [{ sparse: true }, false],
  [{ type: "hash" }, false],
])("with %j it is the same index: %s", (change, same) => {
  const base = { type: "persistent", fields: ["a", "b"] };
  expect(isSameIndex(define({ ...base, ...change }), define(base))).toBe(same);
});

test.each<[ValueObject, ValueObject, Value[][]]>([
  [{ fields: ["a", "b"] }, { a: 1 }, [[1, null]]],
  [{ fields: ["a", "b"], sparse: true }, { a: 1 }, []],
  [{ fields: ["a[*]"] }, { a: "no array" }, []],
  [{ fields: ["a[*]"] }, { a: [1, 2, 1] }, [[1], [2]]],
  [{ fields: ["a[*]"], deduplicate: false }, { a: [1, 1] }, [[1], [1]]],
  [{ fields: ["a[*]", "b"], sparse: true }, { a: [null], b: 2 }, [[null, 2]]],
])("in a unique index with %j, %j claims %j", (options, body, keys) => {
  expect(uniqueKeysOf(define({ type: "hash", unique: true, ...options }))(stored(body))).toEqual(keys);
});
