import { expect, test, vi } from "vitest";
import { open } from "../../src/node.ts";
import { failure, openInMemory, rows } from "../support/databases.ts";

test("collections are created, listed, renamed, truncated and dropped", async () => {
  const db = await openInMemory({});
  const notes = await db.createCollection("notes", { waitForSync: true });
  await db.createEdgeCollection("links");
  await db.createCollection("_own", { isSystem: true });
  expect(await db.listCollections()).toMatchObject([
    { name: "notes", type: 2 },
    { name: "links", type: 3 },
  ]);
  expect(await db.listCollections(false)).toHaveLength(3);
  expect(await notes.properties()).toMatchObject({ waitForSync: true, keyOptions: { type: "traditional" } });

  await notes.save({ _key: "a" });
  await notes.rename("memos");
  expect(await rows(db, "FOR m IN memos RETURN m._id")).toEqual(["memos/a"]);
  expect(await db.collection("notes").exists()).toBe(false);
  const { figures, count } = await notes.figures();
  expect([count, figures.documentsSize]).toEqual([1, JSON.stringify(await notes.document("a")).length]);

  const { revision } = await notes.revision();
  await notes.truncate();
  expect((await notes.count()).count).toBe(0);
  expect((await notes.revision()).revision).not.toBe(revision);
  await notes.drop();
  await expect(notes.count()).rejects.toMatchObject(failure(1203, "memos"));
  await expect(db.collection("_own").drop()).rejects.toMatchObject(failure(11, "isSystem"));
});

test.each([
  ["1st", {}, 1208],
  ["_hidden", {}, 1208],
  ["a/b", {}, 1208],
  ["n".repeat(257), {}, 1208],
  ["notes", {}, 1207],
  ["fine", { type: 4 }, 1218],
  ["fine", { keyOptions: { type: "random" } }, 1232],
  ["fine", { keyOptions: { type: "autoincrement", increment: 0 } }, 1232],
  ["fine", { isVolatile: true, waitForSync: true }, 10],
  ["fine", { computedValues: [{}] }, 9],
])("creating %s with %j fails with %i", async (name, options, errorNum) => {
  const db = await openInMemory();
  await expect(db.createCollection(name, options as never)).rejects.toMatchObject(failure(errorNum));
  expect(await db.listCollections(false)).toHaveLength(1);
});

test("ensureIndex is idempotent, and indexes are listed and dropped", async () => {
  const notes = (await openInMemory()).collection("notes");
  const options = { type: "persistent", fields: ["a"], name: "byA" } as const;
  const created = await notes.ensureIndex(options);
  expect(created.isNewlyCreated).toBe(true);
  expect(await notes.ensureIndex(options)).toMatchObject({ id: created.id, isNewlyCreated: false });
  await expect(notes.ensureIndex({ ...options, fields: ["b"] })).rejects.toMatchObject(failure(1207));
  expect(await notes.indexes()).toMatchObject([{ type: "primary" }, { name: "byA" }]);
  expect((await notes.index("byA")).id).toBe(created.id);
  await expect(notes.dropIndex("primary")).rejects.toMatchObject(failure(11));
  await notes.dropIndex(created);
  await expect(notes.index(created.id)).rejects.toMatchObject(failure(1212));
});

test("a unique index names itself and the other key, and is not created over duplicates", async () => {
  const notes = (await openInMemory()).collection("notes");
  await notes.saveAll([
    { _key: "first", mail: "a" },
    { _key: "second", mail: "a" },
  ]);
  const unique = { type: "hash", fields: ["mail"], unique: true, name: "byMail" } as const;
  await expect(notes.ensureIndex(unique)).rejects.toMatchObject(failure(1210));
  expect(await notes.indexes()).toHaveLength(1);

  await notes.update("second", { mail: "b" });
  await notes.ensureIndex(unique);
  await expect(notes.update("second", { mail: "a" })).rejects.toThrow(/"byMail".*conflicting key: first/);
  await notes.update("second", { other: 1 });
});

test("a failed query leaves documents and indexes as they were", async () => {
  const db = await openInMemory({ notes: { indexes: [{ type: "skiplist", fields: ["n"], unique: true }] } });
  await db.query("FOR n IN 1..5 INSERT { n } INTO notes");
  const before = await rows(db, "FOR d IN notes RETURN d");
  await expect(db.query("FOR d IN notes UPDATE d WITH { n: 10 + d.n % 4 } IN notes")).rejects.toMatchObject(
    failure(1210),
  );
  expect(await rows(db, "FOR d IN notes RETURN d")).toEqual(before);
  expect(await rows(db, "FOR d IN notes FILTER d.n > 0 SORT d.n RETURN d")).toEqual(before);
});

test("a TTL index removes documents once their time has passed", async () => {
  vi.useFakeTimers({ now: 1_000_000 });
  try {
    const db = await openInMemory({ notes: { indexes: [{ type: "ttl", fields: ["at"], expireAfter: 60 }] } });
    const later = new Date(1_100_000).toISOString();
    await db
      .collection("notes")
      .saveAll([{ _key: "soon", at: 1000 }, { _key: "later", at: later }, { _key: "never" }]);
    const keysAfter = async (seconds: number) => {
      await vi.advanceTimersByTimeAsync(seconds * 1000);
      return rows(db, "FOR d IN notes RETURN d._key");
    };
    expect(await keysAfter(59)).toEqual(["soon", "later", "never"]);
    expect(await keysAfter(3)).toEqual(["later", "never"]);
    expect(await keysAfter(100)).toEqual(["never"]);
  } finally {
    vi.useRealTimers();
  }
});

test("without IndexedDB, open rejects instead of falling back to memory", async () => {
  await expect(open("app")).rejects.toMatchObject(failure(36, 'storage: "memory"'));
});

test("close waits for earlier calls and refuses later ones", async () => {
  const db = await openInMemory();
  const saving = db.collection("notes").save({ _key: "a" });
  const closing = db.close();
  await expect(db.collection("notes").count()).rejects.toMatchObject(failure(30, "closed"));
  expect(await saving).toMatchObject({ _key: "a" });
  await closing;
  expect(await db.closed).toBeUndefined();
});
