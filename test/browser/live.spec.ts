import { close, expect, failure, openIn, rows, test, watch } from "./support/databases.ts";

const collections = { notes: {}, other: {} };
const KEYS = "FOR n IN notes SORT n._key RETURN n._key";

test("a live query delivers now, and after each kind of change in another tab", async ({ tab, openTab }) => {
  const [reader, writer] = [await openIn(tab, { collections }), await openIn(await openTab())];
  const live = await watch(reader, "FOR n IN notes FILTER n.rank >= @least RETURN n._key", { least: 1 });
  await expect.poll(live.latest).toEqual([]);
  await rows(writer, "INSERT { _key: 'a', rank: 1 } INTO notes");
  await expect.poll(live.latest).toEqual(["a"]);
  await rows(writer, "INSERT { _key: 'checkpoint', rank: 1, text: REPEAT('x', 700000) } INTO notes");
  await expect.poll(live.latest).toEqual(["a", "checkpoint"]);
  await rows(reader, "UPDATE 'a' WITH { rank: 0 } IN notes");
  await expect.poll(live.latest).toEqual(["checkpoint"]);
  await writer.evaluate((db) => db.collection("notes").truncate());
  await expect.poll(live.latest).toEqual([]);
  await writer.evaluate((db) => db.collection("notes").drop());
  await expect.poll(live.errors).toMatchObject([failure(1203, "notes")]);
  expect(await live.deliveries()).toHaveLength(5);
});

test("it follows a collection that is only counted, or does not exist yet", async ({ tab, openTab }) => {
  const writer = await openIn(await openTab(), { collections });
  const reader = await openIn(tab);
  const counted = await watch(reader, "RETURN LENGTH(notes)");
  const missing = await watch(reader, "RETURN DOCUMENT('later/a')._key");
  await expect.poll(() => Promise.all([counted.latest(), missing.latest()])).toEqual([[0], [null]]);
  await rows(writer, "INSERT {} INTO notes");
  await writer.evaluate(async (db) => (await db.createCollection("later")).save({ _key: "a" }));
  await expect.poll(() => Promise.all([counted.latest(), missing.latest()])).toEqual([[1], ["a"]]);
});

test("it sees a write that was never announced", async ({ tab, startProbe }) => {
  const writer = await openIn(tab, {
    collections,
    worker: (await startProbe(tab, ["BroadcastChannel"])).worker,
  });
  const live = await watch(await openIn(tab), KEYS);
  await expect.poll(live.latest).toEqual([]);
  await rows(writer, "INSERT { _key: 'a' } INTO notes");
  await expect.poll(live.latest).toEqual(["a"]);
});

test("it runs only when what it read has changed, and is silent on an equal result", async ({
  tab,
  openTab,
  startProbe,
}) => {
  const { worker, inside } = await startProbe(tab);
  const [reader, writer] = [await openIn(tab, { collections, worker }), await openIn(await openTab())];
  const runs = () => inside.evaluate(() => probe.runs);
  await rows(writer, "INSERT { _key: 'a', text: 'one' } INTO notes");
  const live = await watch(reader, "FOR n IN notes FILTER PROBE::RUN(n) RETURN n.text");
  const witness = await watch(reader, "RETURN LENGTH(other)");
  await expect.poll(live.latest).toEqual(["one"]);

  for (const count of [1, 2]) {
    await writer.evaluate((db, name) => db.createCollection(name), `unrelated${count}`);
    await rows(writer, "INSERT {} INTO other");
    await expect.poll(witness.latest).toEqual([count]);
  }
  expect(await runs()).toBe(1);
  await rows(writer, "UPDATE 'a' WITH { unread: true } IN notes");
  await expect.poll(runs).toBe(2);
  await rows(writer, "UPDATE 'a' WITH { text: 'two' } IN notes");
  await expect.poll(live.deliveries).toEqual([["one"], ["two"]]);
});

test("it tells rows apart that differ only in a null or in __proto__", async ({ tab }) => {
  const db = await openIn(tab, { collections });
  const live = await watch(db, "FOR n IN notes RETURN JSON_PARSE(n.json)");
  await expect.poll(live.latest).toEqual([]);
  for (const [i, json] of ["{}", '{"a":null}', '{"__proto__":{}}'].entries()) {
    await rows(db, "INSERT { _key: 'a', json: @json } INTO notes OPTIONS { overwriteMode: 'replace' }", {
      json,
    });
    await expect.poll(live.deliveries).toHaveLength(i + 2);
  }
});

test("it merges a burst, and never shows part of a transaction", async ({ tab, openTab }) => {
  const [reader, writer] = [await openIn(tab, { collections }), await openIn(await openTab())];
  const live = await watch(reader, "RETURN [LENGTH(notes), LENGTH(other)]");
  await expect.poll(live.latest).toEqual([[0, 0]]);
  await writer.evaluate((db) =>
    Promise.all(
      Array.from({ length: 200 }, () =>
        db.withTransaction(["notes", "other"], async (step) => {
          for (const name of ["notes", "other"]) await step(() => db.collection(name).save({}));
        }),
      ),
    ),
  );
  await expect.poll(live.latest).toEqual([[200, 200]]);
  const deliveries = (await live.deliveries()) as [number, number][][];
  expect(deliveries.length).toBeLessThan(20);
  expect(deliveries.filter(([[notes, other]]) => notes !== other)).toEqual([]);
});

test("it refuses a query that writes, and ends quietly on unsubscribe and close", async ({ tab }) => {
  const db = await openIn(tab, { collections });
  const writing = await watch(db, "INSERT { _key: 'refused' } INTO notes");
  await expect.poll(writing.errors).toHaveLength(1);
  const [ended, witness] = [await watch(db, KEYS), await watch(db, KEYS)];
  await expect.poll(ended.latest).toEqual([]);
  await ended.unsubscribe();
  await rows(db, "INSERT { _key: 'a' } INTO notes");
  await expect.poll(witness.latest).toEqual(["a"]);
  await close(db);
  expect([await ended.deliveries(), await ended.errors(), await witness.errors()]).toEqual([[[]], [], []]);
});
