// Firefox's IndexedDB differs from Chromium's in when a failed request aborts its transaction.
import { launch } from "puppeteer-core";
import { findFirefox } from "../../scripts/browsers.js";
import { INCREMENT } from "./support/databases.ts";
import { expect, test } from "./support/fixtures.ts";

test("in Firefox, handles that race for log entries and checkpoints lose no write", async ({ site }) => {
  const browser = await launch({ browser: "firefox", executablePath: findFirefox(), timeout: 0 });
  try {
    const tab = await browser.newPage();
    await tab.goto(site.url, { timeout: 0 });
    const totals = await tab.evaluate(async (increment) => {
      const open = () => window.zutano.open("app", { collections: { counters: {} } });
      const race = async (writer: string) => {
        const db = await open();
        for (let i = 0; i < 40; i++) {
          await db.query(increment);
          if (i % 4 === 0) await db.createCollection(`${writer}${i}`);
        }
      };
      await Promise.all(["a", "b", "c"].map(race));
      const db = await open();
      return [(await db.collection("counters").document("c")).n, (await db.listCollections()).length];
    }, INCREMENT);
    expect(totals).toEqual([120, 31]);
  } finally {
    await browser.close();
  }
});
