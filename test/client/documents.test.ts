import { describe, expect, test } from "vitest";
import { failure, openInMemory, rows } from "../support/databases.ts";

async function notes(options = {}) {
  return (await openInMemory({ notes: options })).collection("notes");
}

describe("one document", () => {
  test("is saved, read, updated, replaced and removed", async () => {
    const collection = await notes();
    const saved = await collection.save({ _key: "a", text: "one", tags: { x: 1 } });
    expect(saved).toEqual({ _key: "a", _id: "notes/a", _rev: expect.stringMatching(/^_[\w-]{10}$/) });
    expect(await collection.document("notes/a")).toEqual({ ...saved, text: "one", tags: { x: 1 } });

    const updated = await collection.update(saved, { tags: { y: 2 } }, { returnNew: true, returnOld: true });
    expect(updated).toMatchObject({
      _oldRev: saved._rev,
      old: { tags: { x: 1 } },
      new: { tags: { x: 1, y: 2 } },
    });
    expect(updated._rev).not.toBe(saved._rev);

    const replaced = await collection.replace(
      "a",
      { _key: "other", _id: "x/y", only: true },
      { returnNew: true },
    );
    expect(replaced.new).toEqual({ _key: "a", _id: "notes/a", _rev: replaced._rev, only: true });
    expect((await collection.remove("a", { returnOld: true })).old).toEqual(replaced.new);
    await expect(collection.document("a")).rejects.toMatchObject({ ...failure(1202, '"a"'), code: 404 });
    expect(await collection.document("a", true)).toBeNull();
    expect(await collection.documentExists("a")).toBe(false);
  });

  test("follows keepNull and mergeObjects", async () => {
    const collection = await notes();
    await collection.save({ _key: "a", gone: 1, inner: { gone: 1, stays: 1 } });
    const options = { returnNew: true, keepNull: false };
    const cleaned = await collection.update(
      "a",
      { gone: null, inner: { gone: null }, list: [null] },
      options,
    );
    expect(cleaned.new).toEqual({
      _key: "a",
      _id: "notes/a",
      _rev: cleaned._rev,
      inner: { stays: 1 },
      list: [null],
    });
    const swapped = await collection.update(
      "a",
      { inner: { fresh: 1 } },
      { returnNew: true, mergeObjects: false },
    );
    expect(swapped.new?.inner).toEqual({ fresh: 1 });
  });

  test("honours revision preconditions", async () => {
    const collection = await notes();
    const stale = await collection.save({ _key: "a" });
    const { _rev } = await collection.update("a", { n: 1 }, { ifMatch: stale._rev });
    const conflict = { ...failure(1200), code: 412, document: { _rev } };
    await expect(collection.update("a", { n: 2 }, { ifMatch: stale._rev })).rejects.toMatchObject(conflict);
    await expect(collection.replace("a", stale, { ignoreRevs: false })).rejects.toMatchObject(conflict);
    await expect(collection.remove("a", { ifMatch: stale._rev })).rejects.toMatchObject(conflict);
    await expect(collection.document("a", { ifMatch: stale._rev })).rejects.toMatchObject(conflict);
    await expect(collection.document("a", { ifNoneMatch: _rev })).rejects.toMatchObject({ code: 304 });
    expect(await collection.document("a")).toMatchObject({ n: 1, _rev });
  });

  test.each([
    ["ignore", { a: 1, b: 1 }],
    ["update", { a: 2, b: 1 }],
    ["replace", { a: 2 }],
  ] as const)("with overwriteMode %s", async (overwriteMode, expected) => {
    const collection = await notes();
    await collection.save({ _key: "k", a: 1, b: 1 });
    await collection.save({ _key: "k", a: 2 }, { overwriteMode });
    const { _key, _id, _rev, ...body } = await collection.document("k");
    expect(body).toEqual(expected);
  });

  test("is not overwritten by an older version", async () => {
    const collection = await notes();
    await collection.save({ _key: "a", version: 5 });
    await collection.update("a", { version: 4 }, { versionAttribute: "version" });
    expect((await collection.document("a")).version).toBe(5);
    await collection.update("a", { version: 6 }, { versionAttribute: "version" });
    expect((await collection.document("a")).version).toBe(6);
  });

  test.each([
    [{ _key: "has space" }, 1221],
    [{ _key: "" }, 1221],
    [{ _key: 7 }, 1221],
    [{ _key: "k".repeat(255) }, 1221],
    [{ _key: "taken" }, 1210],
    ["text", 1227],
    [[1], 1227],
  ])("refuses %j with %i", async (document, errorNum) => {
    const collection = await notes();
    await collection.save({ _key: "taken" });
    await expect(collection.save(document as never)).rejects.toMatchObject(failure(errorNum));
    expect((await collection.count()).count).toBe(1);
  });

  test("is refused over 16 MiB of JSON, and kept just under it", async () => {
    const collection = await notes();
    await expect(collection.save({ text: "é".repeat(8 * 2 ** 20) })).rejects.toMatchObject(
      failure(1216, "16 MiB"),
    );
    const { _key } = await collection.save({ text: "e".repeat(16 * 2 ** 20 - 200) });
    expect((await collection.document(_key)).text).toHaveLength(16 * 2 ** 20 - 200);
  });
});

describe("what is passed in", () => {
  test("may be null in place of options, but not of a document", async () => {
    const db = await openInMemory({});
    const none = null as never;
    const collection = await db.createCollection("notes", none);
    const saved = await collection.save({}, none);
    expect(await collection.document(saved, none)).toEqual(saved);
    expect(await (await db.query("RETURN 1", none, none)).all()).toEqual([1]);
    await expect(collection.save(none)).rejects.toMatchObject(failure(1227));
    await expect(db.beginTransaction(none)).rejects.toMatchObject(failure(10, "collections"));
  });

  test("becomes JSON", async () => {
    const collection = await notes();
    const input = JSON.parse('{ "__proto__": { "own": true } }');
    Object.assign(input, {
      when: new Date(0),
      missing: undefined,
      nan: NaN,
      proxy: new Proxy({ list: [1] }, {}),
    });
    const { new: stored } = await collection.save(input, { returnNew: true });
    expect(Object.entries(stored!).slice(3)).toEqual([
      ["__proto__", { own: true }],
      ["when", "1970-01-01T00:00:00.000Z"],
      ["nan", null],
      ["proxy", { list: [1] }],
    ]);
  });

  test("is refused with its path if JSON cannot hold it", async () => {
    const collection = await notes();
    await expect(collection.save({ a: [{ b: new Map() }] })).rejects.toMatchObject(
      failure(17, "a[0].b is a Map"),
    );
    const many = Array.from({ length: 2500 }, (_, n) => ({ n: n === 2400 ? 1n : n }));
    await expect(collection.import(many)).rejects.toMatchObject(failure(17, "[2400].n is a BigInt"));
    expect((await collection.count()).count).toBe(0);
  });

  test("is copied, and so is what comes out", async () => {
    const collection = await notes();
    const input = { _key: "a", list: [1] };
    const saving = collection.save(input);
    input.list.push(2);
    await saving;
    ((await collection.document("a")).list as number[]).push(3);
    expect((await collection.document("a")).list).toEqual([1]);
  });
});

describe("many documents", () => {
  test("report each failure in its place", async () => {
    const collection = await notes();
    expect(await collection.saveAll([{ _key: "a" }, { _key: "a" }, { _key: "b" }])).toMatchObject([
      { _key: "a" },
      { error: true, errorNum: 1210 },
      { _key: "b" },
    ]);
    expect(await collection.updateAll([{ _key: "a", n: 1 }, { _key: "x" }])).toMatchObject([
      { _key: "a" },
      { errorNum: 1202 },
    ]);
    expect(await collection.replaceAll([{ _id: "notes/b", n: 2 }])).toMatchObject([{ _key: "b" }]);
    expect(await collection.documents(["b", "x", { _key: "a" }])).toMatchObject([
      { n: 2 },
      { errorNum: 1202 },
      { n: 1 },
    ]);
    expect(await collection.removeAll(["a", "other/b"])).toMatchObject([{ _key: "a" }, { errorNum: 1213 }]);
    expect(await collection.saveAll([{}], { silent: true })).toBeUndefined();
  });

  test("keep their order, and that of later calls, when they travel in parts", async () => {
    const db = await openInMemory();
    const documents = Array.from({ length: 4321 }, (_, n) => ({ _key: `k${n}` }));
    const [saved, counted] = await Promise.all([
      db.collection("notes").saveAll(documents),
      db.collection("notes").count(),
    ]);
    expect(saved).toMatchObject(documents);
    expect(counted.count).toBe(4321);
    expect(await rows(db, "FOR d IN @documents RETURN d", { documents })).toEqual(documents);
  });

  test("are imported from objects, rows and text", async () => {
    const collection = await notes();
    expect(await collection.import([{ _key: "a" }, { _key: "a" }], { details: true })).toMatchObject({
      created: 1,
      errors: 1,
      details: [expect.stringContaining("at position 1")],
    });
    const table = [
      ["_key", "n"],
      ["a", 1],
      ["b", 2],
    ];
    expect(await collection.import(table, { onDuplicate: "update" })).toMatchObject({
      created: 1,
      updated: 1,
    });
    const lines = '{"_key":"b"}\n\n{"_key":"c"}\n{oops\n';
    expect(await collection.import(lines, { type: "documents", onDuplicate: "ignore" })).toMatchObject({
      created: 1,
      ignored: 1,
      empty: 1,
      errors: 1,
    });
    const complete = collection.import([{ _key: "d" }, { _key: "d" }], { complete: true, overwrite: true });
    await expect(complete).rejects.toMatchObject(failure(1210));
    expect((await collection.count()).count).toBe(3);
  });
});

describe("edges", () => {
  test("need both ends, and are found from either", async () => {
    const links = (await openInMemory({ links: { type: "edge" } })).collection("links");
    await expect(links.save({ _from: "v/a" })).rejects.toMatchObject(failure(1233, "_to"));
    const edges = [
      { _key: "ab", _from: "a", _to: "b" },
      { _key: "aa", _from: "v/a", _to: "a" },
    ];
    await links.import(edges, { fromPrefix: "v", toPrefix: "v" });
    await expect(links.update("ab", { _to: "nowhere" })).rejects.toMatchObject(failure(1233));
    expect((await links.edges("v/a")).edges).toMatchObject([{ _key: "ab" }, { _key: "aa" }]);
    expect((await links.inEdges("v/b")).edges).toMatchObject([{ _from: "v/a" }]);
    expect((await links.outEdges("v/b")).edges).toEqual([]);
  });
});

describe("keys", () => {
  async function generated(keyOptions: object, count = 3) {
    const results = await (await notes({ keyOptions })).saveAll(Array.from({ length: count }, () => ({})));
    return results.map((result) => ("_key" in result ? result._key : ""));
  }

  test("autoincrement counts from its offset", async () => {
    expect(await generated({ type: "autoincrement" })).toEqual(["1", "2", "3"]);
    expect(await generated({ type: "autoincrement", offset: 2, increment: 5 })).toEqual(["2", "7", "12"]);
  });

  test.each([
    ["traditional", /^\d+$/],
    ["padded", /^[\da-f]{16}$/],
  ])("%s keys ascend", async (type, form) => {
    const keys = await generated({ type }, 3000);
    expect(keys.every((key) => form.test(key))).toBe(true);
    expect([...new Set(keys)].sort()).toEqual(keys);
  });

  test("uuid keys are UUIDs", async () => {
    expect((await generated({ type: "uuid" }))[0]).toMatch(
      /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/,
    );
  });

  test("allowUserKeys: false refuses a given key", async () => {
    const collection = await notes({ keyOptions: { allowUserKeys: false } });
    await expect(collection.save({ _key: "a" })).rejects.toMatchObject(failure(1222));
  });
});

describe("a schema", () => {
  const rule = { properties: { n: { type: "number" } }, required: ["n"], additionalProperties: false };

  test("refuses with its message", async () => {
    const collection = await notes({ schema: { rule, message: "n is a number" } });
    await collection.save({ n: 1 });
    await expect(collection.save({ n: "1" })).rejects.toMatchObject(failure(1620, "n is a number"));
  });

  test("names the failing path after its message", async () => {
    const nested = { properties: { sizes: { items: rule } } };
    const collection = await notes({ schema: { rule: nested, message: "bad size" } });
    const document = { _key: "a", sizes: [{ n: 1 }, { n: "1" }] };
    await expect(collection.save(document)).rejects.toThrow(
      /^bad size \(document "notes\/a": at \/sizes\/1\/n: /,
    );
    const [report] = await collection.saveAll([document]);
    expect(report).toMatchObject({ errorMessage: expect.stringContaining("/sizes/1/n") });
  });

  test.each([
    ["none", true, true, true],
    ["new", false, true, true],
    ["moderate", false, true, false],
    ["strict", false, false, false],
  ] as const)("at level %s", async (level, ...allowed) => {
    const collection = await notes();
    await collection.saveAll([{ _key: "bad" }, { _key: "good", n: 1 }]);
    await collection.properties({ schema: { rule, level } });
    const writes = [
      collection.save({}),
      collection.update("bad", { x: 1 }),
      collection.update("good", { x: 1 }),
    ];
    expect((await Promise.allSettled(writes)).map(({ status }) => status === "fulfilled")).toEqual(allowed);
  });
});
