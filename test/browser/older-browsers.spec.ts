// What the oldest supported browsers lack, taken away from a current one.
import { expect, failure, openIn, test } from "./support/databases.ts";

for (const missing of [["estimate"], ["estimate", "persisted", "persist"]]) {
  test(`storage() and persist do without ${missing.join(", ")}`, async ({ tab }) => {
    await tab.evaluate((names) => {
      for (const name of names) Reflect.deleteProperty(StorageManager.prototype, name);
    }, missing);
    const db = await openIn(tab, { persist: true });
    expect(await db.evaluate((db) => db.storage())).toStrictEqual({
      usage: undefined,
      quota: undefined,
      persisted: false,
    });
  });
}

test("listDatabases says what is missing without indexedDB.databases", async ({ tab }) => {
  const error = await tab.evaluate(() => {
    Reflect.deleteProperty(IDBFactory.prototype, "databases");
    return window.zutano.listDatabases().catch((error) => error.toJSON());
  });
  expect(error).toMatchObject(failure(9, "indexedDB.databases()"));
});
