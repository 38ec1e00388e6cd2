import "fake-indexeddb/auto";
import { expect, test } from "vitest";
import { open, type ArangoError } from "../../src/node.ts";
import { failure, openForTest, rows } from "../support/databases.ts";
import { withFlippedBit, writeRaw } from "../support/raw-storage.js";
import { DOCUMENTS, documentsQuery, RECORDS } from "./format-1/fixture.ts";

test("a database of format 1 opens whole", async () => {
  await writeRaw({ ...RECORDS, name: "whole" });
  await expect(open("whole", { version: 2 })).rejects.toMatchObject(failure(35, "version 3"));
  const db = await openForTest("whole", { version: 3, upgrade: () => expect.unreachable() });
  for (const [name, documents] of Object.entries(DOCUMENTS)) {
    expect(await rows(db, documentsQuery(name))).toEqual([JSON.stringify(documents)]);
  }

  const people = db.collection("people");
  expect(await people.indexes()).toMatchObject([
    { type: "primary" },
    { type: "hash", fields: ["name"], unique: true },
    { type: "skiplist", fields: ["born"], sparse: true },
    { type: "geo", fields: ["home"], geoJson: true },
    { type: "fulltext", fields: ["bio"] },
    { type: "ttl", fields: ["leaves"], expireAfter: 60 },
  ]);
  expect(await rows(db, "FOR p IN FULLTEXT(people, 'bio', 'analytical') RETURN p._id")).toEqual([
    "people/ada",
  ]);
  expect(await rows(db, "FOR p IN NEAR(people, 50, 11, 1) RETURN p.name")).toEqual(["Emmy"]);
  expect(await rows(db, "FOR p IN 1..2 OUTBOUND 'people/mary' GRAPH 'social' RETURN p.name")).toEqual([
    "Ada",
    "Emmy",
  ]);
  await expect(people.save({ name: "Ada" })).rejects.toMatchObject(failure(1210));
  await expect(people.save({})).rejects.toMatchObject(failure(1620, "people need a name"));
  expect(await db.collection("knows").properties()).toMatchObject({ type: 3 });
  expect(await db.collection("cache").properties()).toMatchObject({ isVolatile: true });
  expect(await db.collection("tickets").properties()).toMatchObject({ waitForSync: true });
  expect(await db.collection("tickets").save({})).toMatchObject({ _key: "25" });

  await db.createCollection("checkpoint");
  expect(await rows(await openForTest("whole"), documentsQuery("files"))).toEqual([
    JSON.stringify(DOCUMENTS.files),
  ]);
});

test.each(["missing", "flipped"])("no record that is %s is read as data", async (damage) => {
  const blamed = new Set<string>();
  for (const [i, record] of RECORDS.records.entries()) {
    const name = `${damage}${i}`;
    const records = RECORDS.records.toSpliced(
      i,
      1,
      ...(damage === "flipped" ? [withFlippedBit(record)] : []),
    );
    await writeRaw({ ...RECORDS, name, records });
    const db = await openForTest(name);
    const damaged: string[] = [];
    for (const [collection, documents] of Object.entries(DOCUMENTS)) {
      await rows(db, documentsQuery(collection)).then(
        (found) => expect(found).toEqual([JSON.stringify(documents)]),
        (error: ArangoError) => {
          expect(error).toMatchObject(failure(1102, `"${collection}"`));
          damaged.push(collection);
          blamed.add(collection);
        },
      );
    }
    // One log entry has writes to two collections.
    expect(damaged.length).toBeLessThanOrEqual(2);
    const { salvaged } = await openForTest(name, { salvage: true });
    const reported = salvaged.map(({ collection }) => collection).filter((found) => found in DOCUMENTS);
    expect(reported.sort()).toEqual(damaged.sort());
  }
  expect([...blamed].sort()).toEqual(["files", "knows", "people", "tickets"]);
});
