import type { Page } from "@playwright/test";
import type { ArangoError, Database } from "../../src/index.ts";
import { readRaw } from "../support/raw-storage.js";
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

const collections = { counters: {} };

async function storeVersionOne(tab: Page): Promise<void> {
  const db = await openIn(tab, { version: 1, collections });
  await rows(db, INCREMENT);
  await close(db);
}

/** Opens version 2, whose upgrade is slow and adds 100 to the counter. Returns the old version of each run. */
function upgradeIn(tab: Page): Promise<number[]> {
  return tab.evaluate(async () => {
    const runs: number[] = [];
    const upgrade = async (db: Database, oldVersion: number) => {
      runs.push(oldVersion);
      await db.query("FOR c IN counters UPDATE c WITH { n: c.n + 100 } IN counters");
      await new Promise((resolve) => setTimeout(resolve, 300));
      await db.createCollection("added");
    };
    await window.zutano.open("app", { version: 2, upgrade });
    return runs;
  });
}

test("an upgrade runs once, also when two tabs open together", async ({ tab, openTab }) => {
  await storeVersionOne(tab);
  expect((await Promise.all([tab, await openTab()].map(upgradeIn))).flat()).toEqual([1]);
  expect(await upgradeIn(tab)).toEqual([]);
  expect(await counter(await openIn(tab, { version: 2 }))).toBe(101);
});

test("without Web Locks, only one tab's upgrade is stored", async ({ tab, openTab }) => {
  await storeVersionOne(tab);
  const tabs = [tab, await openTab()];
  for (const each of tabs) await each.evaluate(() => Reflect.deleteProperty(Navigator.prototype, "locks"));
  await Promise.all(tabs.map(upgradeIn));
  expect(await counter(await openIn(tab, { version: 2 }))).toBe(101);
});

test("an upgrade that fails stores nothing, not even what it still had under way", async ({ tab }) => {
  await storeVersionOne(tab);
  const before = await tab.evaluate(readRaw, "app");
  const outcome = await tab.evaluate(async () => {
    let runs = 0;
    const upgrade = async (db: Database) => {
      runs++;
      const counters = db.collection("counters");
      await db.createCollection("added");
      const saveForever = async () => {
        for (;;) await counters.save({});
      };
      await Promise.all([counters.update("c", {}, { ifMatch: "outdated" }), saveForever()]);
    };
    const error = await window.zutano
      .open("app", { version: 2, upgrade })
      .catch((error: ArangoError) => error);
    return { runs, errorNum: (error as ArangoError).errorNum };
  });
  expect(outcome).toEqual({ runs: 1, errorNum: 1200 });
  expect(await tab.evaluate(readRaw, "app")).toEqual(before);
  expect(await upgradeIn(tab)).toEqual([1]);
});

test("an upgrade is stored with the calls that it did not await", async ({ tab }) => {
  await storeVersionOne(tab);
  await tab.evaluate(async (increment) => {
    const db = await window.zutano.open("app", { version: 2, upgrade: (db) => void db.query(increment) });
    await db.close({ force: true });
  }, INCREMENT);
  expect(await counter(await openIn(tab, { version: 2 }))).toBe(2);
});

test("an upgrade is unseen while it runs, and gone if its tab closes", async ({ tab, openTab }) => {
  await storeVersionOne(tab);
  const upgrading = await openTab();
  await upgrading.evaluate(
    (increment) =>
      new Promise((resolve) => {
        const upgrade = (db: Database) => db.query(increment).then(() => new Promise(() => resolve(null)));
        void window.zutano.open("app", { version: 2, upgrade });
      }),
    INCREMENT,
  );
  expect(await counter(await openIn(tab, { version: 1 }))).toBe(1);
  await upgrading.close();
  expect(await upgradeIn(tab)).toEqual([1]);
  expect(await counter(await openIn(tab))).toBe(101);
});

test("older code loses no write to an upgrade, and then gets a clear error", async ({ tab, openTab }) => {
  await storeVersionOne(tab);
  const old = await openIn(await openTab(), { version: 1 });
  const writing = old.evaluate(async (db, increment) => {
    for (let resolved = 0; ; resolved++) {
      const error = await db.query(increment).then(
        () => undefined,
        (error: ArangoError) => error.toJSON(),
      );
      if (error) return { resolved, error };
    }
  }, INCREMENT);
  await upgradeIn(tab);
  const { resolved, error } = await writing;
  const outdated = failure(35, "upgraded to version 2, but this code expects 1");
  expect(error).toMatchObject({ ...outdated, mayHaveBeenApplied: false });
  expect(await causeOfClosing(old)).toMatchObject(outdated);
  expect(await failureToOpen(tab, { version: 1 })).toMatchObject(outdated);
  expect(await counter(await openIn(tab, { version: 2 }))).toBe(101 + resolved);
});

test("a schema binds every tab, and outlasts a reload", async ({ tab, openTab }) => {
  const earlier = await openIn(await openTab(), { collections: { people: {} } });
  const schema = { rule: { required: ["name"] }, level: "strict", message: "people need a name" } as const;
  await openIn(tab, { collections: { people: { schema } } });
  await tab.reload();
  for (const db of [earlier, await openIn(tab)]) {
    expect(await failureOf(db, "INSERT {} INTO people")).toMatchObject(failure(1620, "people need a name"));
    expect(await failureOf(db, "INSERT { name: 'Ada' } INTO people")).toBeUndefined();
  }
});
