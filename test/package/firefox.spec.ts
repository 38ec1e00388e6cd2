// Playwright needs its own build of Firefox. Puppeteer drives a stock one, over WebDriver BiDi.
import { launch } from "puppeteer-core";
import { findFirefox } from "../../scripts/browsers.js";
import { runPath } from "../browser/support/build-package.ts";
import { expect, test } from "../browser/support/fixtures.ts";
import { checkMainJob } from "./main-job.ts";

test("the main job runs in Firefox", async ({ site }) => {
  const executablePath = findFirefox();
  expect(executablePath, "Install Firefox, or set FIREFOX_PATH").toBeDefined();
  await checkMainJob("firefox", site, async (url) => {
    const browser = await launch({
      browser: "firefox",
      executablePath,
      userDataDir: runPath("firefox-profile"),
    });
    try {
      const tab = await browser.newPage();
      await tab.goto(url);
      await tab.waitForSelector("output", { timeout: 0 });
      return await tab.$eval("output", (output) => output.textContent);
    } finally {
      await browser.close();
    }
  });
});
