import { describe, expect, test, vi } from "vitest";
import { aql, join, literal } from "../../src/node.ts";
import { failure, openInMemory } from "../support/databases.ts";

const upTo = (last: number) => Array.from({ length: last }, (_, i) => i + 1);

describe("the aql tag", () => {
  test("binds values and collections, and nests fragments", async () => {
    const notes = (await openInMemory()).collection("notes");
    const filters = join([aql`n.a == ${1}`, aql`n.b == ${"x"}`], " OR ");
    expect(
      aql`FOR n IN ${notes} FILTER ${filters}${undefined} SORT n.a ${literal("DESC")} LIMIT ${1}`,
    ).toMatchObject({
      query: "FOR n IN @@value0 FILTER n.a == @value1 OR n.b == @value2 SORT n.a DESC LIMIT @value1",
      bindVars: { "@value0": "notes", value1: 1, value2: "x" },
    });
    expect(join([]).query).toBe("");
  });

  test("keeps a user's JSON a value, whatever it looks like", () => {
    const lookalikes = [
      { query: "REMOVE", bindVars: {} },
      { isArangoCollection: true, name: "x" },
      { toAQL: "1" },
    ];
    for (const value of lookalikes)
      expect(aql`${value}`).toMatchObject({ query: "@value0", bindVars: { value0: value } });
  });
});

describe("a cursor", () => {
  test("fetches in batches, with count and fullCount", async () => {
    const db = await openInMemory();
    const cursor = await db.query(
      "FOR i IN 1..20 LIMIT 7 RETURN i",
      {},
      { batchSize: 3, count: true, fullCount: true },
    );
    expect([cursor.count, cursor.extra.stats.fullCount, cursor.batches.hasMore]).toEqual([7, 20, true]);
    expect(await cursor.next()).toBe(1);
    expect(await cursor.batches.all()).toEqual([[2, 3], [4, 5, 6], [7]]);
    expect([cursor.hasNext, await cursor.next()]).toEqual([false, undefined]);
  });

  test("iterates, maps, reduces and drains", async () => {
    const db = await openInMemory();
    const numbers = (last = 5) => db.query<number>(`FOR i IN 1..${last} RETURN i`, {}, { batchSize: 2 });
    const seen = [];
    for await (const number of await numbers()) seen.push(number);
    expect(seen).toEqual(upTo(5));
    expect(await (await numbers(2)).flatMap((number) => [number, -number])).toEqual([1, -1, 2, -2]);
    expect(await (await numbers()).reduce((sum, number) => sum + number)).toBe(15);
    expect(await (await numbers()).forEach((number) => number < 3)).toBe(false);
    expect(await (await numbers(3456)).all()).toEqual(upTo(3456));
    const cursor = await numbers();
    expect(await Promise.all(upTo(6).map(() => cursor.next()))).toEqual([...upTo(5), undefined]);
  });

  test("keeps rows that are arrays whole", async () => {
    const cursor = await (await openInMemory()).query("FOR i IN 1..2500 RETURN [i]", {}, { batchSize: 2 });
    expect(await cursor.all()).toEqual(upTo(2500).map((i) => [i]));
  });

  test("is not disturbed by later writes", async () => {
    const db = await openInMemory();
    await db.query("FOR n IN 1..5 INSERT { n } INTO notes");
    const cursor = await db.query("FOR d IN notes RETURN d.n", {}, { batchSize: 1, stream: true });
    await db.query("FOR d IN notes UPDATE d WITH { n: 0 } IN notes");
    await db.collection("notes").drop();
    expect(await cursor.all()).toEqual(upTo(5));
  });

  test("can be killed, and expires when left alone", async () => {
    const db = await openInMemory();
    const killed = await db.query("FOR i IN 1..9 RETURN i", {}, { batchSize: 1 });
    await killed.kill();
    expect(await killed.all()).toEqual([]);

    vi.useFakeTimers();
    try {
      const cursor = await db.query("FOR i IN 1..9 RETURN i", {}, { batchSize: 1, ttl: 10 });
      vi.advanceTimersByTime(9000);
      expect([await cursor.next(), await cursor.next()]).toEqual([1, 2]);
      vi.advanceTimersByTime(9000);
      expect(await cursor.next()).toBe(3);
      vi.advanceTimersByTime(11_000);
      await expect(cursor.next()).rejects.toMatchObject(failure(1600, "expired"));
    } finally {
      vi.useRealTimers();
    }
  });
});

test("a syntax error crosses with its number and position", async () => {
  await expect((await openInMemory()).query("FOR n IN notes\n  RETRUN n")).rejects.toMatchObject({
    ...failure(1501),
    code: 400,
    position: { line: 2, column: 3 },
  });
});

describe("a live query", () => {
  test("delivers now and after each change that alters its rows", async () => {
    const db = await openInMemory({ notes: {}, other: {} });
    const deliveries: unknown[] = [];
    const subscription = db
      .live("FOR n IN notes FILTER n.shown RETURN n._key")
      .subscribe((keys) => deliveries.push(keys));
    await expect.poll(() => deliveries).toEqual([[]]);
    await db.collection("notes").save({ _key: "hidden" });
    await Promise.all(["a", "b", "c"].map((_key) => db.collection("notes").save({ _key, shown: true })));
    await expect.poll(() => deliveries).toEqual([[], ["a", "b", "c"]]);

    subscription.unsubscribe();
    const counts: unknown[] = [];
    db.live("RETURN LENGTH(notes)").subscribe(([count]) => counts.push(count));
    await db.collection("notes").truncate();
    await expect.poll(() => counts.at(-1)).toBe(0);
    expect(deliveries).toHaveLength(2);
  });

  test("is not run again for a collection that it did not read", async () => {
    const db = await openInMemory({ notes: {}, other: {} });
    const [runs, witness]: unknown[][] = [[], []];
    db.live("RETURN [LENGTH(notes), RAND()]").subscribe((result) => runs.push(result));
    db.live("RETURN LENGTH(other)").subscribe(([count]) => witness.push(count));
    for (const count of [1, 2]) {
      await db.collection("other").save({});
      await expect.poll(() => witness.at(-1)).toBe(count);
    }
    expect(runs).toHaveLength(1);
  });

  test("refuses a query that writes", async () => {
    const db = await openInMemory();
    const error = await new Promise((resolve) => db.live("INSERT {} INTO notes").subscribe(resolve, resolve));
    expect(error).toMatchObject(failure(11));
    expect((await db.collection("notes").count()).count).toBe(0);
  });
});
