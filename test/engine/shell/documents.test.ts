import { describe, expect, it } from "vitest";
import { errorNumOf, keysOf, shell } from "./support.ts";

describe("single documents", () => {
  it("are copies on the way in and out", () => {
    const { items } = shell();
    const tags = ["a"];
    const saved = items.save({ _key: "k", tags, at: new Date(0) }, { returnNew: true });
    for (const document of [{ tags }, saved.new, items.document("k"), items.any(), items.all().next()]) {
      (document as { tags: string[] }).tags.push("changed");
    }
    expect(items.document("k")).toMatchObject({ tags: ["a"], at: "1970-01-01T00:00:00.000Z" });
    expect(errorNumOf(() => items.save({ map: new Map() }))).toBe(17);
    expect(errorNumOf(() => items.save(undefined as never))).toBe(1227);
  });

  it("take the selector's revision as a precondition, unless told to overwrite", () => {
    const db = shell();
    const stale = db.items.insert({ n: 1 });
    const current = db._update(stale, { n: 2, _rev: "ignored" });
    expect(current._oldRev).toBe(stale._rev);
    const calls = [
      () => db._document(stale),
      () => db._exists(stale),
      () => db._update(stale, {}),
      () => db._replace(stale, {}),
      () => db._remove(stale),
    ];
    expect(calls.map(errorNumOf)).toEqual([1200, 1200, 1200, 1200, 1200]);
    expect(db._replace(stale, { n: 3 }, { overwrite: true, returnOld: true }).old?.n).toBe(2);
    db._replace(stale, { n: 4, gone: 1 }, true, true);
    db._update(stale, { gone: null }, true, false);
    expect(Object.keys(db._document(stale._id))).toEqual(["_key", "_id", "_rev", "n"]);
    expect(db._remove(stale, true)).toMatchObject({ _id: stale._id });
    expect(db._remove(stale, true)).toBe(false);
    expect(errorNumOf(() => db._remove(stale, { overwrite: true }))).toBe(1202);
  });

  it("are told from selectors that name nothing", () => {
    const db = shell();
    const saved = db.items.save({ _key: "k" });
    expect(db.items.exists({ _id: "items/k", _key: "other" })).toEqual(saved);
    expect([db.items.exists("x"), db._exists("items/x"), db._exists("missing/x")]).toEqual([
      false,
      false,
      false,
    ]);
    const calls = [
      () => db.items.exists("not a key"),
      () => db.items.document(""),
      () => db._document("k"),
      () => db._exists({} as never),
      () => db.others.exists(saved),
      () => db._document("missing/k"),
      () => db.items.documentId("a/b"),
    ];
    expect(calls.map(errorNumOf)).toEqual([1205, 1205, 1205, 1205, 1213, 1203, 1221]);
  });

  it("are overwritten on insert, and written silently", () => {
    const { items } = shell();
    items.insert({ _key: "k", a: 1 }, true);
    expect(errorNumOf(() => items.insert({ _key: "k" }))).toBe(1210);
    expect(items.insert({ _key: "k", b: 2 }, { overwriteMode: "update", silent: true })).toBeUndefined();
    expect(items.insert({ _key: "k" }, { overwrite: true, returnOld: true }).old).toMatchObject({
      a: 1,
      b: 2,
    });
  });
});

describe("arrays of documents", () => {
  it("report each failure in its place", () => {
    const { items } = shell();
    const stale = items.save({ _key: "a" });
    items.update("a", { n: 0 });
    expect(items.save([{ _key: "b" }, { _key: "a" }])).toMatchObject([{ _key: "b" }, { errorNum: 1210 }]);
    const selectors = [stale, "items/b", "c", "others/b", {} as never];
    const expected = [
      { errorNum: 1200 },
      { _key: "b" },
      { errorNum: 1202 },
      { errorNum: 1213 },
      { errorNum: 1205 },
    ];
    const bodies = selectors.map(() => ({ _key: "a", _id: "items/a", n: 1 }));
    expect(items.document(selectors)).toMatchObject(expected);
    expect(items.update(selectors, bodies)).toMatchObject(expected);
    expect(items.replace(selectors, bodies)).toMatchObject(expected);
    expect(items.toArray()).toMatchObject([
      { _key: "a", n: 0 },
      { _key: "b", _id: "items/b", n: 1 },
    ]);
    expect(items.remove(selectors)).toMatchObject(expected);
    expect(items.remove([stale], true)).toMatchObject([{ _key: "a" }]);
  });

  it("need as many bodies as selectors, and refuse what JSON cannot hold", () => {
    const { items } = shell();
    items.save({ _key: "a", n: 1 });
    expect(errorNumOf(() => items.update(["a"], []))).toBe(1227);
    expect(errorNumOf(() => items.replace(["a"], [new Map() as never]))).toBe(17);
    expect(items.document("a").n).toBe(1);
  });
});

it("edges are saved between vertices, and found from them", () => {
  const { items, links } = shell();
  const [a, b] = [items.save({ _key: "a" }), items.save({ _key: "b" })];
  expect(links.save(a, b, { _key: "ab" }, { returnNew: true }).new).toMatchObject({
    _from: a._id,
    _to: b._id,
  });
  links.insert("items/b", "items/c", { _key: "bc" }, true);
  expect([links.outEdges(b), links.inEdges(b._id), links.edges(b), links.edges([a, b])].map(keysOf)).toEqual([
    "bc",
    "ab",
    "bc ab",
    "ab bc",
  ]);
  expect(errorNumOf(() => links.save("a", "b", {}))).toBe(1233);
  expect(errorNumOf(() => items.edges(a))).toBe(1218);
});
