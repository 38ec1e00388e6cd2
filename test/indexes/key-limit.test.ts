import "fake-indexeddb/auto";
import { describe, expect, test, vi } from "vitest";
import { checkKeyCount } from "../../src/indexes/unique-keys.ts";
import { failure, openForTest, openInMemory, rows } from "../support/databases.ts";

vi.mock("../../src/indexes/unique-keys.ts", { spy: true });

const upTo = (length: number) => Array.from({ length }, (_, i) => i);
const HUGE = { _key: "huge", a: upTo(6000), b: upTo(6000) };
const TOO_LARGE = failure(1216, "6000 × 6000 combinations");

describe.each([
  { type: "persistent", unique: false },
  { type: "hash", unique: false },
  { type: "persistent", unique: true },
] as const)("a $type index on two arrays, unique: $unique,", (options) => {
  const index = { ...options, fields: ["a[*]", "b[*]"] };

  test("refuses a write with too many combinations", async () => {
    const db = await openInMemory({ notes: { indexes: [index] } });
    const notes = db.collection("notes");
    await expect(notes.save(HUGE)).rejects.toMatchObject(TOO_LARGE);
    await notes.save({ _key: "small", a: HUGE.a, b: [] });
    await expect(notes.update("small", { b: HUGE.b })).rejects.toMatchObject(TOO_LARGE);
    await expect(rows(db, "INSERT { a: 1..6000, b: 1..6000 } INTO notes")).rejects.toMatchObject(TOO_LARGE);
    expect(await rows(db, "FOR n IN notes RETURN n.b")).toEqual([[]]);
  });

  test("is not created over such a document", async () => {
    const notes = (await openInMemory()).collection("notes");
    await notes.save(HUGE);
    await expect(notes.ensureIndex(index)).rejects.toMatchObject(TOO_LARGE);
    expect(await notes.indexes()).toHaveLength(1);
  });

  test("serves one that was stored before the limit, and lets it shrink or go", async () => {
    const name = `${options.type}${options.unique}`;
    const earlier = await openForTest(name, { collections: { notes: { indexes: [index] } } });
    vi.mocked(checkKeyCount).mockImplementation(() => {});
    await earlier.collection("notes").saveAll([HUGE, { ...HUGE, _key: "other", a: HUGE.a.map(String) }]);
    vi.mocked(checkKeyCount).mockReset();
    await earlier.close();

    const db = await openForTest(name);
    const notes = db.collection("notes");
    const query = "FOR n IN notes FILTER @a IN n.a AND @b IN n.b RETURN n._key";
    expect(await rows(db, query, { a: 5999, b: 17 })).toEqual(["huge"]);
    expect(await rows(db, query, { a: 6000, b: 17 })).toEqual([]);
    expect(
      await notes.save({ a: [1], b: [1] }).then(
        () => 0,
        ({ errorNum }) => errorNum,
      ),
    ).toBe(options.unique ? 1210 : 0);
    await notes.update("huge", { a: [7] });
    await notes.remove("other");
    expect(await rows(db, query, { a: 7, b: 17 })).toEqual(["huge"]);
    expect(await rows(db, query, { a: "7", b: 17 })).toEqual([]);
    expect(await rows(db, query, { a: 5999, b: 17 })).toEqual([]);
  });
});

test("the limit counts distinct combinations, and spares a single long array", async () => {
  const db = await openInMemory({ notes: { indexes: [{ type: "hash", fields: ["a[*]", "b[*]"] }] } });
  const notes = db.collection("notes");
  await notes.save({ a: upTo(1000), b: upTo(100) });
  await notes.save({ a: upTo(6000), b: Array(6000).fill(0) });
  await notes.save({ a: upTo(100_001), b: [0] });
  await expect(notes.save({ a: upTo(1001), b: upTo(100) })).rejects.toMatchObject(failure(1216));
});
