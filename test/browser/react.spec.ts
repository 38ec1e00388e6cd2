import type { Page } from "@playwright/test";
import type * as App from "../react/page.ts";
import { expect, test } from "./support/fixtures.ts";
import type { Site } from "./support/site.ts";

declare const app: typeof App;

/** Bundles React's development build, since StrictMode does nothing in the other. */
async function load(tab: Page, site: Site): Promise<void> {
  const { NODE_ENV = "production" } = process.env;
  process.env.NODE_ENV = "development";
  const address = await site.bundle("test/react/page.ts").finally(() => (process.env.NODE_ENV = NODE_ENV));
  await tab.evaluate(`import(${JSON.stringify(address)}).then((app) => void (window.app = app))`);
}

test("useLiveQuery follows data, queries and errors under StrictMode", async ({ site, tab, openTab }) => {
  await load(tab, site);
  const main = tab.locator("main");
  const show = (tag: unknown): Promise<void> =>
    tab.evaluate((tag) => app.show({ db: app.opening, tag }), tag);

  await tab.evaluate(() => app.show({ db: undefined, tag: "a" }));
  expect(await tab.evaluate(() => app.log.effects)).toBe(2);
  await show("a");
  await expect(main).toHaveText("a:");

  const other = await openTab();
  await other.evaluate(async () => {
    const db = await window.zutano.open("react");
    await db.collection("notes").saveAll([
      { _key: "first", tag: "a" },
      { _key: "second", tag: "b" },
    ]);
  });
  await expect(main).toHaveText("a: first");
  await show("a");
  expect(await tab.evaluate(() => app.log.subscribed)).toBe(1);

  await tab.evaluate(() => ["b", "a"].forEach((tag) => app.show({ db: app.opening, tag })));
  await expect(main).toHaveText("a: first");
  for (const [tag, text] of [
    ["b", "second"],
    ["fail", "1569"],
    [1n, "17"],
  ]) {
    await show(tag);
    await expect(main).toHaveText(`${tag}: ${text}`);
  }
  await tab.evaluate(() => app.show({ db: Promise.reject(new Error("no storage")), tag: "a" }));
  await expect(main).toHaveText("a: 4");

  expect((await tab.evaluate(() => app.log.renders)).join(" | ")).toBe(
    "a: loading | a:  | a: first | b: loading | a: loading | a: first | b: loading | b: second | " +
      "fail: loading | fail: 1569 | 1: loading | 1: 17 | a: loading | a: 4",
  );
  expect(await tab.evaluate(() => app.log.active)).toBe(0);
});

test("useLiveQuery holds one subscription from mounting to unmounting", async ({ site, tab }) => {
  await load(tab, site);
  await tab.evaluate(async () => app.show({ db: await app.opening, tag: "a" }));
  await expect(tab.locator("main")).toHaveText("a:");
  expect(await tab.evaluate(() => app.log)).toMatchObject({ effects: 2, subscribed: 1, active: 1 });
  await tab.evaluate(() => app.unmount());
  expect(await tab.evaluate(() => app.log.active)).toBe(0);
});
