import "fake-indexeddb/auto";
import { expect, test } from "vitest";
import type { Database } from "../../src/node.ts";
import { failure, openForTest, openInMemory, rows } from "../support/databases.ts";

const COLLECTIONS = {
  c: { indexes: [{ type: "persistent", fields: ["n"], name: "byN" }] },
  other: {},
} as const;
const ALL = "FOR d IN c RETURN CONCAT(d._key, d.n)";
const SORTED = "FOR d IN c SORT d.n RETURN CONCAT(d._key, d.n)";
const set = (key, n) => `UPDATE "${key}" WITH { n: ${n} } IN c`;
const insert = (key, n) => `INSERT { _key: "${key}", n: ${n} } INTO c`;

async function filled(db: Database) {
  await db.collection("c").saveAll(["a", "b", "c"].map((_key, i) => ({ _key, n: i + 1 })));
  return db;
}

/** Each step is who acts, what they do, and the rows or the error number that they get. 0 is outside a transaction. */
const SCRIPTS: Record<string, [who: number, what: string, outcome?: string | number][]> = {
  "dirty write": [
    [1, set("a", 11)],
    [2, set("a", 12)],
    [1, set("b", 21)],
    [1, "commit"],
    [2, set("b", 22), 1200],
    [2, "commit", 1200],
    [0, ALL, "a11 b21 c3"],
  ],
  "dirty, aborted and intermediate reads": [
    [1, set("a", 9)],
    [2, SORTED, "a1 b2 c3"],
    [0, SORTED, "a1 b2 c3"],
    [1, "abort"],
    [2, set("a", 8)],
    [2, set("a", 7)],
    [0, ALL, "a1 b2 c3"],
    [2, "commit"],
    [0, ALL, "a7 b2 c3"],
  ],
  "lost update": [
    [1, "FOR d IN c UPDATE d WITH { n: d.n + 1 } IN c"],
    [2, "FOR d IN c FILTER d.n == 3 UPDATE d WITH { n: d.n + 1 } IN c"],
    [2, "commit"],
    [1, "commit", 1200],
    [0, ALL, "a1 b2 c4"],
  ],
  "read skew": [
    [1, 'RETURN DOCUMENT("c/a").n', "1"],
    [2, set("a", 0)],
    [2, set("b", 3)],
    [2, "commit"],
    [1, 'RETURN DOCUMENT("c/b").n', "2"],
  ],
  phantoms: [
    [0, insert("d", 2)],
    [0, 'REMOVE "b" IN c'],
    [1, "FOR d IN c FILTER d.n == 2 RETURN d._key", "b"],
    [1, insert("e", 2)],
    [1, SORTED, "a1 b2 e2 c3"],
    [1, "RETURN LENGTH(c)", "4"],
    [1, insert("d", 5), 1200],
    [1, "commit"],
    [0, ALL, "a1 c3 d2 e2"],
  ],
  "write skew, which snapshots allow": [
    [1, 'UPDATE "a" WITH { n: DOCUMENT("c/b").n } IN c'],
    [2, 'UPDATE "b" WITH { n: DOCUMENT("c/a").n } IN c'],
    [1, "commit"],
    [2, "commit"],
    [0, ALL, "a2 b1 c3"],
  ],
  "a value that is changed and changed back is a conflict": [
    [0, set("a", 5)],
    [0, set("a", 1)],
    [1, set("a", 6), 1200],
  ],
  "a write that fails outside is no conflict": [
    [0, 'FOR k IN ["a", "missing"] UPDATE k WITH { n: 0 } IN c', 1202],
    [1, set("a", 6)],
    [1, "commit"],
    [0, ALL, "a6 b2 c3"],
  ],
  "a step that fails leaves nothing to commit": [
    [1, 'FOR k IN ["a", "missing"] UPDATE k WITH { n: 0 } IN c', 1202],
    [0, set("a", 6)],
    [1, SORTED, "a1 b2 c3"],
    [1, "commit"],
  ],
  "a key that is removed and comes back goes last, before and after the commit": [
    [1, 'REMOVE "a" IN c'],
    [1, insert("a", 4)],
    [1, ALL, "b2 c3 a4"],
    [1, "commit"],
    [0, ALL, "b2 c3 a4"],
  ],
  "a query does not see its own writes, but those of earlier steps": [
    [1, insert("d", 4)],
    [0, set("b", 9)],
    [1, "FOR i IN 1..2 INSERT { _key: CONCAT('x', i), n: SUM(FOR d IN c FILTER d.n > i RETURN d.n) } INTO c"],
    [1, ALL, "a1 b2 c3 d4 x19 x27"],
  ],
  "ties in an index keep their order from page to page": [
    [1, "FOR d IN c UPDATE d WITH { n: 1 } IN c"],
    [1, "commit"],
    [0, insert("d", 1)],
    [3, "FOR d IN c SORT d.n LIMIT 0, 2 RETURN d._key", "a b"],
    [0, 'UPDATE "a" WITH { x: 1 } IN c'],
    [3, "FOR d IN c SORT d.n LIMIT 2, 2 RETURN d._key", "c d"],
    [3, 'UPDATE "b" WITH { x: 1 } IN c'],
    [3, "FOR d IN c FILTER d.n == 1 RETURN d._key", "a b c d"],
  ],
};

test.each(Object.entries(SCRIPTS))("%s", async (_, script) => {
  const db = await filled(await openInMemory(COLLECTIONS));
  // The first two begin at once, and any other with its first step.
  const transactions = [undefined, await db.beginTransaction("c"), await db.beginTransaction("c")];
  for (const [who, what, outcome = ""] of script) {
    const transaction = who ? (transactions[who] ??= await db.beginTransaction("c")) : undefined;
    const act = () => {
      if (what === "commit" || what === "abort") return transaction[what]().then(() => []);
      return transaction ? transaction.step(() => rows(db, what)) : rows(db, what);
    };
    const got = await act().then(
      (result) => result.join(" "),
      (error) => error.errorNum,
    );
    expect(got, `${who}: ${what}`).toBe(outcome);
  }
});

const REPLACEMENTS: [string, (db: Database) => Promise<unknown>][] = [
  ["a restore", async (db) => db.restore(await db.dump(), { overwrite: true })],
  ["a drop", (db) => db.collection("c").drop()],
  ["a drop and a new collection", (db) => Promise.all([db.collection("c").drop(), db.createCollection("c")])],
  ["a rename", (db) => db.collection("c").rename("renamed")],
  ["a truncate", (db) => db.collection("c").truncate()],
];

test.each(REPLACEMENTS)(
  "after %s outside, a transaction reads what it saw and cannot write",
  async (_, replace) => {
    const db = await filled(await openInMemory(COLLECTIONS));
    const [reader, writer] = [await db.beginTransaction("c"), await db.beginTransaction("c")];
    await writer.step(() => db.query(set("a", 0)));
    await replace(db);
    const c = db.collection("c");
    expect((await reader.step(() => c.count())).count).toBe(3);
    expect(await reader.step(() => rows(db, SORTED))).toEqual(["a1", "b2", "c3"]);
    expect((await reader.step(() => c.document("a")))._id).toBe("c/a");
    for (const write of [
      () => c.save({}),
      () => c.update("a", { n: 5 }),
      () => c.remove("b"),
      () => c.truncate(),
    ])
      await expect(reader.step(write)).rejects.toMatchObject(failure(1200, 'collection "c"'));
    await reader.commit();
    await expect(writer.commit()).rejects.toMatchObject(failure(1200));
  },
);

test("a transaction keeps its indexes and collections, and shares no plan with a later catalog", async () => {
  const db = await filled(await openInMemory(COLLECTIONS));
  const hinted = 'FOR d IN c OPTIONS { indexHint: "byN", forceIndexHint: true } FILTER d.n > 1 RETURN d._key';
  const transaction = await db.beginTransaction("c");
  await db.collection("c").dropIndex("byN");
  await db.createCollection("later");
  await db.query(set("a", 9));
  expect(await transaction.step(() => rows(db, hinted))).toEqual(["b", "c"]);
  await expect(rows(db, hinted)).rejects.toMatchObject({ isArangoError: true });
  await expect(transaction.step(() => db.collection("later").count())).rejects.toMatchObject(failure(1203));
  await transaction.step(() => db.query(set("b", 0)));
  await transaction.commit();
  expect(await rows(db, SORTED)).toEqual(["b0", "c3", "a9"]);
});

async function reopened(name: string) {
  await (await filled(await openForTest(name, { collections: COLLECTIONS }))).close();
  return openForTest(name);
}

test.each([...REPLACEMENTS, ["an update", (db) => db.query(set("a", 9))]])(
  "a collection that was not in memory is seen as it was before %s",
  async (name, change) => {
    const db = await reopened(`unloaded, ${name}`);
    const transaction = await db.beginTransaction("other");
    await change(db);
    expect(await transaction.step(() => rows(db, SORTED))).toEqual(["a1", "b2", "c3"]);
    expect((await transaction.step(() => db.collection("c").count())).count).toBe(3);
  },
);

test.each(REPLACEMENTS.slice(0, 4))(
  "a collection that was not in memory is reported lost after %s in another tab",
  async (name, replace) => {
    const db = await reopened(`lost, ${name}`);
    const transaction = await db.beginTransaction("other");
    await replace(await openForTest(`lost, ${name}`));
    await db.createCollection("caughtUp");
    await expect(transaction.step(() => rows(db, ALL))).rejects.toMatchObject(failure(1200, "another tab"));
  },
);

test.each(REPLACEMENTS)(
  "a loaded collection stays as it was after %s in another tab",
  async (name, replace) => {
    const db = await reopened(`adopted, ${name}`);
    const transaction = await db.beginTransaction("c");
    await replace(await openForTest(`adopted, ${name}`));
    await db.createCollection("caughtUp");
    expect(await transaction.step(() => rows(db, "FOR d IN c SORT d.n RETURN d._id"))).toEqual([
      "c/a",
      "c/b",
      "c/c",
    ]);
    await expect(transaction.step(() => db.query(set("a", 0)))).rejects.toMatchObject(failure(1200));
  },
);
