import type { ArangoError } from "../../src/index.ts";
import { expect, failure, openIn, rows, test } from "./support/databases.ts";

test("imports a gzipped Windows-1252 file, and moves it by a dump", async ({ tab }) => {
  const result = await tab.evaluate(async () => {
    const bytes = Uint8Array.from("id;name;price\r\na;Zo\xeb \x80;1,5\r\n", (character) =>
      character.charCodeAt(0),
    );
    const gzip = await new Response(
      new Blob([bytes]).stream().pipeThrough(new CompressionStream("gzip")),
    ).blob();
    const db = await window.zutano.open("first");
    await db.importFile(gzip, { collection: "items", key: "id" });
    const second = await window.zutano.open("second");
    await second.restore(await db.dump());
    await second.close();
    const reopened = await window.zutano.open("second");
    const csv = await reopened.exportQuery("FOR i IN items RETURN KEEP(i, 'name', 'price')", {
      format: "csv",
    });
    const cut = await db
      .importFile(gzip.slice(0, -4), { collection: "cut" })
      .catch((error: Error) => error.message);
    return [await csv.text(), cut];
  });
  expect(result).toEqual(["name,price\r\nZoë €,1.5\r\n", "the compressed data is damaged or cut short"]);
});

test("answers queries during an import, and cancels it", async ({ tab }) => {
  const result = await tab.evaluate(async () => {
    const part = new Blob(["1,some text,2.5\n".repeat(60_000)]);
    const file = new Blob(["a,b,c\n", ...Array.from({ length: 50 }, () => part)]);
    const db = await window.zutano.open("big");
    const controller = new AbortController();
    const phases = new Set<string>();
    const outcome = await db
      .importFile(file, {
        collection: "rows",
        signal: controller.signal,
        onProgress({ phase }) {
          phases.add(phase);
          void db.query("RETURN 1").then(() => controller.abort());
        },
      })
      .catch((error: { errorNum: number }) => error.errorNum);
    return [outcome, [...phases], await db.listCollections()];
  });
  expect(result).toEqual([21, ["reading"], []]);
});

test("an older dump is upgraded once, with the app's functions, while another tab writes", async ({
  tab,
  openTab,
  startProbe,
}) => {
  const { worker } = await startProbe(tab);
  const other = await openIn(await openTab(), { collections: { log: {} } });
  const state = await other.evaluateHandle((db) => {
    const state = { isDone: false, writes: 0 };
    void (async () => {
      for (; !state.isDone; state.writes++) await db.collection("log").save({});
    })();
    return state;
  });
  const versions = await tab.evaluate(async (worker) => {
    const old = await window.zutano.open("old", { version: 1, collections: { items: {} } });
    await old.query("FOR i IN 1..20000 INSERT { price: 20 } INTO items");
    const versions: number[] = [];
    const db = await window.zutano.open("app", {
      worker,
      version: 2,
      collections: { items: {} },
      async upgrade(db, oldVersion) {
        versions.push(oldVersion);
        await db.query("FOR i IN items FILTER PROBE::RUN() UPDATE i WITH { price: i.price * 100 } IN items");
      },
    });
    versions.length = 0;
    await db.restore(await old.dump());
    await db.close();
    return versions;
  }, worker);
  expect(await state.evaluate((state) => ((state.isDone = true), state.writes))).toBeGreaterThan(0);
  expect(versions).toEqual([1]);
  const query = "FOR i IN items COLLECT price = i.price WITH COUNT INTO n RETURN [price, n]";
  expect(await rows(await openIn(tab, { version: 2 }), query)).toEqual([[2000, 20000]]);
});

test("a signal stops a query, an export and a dump in a worker, and the handle goes on", async ({ tab }) => {
  const db = await openIn(tab, { collections: { notes: {} } });
  await rows(db, "FOR i IN 1..200000 INSERT { text: SHA1(i) } INTO notes");
  const outcomes = await db.evaluate(async (db) => {
    const endless = "FOR a IN notes FOR b IN notes FILTER RAND() > 2 REMOVE a IN notes";
    const outcomes = [];
    for (const call of [
      (signal: AbortSignal) => db.query(endless, {}, { signal }),
      (signal: AbortSignal) => db.exportCollection("notes", { format: "csv", signal }),
      (signal: AbortSignal) => db.dump({ signal }),
    ]) {
      const controller = new AbortController();
      const outcome = call(controller.signal).catch((error: ArangoError) => error.toJSON());
      await db.query("RETURN 1");
      controller.abort();
      outcomes.push(await outcome);
    }
    return outcomes;
  });
  expect(outcomes).toMatchObject(Array(3).fill(failure(1500, "cancelled")));
  expect(await rows(db, "RETURN LENGTH(notes)")).toEqual([200000]);
});
