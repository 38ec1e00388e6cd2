import type { Page } from "@playwright/test";
import { crc32 } from "../../src/values/crc32.ts";
import {
  readRaw,
  withFlippedBit,
  writeRaw,
  type RawDatabase,
  type RawRecord,
} from "../support/raw-storage.js";
import {
  causeOfClosing,
  close,
  counter,
  expect,
  failure,
  failureOf,
  failureToOpen,
  INCREMENT,
  openIn,
  rows,
  test,
} from "./support/databases.ts";

const NOTES = "FOR n IN notes RETURN n._key";
const keys = (count: number) => Array.from({ length: count }, (_, i) => `n${i}`);

/** `notes` has n0 to n9 in one page, n10 in a page of three records, and n11 and n12 in a log entry each. */
async function storeSample(tab: Page): Promise<RawDatabase> {
  const db = await openIn(tab, { name: "sample", collections: { notes: {}, counters: {} } });
  await rows(
    db,
    "FOR i IN 0..10 INSERT { _key: CONCAT('n', i), text: REPEAT('x', i < 10 ? 5500 : 130000) } INTO notes",
  );
  await db.evaluate((db) => db.createCollection("checkpoint"));
  for (const write of ["INSERT { _key: 'n11' } INTO notes", INCREMENT, "INSERT { _key: 'n12' } INTO notes"]) {
    await rows(db, write);
  }
  await close(db);
  return tab.evaluate(readRaw, "sample");
}

function partsIn({ records }: RawDatabase, store: string, part: number): RawRecord[] {
  return records.filter((record) => record.store === store && (record.key as unknown[])[1] === part);
}

function manifestCopy({ records }: RawDatabase, copy: number): RawRecord {
  return records.filter(({ key }) => (key as unknown[])[0] === "manifest")[copy];
}

function replacing(raw: RawDatabase, name: string, record: RawRecord, replacements: RawRecord[]) {
  return { ...raw, name, records: raw.records.flatMap((other) => (other === record ? replacements : other)) };
}

interface Kind {
  readonly find: (raw: RawDatabase) => RawRecord;
  /** Left out for a record that the database can do without. */
  readonly loses?: { readonly keys: readonly string[]; readonly report: string };
}

const KINDS: Record<string, Kind> = {
  "a page": {
    find: (raw) => partsIn(raw, "pages", 0).find(({ value }) => String(value).length > 50_000) as RawRecord,
    loses: { keys: keys(10), report: "with 10 documents" },
  },
  "a part of a split document": {
    find: (raw) => partsIn(raw, "pages", 2)[0],
    loses: { keys: ["n10"], report: "with 1 document" },
  },
  "a log body": { find: (raw) => partsIn(raw, "log", 1)[0], loses: { keys: ["n11"], report: "log entry" } },
  "the last log body": {
    find: (raw) => partsIn(raw, "log", 1)[2],
    loses: { keys: ["n12"], report: "log entry" },
  },
  "a log header": { find: (raw) => partsIn(raw, "log", 0)[2] },
  "the stamp": { find: ({ records }) => records.find(({ store }) => store === "stamp") as RawRecord },
  "a copy of the manifest": { find: (raw) => manifestCopy(raw, 0) },
};

for (const [kind, { find, loses }] of Object.entries(KINDS)) {
  test(`${kind} that is missing or has a flipped bit ${loses ? "is reported and salvaged" : "costs no data"}`, async ({
    tab,
  }) => {
    const raw = await storeSample(tab);
    const record = find(raw);
    for (const name of ["missing", "flipped", "missing, then a checkpoint", "flipped, then a checkpoint"]) {
      await test.step(name, async () => {
        await tab.evaluate(
          writeRaw,
          replacing(raw, name, record, name.includes("flipped") ? [withFlippedBit(record)] : []),
        );
        let db = await openIn(tab, { name });
        await rows(db, INCREMENT);
        if (name.includes("checkpoint")) {
          await db.evaluate((db) => db.createCollection("later").then(() => db.close()));
          db = await openIn(tab, { name });
        }
        expect(await counter(db)).toBe(2);
        if (!loses) return expect(await rows(db, NOTES)).toEqual(keys(13));

        for (const query of [NOTES, "INSERT {} INTO notes"]) {
          expect(await failureOf(db, query)).toMatchObject(failure(1102, 'collection "notes" is damaged'));
        }
        const intact = keys(13).filter((key) => !loses.keys.includes(key));
        const salvaging = await openIn(tab, { name, salvage: true });
        expect(await salvaging.evaluate((db) => db.salvaged)).toEqual([
          { collection: "notes", recovered: intact.length, lost: expect.stringContaining(loses.report) },
        ]);
        await rows(salvaging, "INSERT { _key: 'new' } INTO notes");
        expect(await rows(db, NOTES)).toEqual([...intact, "new"]);
      });
    }
  });
}

test("a stamp that goes missing under an open handle makes no write count twice", async ({ tab }) => {
  const db = await openIn(tab, { collections: { counters: {} } });
  await tab.evaluate(
    () =>
      new Promise((resolve) => {
        const request = indexedDB.open("zutano:app");
        request.onsuccess = () => {
          request.result.transaction("stamp", "readwrite").objectStore("stamp").clear().onsuccess = resolve;
          request.result.close();
        };
      }),
  );
  await rows(db, INCREMENT);
  expect([await counter(db), await counter(await openIn(tab))]).toEqual([1, 1]);
});

test("with both copies of the manifest gone, open says so and changes nothing", async ({ tab }) => {
  const raw = await storeSample(tab);
  const damaged = { ...raw, records: raw.records.filter(({ key }) => (key as unknown[])[0] !== "manifest") };
  await tab.evaluate(writeRaw, { ...damaged, name: "app" });
  expect(await failureToOpen(tab, { salvage: true })).toMatchObject(failure(1100, "both copies"));
  expect(await tab.evaluate(readRaw, "app")).toEqual(damaged);
});

test("a newer format is refused untouched", async ({ tab }) => {
  const raw = await storeSample(tab);
  const manifest = manifestCopy(raw, 0);
  const bytes = Buffer.from(manifest.value as string, "base64");
  bytes[4] = 2;
  bytes.writeUInt32LE(crc32(bytes.subarray(4)));
  for (const { name, ...newer } of [
    { ...raw, name: "newer database", version: 2 },
    replacing(raw, "newer record", manifest, [{ ...manifest, value: bytes.toString("base64") }]),
  ]) {
    await tab.evaluate(writeRaw, { ...newer, name });
    const options = { name, salvage: true, collections: { more: {} } };
    expect(await failureToOpen(tab, options)).toMatchObject(failure(35, "newer release"));
    expect(await tab.evaluate(readRaw, name)).toEqual(newer);
  }
});

test("an open handle makes way for a newer format", async ({ tab }) => {
  const db = await openIn(tab);
  await tab.evaluate(() => new Promise((resolve) => (indexedDB.open("zutano:app", 2).onsuccess = resolve)));
  expect(await causeOfClosing(db)).toMatchObject(failure(35, "newer release"));
});
