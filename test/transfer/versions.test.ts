import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test, vi } from "vitest";
import { open, type Database, type OpenOptions } from "../../src/node.ts";
import "fake-indexeddb/auto";
import { failure, openForTest, rows } from "../support/databases.ts";

const openApp = (options: OpenOptions = {}) => openForTest("shop", { storage: "memory", ...options });
const prices = (db: Database, name = "items") => rows(db, `FOR i IN ${name} RETURN i.price`);
const names = async (db: Database) => (await db.listCollections()).map(({ name }) => name).sort();

/** From version 2 on, prices are in cents. */
function versionTwo(options: OpenOptions = {}) {
  const upgrade = vi.fn(async (db: Database, oldVersion: number) => {
    if (oldVersion >= 2) return;
    for (const name of ["items", "offers"])
      await db.query(`FOR i IN ${name} UPDATE i WITH { price: i.price * 100 } IN ${name}`);
  });
  return { version: 2, collections: { items: {}, offers: {} }, upgrade, ...options };
}

async function dumpOf(version: number | undefined, fill?: (db: Database) => Promise<unknown>): Promise<Blob> {
  const db = await openApp({ version, collections: { items: {} } });
  await db.collection("items").save({ _key: "a", price: 20 });
  await fill?.(db);
  return db.dump();
}

async function withManifest(dump: Blob, text: string): Promise<Blob> {
  const files = unzipSync(new Uint8Array(await dump.arrayBuffer()));
  return new Blob([new Uint8Array(zipSync({ ...files, "dump.json": strToU8(text) }))]);
}

async function versionOf(db: Database): Promise<unknown> {
  const files = unzipSync(new Uint8Array(await (await db.dump()).arrayBuffer()));
  return JSON.parse(strFromU8(files["dump.json"] as Uint8Array)).zutano.appVersion;
}

/** An app of version 2 that does `migrate` to a dump of version 1. */
const migrating = (migrate: (db: Database) => unknown, collections = {}) =>
  openApp({ version: 2, collections, upgrade: (db, oldVersion) => oldVersion === 1 && migrate(db) });

describe("a dump of an older version", () => {
  test.each([1, undefined])(
    "is upgraded once, and the database's other data not again: %s",
    async (version) => {
      const app = versionTwo();
      const db = await openApp(app);
      await db.collection("offers").save({ price: 500 });
      const { notes, collections } = await db.restore(await dumpOf(version), { overwrite: true });
      expect([await prices(db), await prices(db, "offers")]).toEqual([[2000], [500]]);
      expect(app.upgrade.mock.calls.map(([, oldVersion]) => oldVersion)).toEqual([0, version ?? 0]);
      expect(notes).toEqual([`upgraded the dump from version ${version ?? 0} to 2`]);
      expect(collections).toEqual([{ name: "items", documents: 1, indexes: 0 }]);
      expect(await versionOf(db)).toBe(2);
    },
  );

  test("follows the collections and graphs that the upgrade creates, renames and drops", async () => {
    const dump = await dumpOf(1, async (db) => {
      await db.createCollection("obsolete");
      await db.createGraph("parts", [{ collection: "contains", from: "items", to: "items" }]);
    });
    const db = await migrating(async (db) => {
      await db.collection("items").rename("products");
      await db.collection("contains").rename("holds");
      await db.collection("obsolete").drop();
      await (await db.createCollection("settings")).save({ price: 1 });
      await db.createCollection("tags");
      await db.createCollection("unused");
    });
    await (await db.createCollection("tags")).save({ price: 7 });
    await (await db.createCollection("holds")).save({});
    expect((await db.restore(dump, { overwrite: true })).graphs).toEqual(["parts"]);
    expect(await names(db)).toEqual(["holds", "products", "settings", "tags", "unused"]);
    expect(await rows(db, "FOR p IN products RETURN p._id")).toEqual(["products/a"]);
    expect(await Promise.all(["holds", "settings", "tags"].map((name) => prices(db, name)))).toEqual([
      [],
      [1],
      [7],
    ]);
    expect((await db.graph("parts").get()).edgeDefinitions).toEqual([
      { collection: "holds", from: ["products"], to: ["products"] },
    ]);
  });

  test("gets the declared indexes and schema only after the upgrade has made it fit", async () => {
    const dump = await dumpOf(1, (db) => db.collection("items").save({ _key: "b", price: 20 }));
    const items = {
      schema: { rule: { required: ["slug"] } },
      indexes: [{ type: "persistent", fields: ["slug"], unique: true }],
    };
    const db = await migrating(
      async (db) => {
        await db.collection("items").update("a", { price: 30 });
        await db.withTransaction("items", (step) =>
          step(() => db.query("FOR i IN items UPDATE i WITH { slug: i._key } IN items")),
        );
      },
      { items },
    );
    await db.restore(dump);
    await expect(db.collection("items").save({ slug: "a" })).rejects.toMatchObject(failure(1210));
    await expect(db.collection("items").save({})).rejects.toMatchObject(failure(1620));
  });

  test("leaves nothing if the upgrade throws, and the caller gets that error", async () => {
    const thrown = new RangeError("no exchange rate");
    const db = await migrating(async (db) => {
      await db.collection("items").save({});
      throw thrown;
    });
    await expect(db.restore(await dumpOf(1))).rejects.toBe(thrown);
    expect(await names(db)).toEqual([]);
  });

  test("can be cancelled while the upgrade runs, whose handle then stops working", async () => {
    const controller = new AbortController();
    let scratch: Database | undefined;
    const db = await migrating((db) => {
      scratch = db;
      controller.abort();
      return new Promise(() => undefined);
    });
    await expect(db.restore(await dumpOf(1), { signal: controller.signal })).rejects.toMatchObject(
      failure(21),
    );
    await expect(scratch?.collection("items").save({})).rejects.toMatchObject(
      failure(30, "upgrade of a dump"),
    );
    expect(await names(db)).toEqual([]);
  });

  test("takes in the upgrade's unawaited calls, and comes before later calls and close", async () => {
    const db = await migrating((db) => {
      db.live("FOR i IN items RETURN i").subscribe(() => undefined);
      void db.collection("items").saveAll(Array.from({ length: 3000 }, () => ({})));
    });
    const dump = await dumpOf(1);
    const [, { count }] = await Promise.all([db.restore(dump), db.collection("items").count(), db.close()]);
    expect(count).toBe(3001);
  });

  test("is left to an upgrade that restores it", async () => {
    const [seed, app] = [await dumpOf(1), versionTwo()];
    const upgrade = async (db: Database) => app.upgrade((await db.restore(seed)) && db, 1);
    expect(await prices(await openApp({ ...app, upgrade }))).toEqual([2000]);
  });
});

test("a dump of the same version is not upgraded, and a newer one is refused", async () => {
  const db = await openApp(versionTwo());
  await expect(db.restore(await dumpOf(3))).rejects.toMatchObject(
    failure(35, "version 3, but this code expects 2"),
  );
  expect(await prices(db)).toEqual([]);
  expect((await db.restore(await dumpOf(2))).notes).toEqual([]);
  expect(await prices(db)).toEqual([20]);
});

describe("a dump without a version", () => {
  test("restores as it is, with a note, unless the option supplies one", async () => {
    const [db, dump] = [
      await openApp(versionTwo()),
      await withManifest(await dumpOf(1), '{"database":"shop"}'),
    ];
    expect((await db.restore(dump)).notes).toEqual([expect.stringContaining("has no version")]);
    expect(await prices(db)).toEqual([20]);
    await db.restore(dump, { overwrite: true, version: 1 });
    expect(await prices(db)).toEqual([2000]);
    await expect(db.restore(dump, { overwrite: true, version: 3 })).rejects.toMatchObject(failure(35));
    await expect(db.restore(dump, { version: 1.5 })).rejects.toMatchObject(failure(10, "version option"));
  });

  test("is the only kind that the option applies to, and a malformed version is refused", async () => {
    const [db, dump] = [await openApp(versionTwo()), await dumpOf(2)];
    await expect(db.restore(await withManifest(dump, '{"zutano":{"appVersion":"2"}}'))).rejects.toMatchObject(
      failure(10, "dump.json"),
    );
    expect((await db.restore(dump, { version: 1 })).notes).toEqual([expect.stringContaining("was not used")]);
    expect(await prices(db)).toEqual([20]);
  });
});

describe("a handle without a version", () => {
  test.each([
    [2, 20],
    [1, 2000],
  ])("gives an empty database the dump's: %i", async (version, price) => {
    const name = `empty-${version}`;
    const plain = await open(name);
    await plain.restore(await dumpOf(version));
    await plain.close();
    expect(await prices(await openForTest(name, versionTwo()))).toEqual([price]);
  });

  test("that lowers an empty database's version ends the app's handles, and the next upgrades", async () => {
    const app = await openForTest("lowered", versionTwo());
    await (await openForTest("lowered")).restore(await dumpOf(1));
    await expect(app.collection("items").save({ price: 1 })).rejects.toMatchObject(failure(35, "older dump"));
    expect(await prices(await openForTest("lowered", versionTwo()))).toEqual([2000]);
  });

  test("does not mix the data of two versions", async () => {
    await (await openForTest("mixed", versionTwo())).collection("offers").save({ price: 500 });
    const plain = await openForTest("mixed");
    for (const version of [undefined, 1, 3])
      await expect(plain.restore(await dumpOf(version), { overwrite: true })).rejects.toMatchObject(
        failure(35, "empty database"),
      );
    await plain.restore(await dumpOf(2));
    expect([await prices(plain), await versionOf(plain)]).toEqual([[20], 2]);
  });
});

describe("what open declared", () => {
  const unique = { type: "persistent", fields: ["price"], unique: true, name: "byPrice" } as const;

  test("holds after an overwrite, also against the dump's own indexes and properties", async () => {
    const source = await openApp({
      collections: {
        items: {
          isVolatile: true,
          indexes: [
            { ...unique, unique: false },
            { type: "ttl", fields: ["at"], expireAfter: 1 },
          ],
        },
      },
    });
    await source.collection("items").save({ price: 20, text: "ripe avocado" });
    const indexes = [
      unique,
      { type: "fulltext", fields: ["text"] },
      { type: "ttl", fields: ["at"], expireAfter: 99 },
    ] as const;
    const db = await openApp({ collections: { items: { indexes, keyOptions: { type: "uuid" } } } });
    const { notes, collections } = await db.restore(await source.dump(), { overwrite: true });
    const items = db.collection("items");
    await expect(items.save({ price: 20 })).rejects.toMatchObject(failure(1210));
    expect(await rows(db, 'FOR i IN FULLTEXT(items, "text", "avocado") RETURN i.price')).toEqual([20]);
    expect((await items.indexes()).slice(1)).toMatchObject(indexes);
    expect(await items.properties()).toMatchObject({ isVolatile: false, keyOptions: { type: "uuid" } });
    expect(collections).toEqual([{ name: "items", documents: 1, indexes: 3 }]);
    expect(notes.join("\n")).toMatch(/"price"\] gave way[^]*added the index of "items" on \["text"\]/);
  });

  test.each([
    [1210, { indexes: [unique] }],
    [1218, { type: "edge" }],
  ] as const)("fails the restore whole where the dump cannot meet it: %i", async (errorNum, items) => {
    const dump = await dumpOf(undefined, (db) => db.collection("items").save({ price: 20 }));
    const db = await openApp({ collections: { items } });
    await db.collection("items").save({ _from: "a/a", _to: "a/b", price: 5 });
    await expect(db.restore(dump, { overwrite: true })).rejects.toMatchObject(
      failure(errorNum, "as the app declares"),
    );
    expect(await prices(db)).toEqual([5]);
  });
});
