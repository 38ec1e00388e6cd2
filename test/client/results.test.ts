import { expect, test, vi } from "vitest";
import { aql, type ArangoError } from "../../src/node.ts";
import { openInMemory, rows } from "../support/databases.ts";

/** The objects and arrays that can be reached on more than one way. */
function sharedIn(value: unknown, seen = new Set<object>()): object[] {
  if (typeof value !== "object" || value === null) return [];
  if (seen.has(value)) return [value];
  seen.add(value);
  return Object.values(value).flatMap((member) => sharedIn(member, seen));
}

async function openWithNote() {
  const db = await openInMemory();
  const notes = db.collection("notes");
  await notes.save({ _key: "a", tags: ["x"], author: { roles: [{ name: "editor" }] } });
  return { db, notes };
}

test("calls that are answered together share no object", async () => {
  const { db, notes } = await openWithNote();
  const calls = [
    () => notes.document("a"),
    () => notes.documents(["a", "a"]),
    () => notes.update("a", { n: Math.random() }, { returnOld: true, returnNew: true }),
    () => notes.updateAll([{ _key: "a", n: 1 }], { returnOld: true, returnNew: true }),
    () => notes.properties(),
    () => notes.indexes(),
    () => rows(db, "FOR n IN notes RETURN n"),
    () => db.explain("FOR n IN notes RETURN n"),
    async () => (await db.query("RETURN 1 / 0")).extra,
    () => db.query("FOR n IN notes RETURN ASSERT(false, 'no')").catch((error: ArangoError) => error),
  ];
  expect(sharedIn(await Promise.all(calls.flatMap((call) => [call(), call(), call()])))).toEqual([]);
});

test("the rows of one result share no object, within a batch or across", async () => {
  const { db } = await openWithNote();
  const found = await rows(db, "FOR i IN 1..2500 FOR n IN notes RETURN i % 7 ? { n, again: n } : [n, n]");
  expect(found).toHaveLength(2500);
  expect(sharedIn(found)).toEqual([]);
});

test("two subscribers to one query share no object", async () => {
  const { db } = await openWithNote();
  const delivered: unknown[] = [];
  const query = db.live(aql`FOR n IN notes RETURN n`);
  for (let i = 0; i < 2; i++) query.subscribe((found) => delivered.push(found));
  await vi.waitFor(() => expect(delivered).toHaveLength(2));
  expect(sharedIn(delivered)).toEqual([]);
});

test("calls on a closed database each get an error of their own", async () => {
  const { db, notes } = await openWithNote();
  await db.close();
  const errors = await Promise.all(
    [notes.count(), notes.count()].map((call) => call.catch((error) => error)),
  );
  expect(errors).toMatchObject([{ errorNum: 30 }, { errorNum: 30 }]);
  expect(sharedIn(errors)).toEqual([]);
});
