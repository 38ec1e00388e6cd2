import type { Page } from "@playwright/test";
import type { Database } from "../../src/index.ts";
import { DOCUMENTS, documentsQuery, RECORDS } from "../persistence/format-1/fixture.ts";
import { readRaw, writeRaw } from "../support/raw-storage.js";
import { close, expect, failure, failureOf, openIn, rows, test } from "./support/databases.ts";

const collections = { notes: {}, small: {} };
/** About 3 MB. */
const FILL = "FOR i IN 1..10000 INSERT { _key: TO_STRING(i), text: REPEAT('x', 280) } INTO notes";

/** The sizes of a store's values, measured in the page. */
function sizesIn(tab: Page, store: string): Promise<number[]> {
  return tab.evaluate(
    (store) =>
      new Promise<number[]>((resolve) => {
        const opening = indexedDB.open("zutano:app");
        opening.onsuccess = () => {
          const request = opening.result.transaction(store).objectStore(store).getAll();
          request.onsuccess = () =>
            resolve(request.result.map((record: Uint8Array) => record.buffer.byteLength));
          opening.result.close();
        };
      }),
    store,
  );
}

const sum = (numbers: readonly number[]) => numbers.reduce((total, number) => total + number, 0);

test("a document over 16 MiB is refused, and one just under it is kept in records of at most 60 kB", async ({
  profile,
}) => {
  let tab = await profile.openTab();
  const db = await openIn(tab, { collections });
  const tooLarge = (db: Database) => db.collection("notes").save({ text: "x".repeat(2 ** 24) });
  expect(await failureOf(db, tooLarge)).toMatchObject(failure(1216, "16 MiB"));
  expect(await sizesIn(tab, "log")).toEqual([]);
  await db.evaluate((db) => db.collection("notes").save({ _key: "a", text: "añb€".repeat(2_396_700) }));
  await rows(db, "INSERT { text: REPEAT('x', 200000) } INTO small");
  for (const store of ["pages", "log"]) expect(Math.max(...(await sizesIn(tab, store)))).toBe(60_000);

  tab = await profile.restart();
  const isSame = await (
    await openIn(tab)
  ).evaluate(async (db) => (await db.collection("notes").document("a")).text === "añb€".repeat(2_396_700));
  expect(isSame).toBe(true);
});

test("a save does not rewrite the database, and neither log nor pages grow with updates", async ({
  tab,
  startProbe,
}) => {
  const { worker, inside } = await startProbe(tab);
  const db = await openIn(tab, { collections, worker });
  const takeWrites = () => inside.evaluate(() => probe.writes.splice(0).map(({ bytes }) => bytes));
  await rows(db, FILL);
  await rows(db, "INSERT {} INTO small");
  const pageBytes = sum(await sizesIn(tab, "pages"));
  await takeWrites();
  await rows(db, "UPDATE '5000' WITH { text: 'short' } IN notes");
  expect(sum(await takeWrites())).toBeLessThan(200);

  await db.evaluate(async (db) => {
    for (let i = 0; i < 1100; i++) await db.collection("notes").update("5000", { i });
  });
  expect((await sizesIn(tab, "log")).length).toBeLessThan(250);
  expect(Math.max(...(await takeWrites()))).toBeLessThan(150_000);
  for (let i = 0; i < 20; i++) {
    await rows(db, "FOR n IN notes LIMIT 500 UPDATE n WITH { text: REPEAT('y', 280) } IN notes");
    expect(sum(await sizesIn(tab, "log"))).toBeLessThan(530_000);
  }
  expect(sum(await sizesIn(tab, "pages"))).toBeLessThan(pageBytes * 1.05);
});

test("only waitForSync asks for strict durability", async ({ tab, startProbe }) => {
  const { worker, inside } = await startProbe(tab);
  const db = await openIn(tab, { collections: { notes: {}, synced: { waitForSync: true } }, worker });
  const durabilityOf = async (write: (db: Database) => Promise<unknown>) => {
    await inside.evaluate(() => probe.writes.splice(0));
    await db.evaluate(write);
    return inside.evaluate(() => probe.writes.map(({ durability }) => durability));
  };
  expect(await durabilityOf((db) => db.collection("notes").save({}))).toEqual(["relaxed"]);
  const strictWrites: ((db: Database) => Promise<unknown>)[] = [
    (db) => db.collection("notes").save({}, { waitForSync: true }),
    (db) => db.collection("synced").save({}),
    (db) => db.query("INSERT {} INTO notes OPTIONS { waitForSync: true }"),
    (db) => Promise.all([db.collection("notes").save({}), db.collection("synced").save({})]),
    (db) =>
      db.withTransaction("notes", (step) => step(() => db.collection("notes").save({})), {
        waitForSync: true,
      }),
    (db) => db.collection("notes").truncate({ waitForSync: true }),
    (db) => db.collection("synced").truncate(),
  ];
  for (const write of strictWrites) expect(await durabilityOf(write), write.toString()).toEqual(["strict"]);
});

for (const place of ["log", "pages"]) {
  test(`what is read after a reload is what was read before it (${place})`, async ({ tab }) => {
    const db = await openIn(tab, {
      collections: {
        notes: {},
        cache: { isVolatile: true, indexes: [{ type: "hash", fields: ["a"], unique: true }] },
        tickets: { keyOptions: { type: "autoincrement", offset: 10, increment: 5 } },
      },
    });
    const read = async (db: Database) => JSON.stringify(await db.collection("notes").document("a"));
    await db.evaluate((db) =>
      db.collection("notes").save({
        _key: "a",
        date: new Date(0),
        dropped: undefined,
        numbers: [NaN, -0, 0.1, 2 ** 53, -(2 ** 63), 1e308, 5e-324, undefined],
        strings: ["", "\0", "😀", "\ud800", "\ufeffa"],
        proxy: new Proxy({ z: 1, a: [{}, []], "": null }, {}),
        own: JSON.parse('{"__proto__":{"a":1},"constructor":2,"_id":3}'),
      }),
    );
    const before = await db.evaluate(read);
    expect(before).toContain('"date":"1970-01-01T00:00:00.000Z","numbers":[null,0,0.1,');
    expect(before).toContain('"own":{"__proto__":{"a":1},"constructor":2,"_id":3}');
    await rows(db, "INSERT { a: 'only in memory' } INTO cache");
    expect(await rows(db, "FOR i IN 1..2 INSERT {} INTO tickets RETURN NEW._key")).toEqual(["10", "15"]);
    await rows(db, "REMOVE '15' IN tickets");
    if (place === "pages") await db.evaluate((db) => db.createCollection("checkpoint"));
    const { records } = await tab.evaluate(readRaw, "app");
    expect(records.some(({ store }) => store === "log")).toBe(place === "log");
    expect(records.map(({ value }) => atob(String(value).padEnd(4, "A"))).join()).not.toContain(
      "only in memory",
    );

    await tab.reload();
    const again = await openIn(tab);
    expect(await again.evaluate(read)).toBe(before);
    expect(await rows(again, "INSERT {} INTO tickets RETURN NEW._key")).toEqual(["20"]);
    expect(await rows(again, "RETURN LENGTH(cache)")).toEqual([0]);
    expect(await failureOf(again, "FOR i IN 1..2 INSERT { a: 1 } INTO cache")).toMatchObject(failure(1210));
  });
}

test("a database of format 1 opens", async ({ tab }) => {
  await tab.evaluate(writeRaw, { ...RECORDS, name: "app" });
  const db = await openIn(tab, { version: 3 });
  for (const [name, documents] of Object.entries(DOCUMENTS)) {
    expect(await rows(db, documentsQuery(name))).toEqual([JSON.stringify(documents)]);
  }
});

test("a small collection answers while a large one loads, whose calls keep their order", async ({
  tab,
  startProbe,
}) => {
  const writer = await openIn(tab, { collections });
  await rows(writer, FILL);
  await close(writer);
  const { worker, inside } = await startProbe(tab);
  const db = await openIn(tab, { worker });
  const gate = await inside.evaluateHandle(() => {
    const gate = { open: () => {} };
    probe.pageGate = new Promise((resolve) => (gate.open = resolve));
    return gate;
  });
  const large = await db.evaluateHandle((db) => {
    const notes = db.collection("notes");
    const calls = { isAnswered: false, all: Promise.all([notes.save({}), notes.count()]) };
    void calls.all.then(() => (calls.isAnswered = true));
    return calls;
  });
  expect(await rows(db, "INSERT { _key: 'a' } INTO small RETURN NEW._key")).toEqual(["a"]);
  expect(await large.evaluate(({ isAnswered }) => isAnswered)).toBe(false);
  await gate.evaluate(({ open }) => open());
  expect(await large.evaluate(async ({ all }) => (await all)[1].count)).toBe(10_001);
});
