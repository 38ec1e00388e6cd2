import { describe, expect, onTestFinished, test, vi } from "vitest";
import { createDatabase } from "../../src/engine/index.ts";
import { aql, join, open, type ArangoError, type OpenOptions } from "../../src/node.ts";
import { failure, openForTest, openInMemory, rows } from "../support/databases.ts";

const errorOf = (call: Promise<unknown>) =>
  call.then(
    () => expect.unreachable(),
    (error: ArangoError) => error,
  );

describe("an example that is empty only because undefined is dropped", () => {
  const examples = [
    { id: undefined },
    { a: undefined, b: { toJSON: () => undefined } },
    { toJSON: () => ({ id: undefined }) },
  ];
  const refusal = failure(10, "is undefined, so it would match every document");

  test.each(examples)("is refused by the client: %o", async (example) => {
    const db = await openInMemory();
    const notes = db.collection("notes");
    await notes.saveAll([{ id: 1 }, { id: 2 }]);
    await expect(notes.removeByExample(example)).rejects.toMatchObject(refusal);
    await expect(notes.updateByExample(example, { id: 0 })).rejects.toMatchObject(refusal);
    await expect(notes.replaceByExample(example, { id: 0 })).rejects.toMatchObject(refusal);
    await expect(notes.firstExample(example)).rejects.toMatchObject(refusal);
    expect(await rows(db, "FOR n IN notes RETURN n.id")).toEqual([1, 2]);
  });

  test.each(examples)("is refused by the shell: %o", (example) => {
    const notes = createDatabase()._create("notes");
    notes.insert([{ id: 1 }, { id: 2 }]);
    for (const call of [
      () => notes.removeByExample(example),
      () => notes.updateByExample(example, { id: 0 }),
      () => notes.replaceByExample(example, { id: 0 }),
      () => notes.firstExample(example),
      () => notes.firstExample("id", undefined),
    ]) {
      expect(call).toThrow(expect.objectContaining(refusal));
    }
    expect(notes.toArray().map(({ id }) => id)).toEqual([1, 2]);
  });

  test("while optional filters and a deliberately empty example work", async () => {
    const notes = (await openInMemory()).collection("notes");
    await notes.saveAll([{ id: 1 }, { id: 2 }, { id: 3 }]);
    expect((await notes.byExample({ id: undefined })).count).toBe(3);
    expect(await notes.removeByExample({ author: { id: undefined } })).toEqual({ deleted: 0 });
    expect(await notes.removeByExample({ id: 1, tag: undefined })).toEqual({ deleted: 1 });
    expect(await notes.removeByExample({})).toEqual({ deleted: 2 });
  });
});

describe("unknown options of open", () => {
  async function warningsOf(options: object): Promise<unknown[]> {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
    onTestFinished(() => warn.mockRestore());
    for (let i = 0; i < 2; i++) await openForTest("test", { storage: "memory", ...options } as OpenOptions);
    return warn.mock.calls.map(([text]) => /"(.*)"; the nearest is "(.*)"/.exec(text)?.slice(1));
  }

  test("are each warned of once, with the nearest name", async () => {
    const notes = {
      indices: [],
      keyOptions: { alowUserKeys: false },
      schema: { rule: {}, levle: "new" },
      indexes: [{ type: "geo", fields: ["at"], geojson: true }],
    };
    expect(await warningsOf({ colections: {}, onUpgrade: () => 0, collections: { notes } })).toEqual([
      ["colections", "collections"],
      ["onUpgrade", "upgrade"],
      ["collections.notes.indices", "indexes"],
      ["collections.notes.keyOptions.alowUserKeys", "allowUserKeys"],
      ["collections.notes.schema.levle", "level"],
      ["collections.notes.indexes[0].geojson", "geoJson"],
    ]);
  });

  test("do not include those that tune a server", async () => {
    const notes = { numberOfShards: 3, indexes: [{ type: "persistent", fields: ["a"], inBackground: true }] };
    expect(await warningsOf({ version: 1, persist: false, collections: { notes } })).toEqual([]);
  });
});

describe("an error's stack names the caller", () => {
  test("of a call that is not awaited, whatever refuses it", async () => {
    const db = await openInMemory();
    const notes = db.collection("notes");
    const calls = [
      () => notes.document("missing"),
      () => notes.save({ set: new Set() }),
      () => notes.saveAll(Array.from({ length: 2000 }, () => ({ set: new Set() }))),
      () => notes.byExample({}, { limit: -1 }),
      () => db.query("RETURN"),
      () => db.query("RETURN 1", {}, { signal: AbortSignal.abort() }),
      () => db.graph("missing").vertexCollection("notes").save({}),
      () => db.restore(new Blob(["no zip"])),
      () => open("test", { storage: "memory", collections: { "no name": {} } }),
      () => open("test"),
      () => (void db.close(), notes.count()),
    ];
    for (const call of calls) {
      Object.defineProperty(call, "name", { value: "theCaller" });
      const { stack, message } = await errorOf(call());
      expect(stack).toContain("theCaller");
      expect(stack?.startsWith(`ArangoError: ${message}`)).toBe(true);
    }
  });

  test("of a call late in a burst, which records only its first stacks", async () => {
    const notes = (await openInMemory()).collection("notes");
    vi.useFakeTimers({ toFake: ["Date"] });
    onTestFinished(() => void vi.useRealTimers());
    const theBurst = () => Array.from({ length: 500 }, (_, i) => errorOf(notes.document(`key${i}`)));
    async function theLateCaller() {
      await notes.document("missing");
    }
    const burst = theBurst();
    const late = await errorOf(theLateCaller());
    expect(late.stack).toMatch(/theLateCaller[^]*An earlier call of the same burst[^]*theBurst/);
    for (const { stack } of await Promise.all(burst)) expect(stack).toContain("theBurst");
  });
});

describe("undefined in an aql template", () => {
  const missing = undefined;

  test("is named by the syntax error that follows it", async () => {
    const db = await openInMemory();
    const filter = aql`FILTER n.title == ${missing}`;
    const query = aql`FOR n IN notes ${missing} ${join([filter])} RETURN n`;
    const blame = failure(1501, 'FILTER n.title ==" is undefined');
    for (const call of [db.query(query), db.explain(query), db.parse(query), db.exportQuery({ ...query })])
      expect(await errorOf(call)).toMatchObject({ ...blame, position: { line: 1 } });
    expect(await new Promise((resolve) => db.live(query).subscribe(resolve, resolve))).toMatchObject(blame);
    expect(() => createDatabase()._query(query)).toThrow(expect.objectContaining(blame));
    await expect(db.query(aql`RETURN ${missing}`)).rejects.toMatchObject(
      failure(1501, '"RETURN" is undefined'),
    );
  });

  test("adds nothing, and is not blamed for an earlier mistake", async () => {
    const db = await openInMemory();
    expect(await (await db.query(aql`FOR n IN 1..2 ${missing} RETURN n`)).all()).toEqual([1, 2]);
    expect((await errorOf(db.query(aql`FOR n IN IN ${missing} RETURN n`))).message).not.toContain(
      "undefined",
    );
  });
});

describe("a value that doubles at each level", () => {
  /** Counts how often its innermost part is read. */
  function doubled(levels: number, double: (value: unknown) => unknown) {
    const counter = { reads: 0, value: undefined as unknown };
    counter.value = { toJSON: () => ++counter.reads };
    for (let i = 0; i < levels; i++) counter.value = double(counter.value);
    return counter;
  }

  test.each([
    [24, (v: unknown) => [v, v]],
    [40, (v: unknown) => [v, v]],
    [40, (v: unknown) => ({ left: v, right: v })],
    [4, (v: unknown) => Array(200).fill(v)],
  ])("is refused without being spelled out: %i levels of %s", async (levels, double) => {
    const counter = doubled(levels, double);
    const v = counter.value;
    const db = await openInMemory();
    const refusal = failure(1216, "repeats its parts");
    await expect(db.collection("notes").save({ v })).rejects.toMatchObject(refusal);
    await expect(db.collection("notes").saveAll(Array(2000).fill({ v }))).rejects.toMatchObject(refusal);
    await expect(db.query("RETURN LENGTH(@v)", { v })).rejects.toMatchObject(refusal);
    const shell = createDatabase();
    expect(() => shell._create("notes").insert({ v })).toThrow(expect.objectContaining(refusal));
    expect(() => shell._query("RETURN LENGTH(@v)", { v })).toThrow(expect.objectContaining(refusal));
    expect(counter.reads).toBeLessThan(250_000);
  });

  test("passes while it fits in a document, and so do many documents that share a large part", async () => {
    const db = await openInMemory();
    await db.collection("notes").save({ v: doubled(16, (v) => [v, v]).value });
    expect(await rows(db, "FOR n IN notes RETURN LENGTH(FLATTEN(n.v, 20))")).toEqual([2 ** 16]);
    const vector = Array.from({ length: 10_000 }, (_, i) => i);
    const shared = { vector, again: vector };
    const documents = Array.from({ length: 1000 }, () => ({ shared }));
    expect(await db.collection("notes").import(documents)).toMatchObject({ created: 1000 });
  });
});
