/**
 * Fixtures for browser tests. Run one file with `npx playwright test test/browser/NAME.spec.ts`.
 * Each run bundles the current source for itself, and each test has its own origin and storage.
 *
 *     import { expect, test } from "./support/fixtures.ts";
 *
 *     test("keeps a write", async ({ profile }) => {
 *       const tab = await profile.openTab(); // a blank page with the package on `window.zutano`
 *       await tab.evaluate(async () => {
 *         const db = await window.zutano.open("app", { collections: { notes: {} } });
 *         await db.collection("notes").save({ _key: "a" });
 *       });
 *       await profile.kill(); // SIGKILL; or `profile.restart()` for an orderly one
 *       const again = await profile.openTab(); // call it more often for more tabs
 *     });
 *
 * - `tab`: the blank page in a shared browser, with storage in memory. Quicker, where nothing restarts.
 * - `openTab(url?)`: another tab that shares its storage with `tab` and Playwright's `page`.
 * - `profile`: a browser of its own with storage on disk; `profile.context()` for CDP and routing.
 * - `site`: the server. `site.bundle(file)` gives the address of a module that imports `zutano/...`
 *   (an app's worker, a service worker, page code), `site.console()` that of the built console, and
 *   `site.mount(prefix, folder)` serves more files. The package is at /dist/index.js, /dist/sync.js etc.
 * - `test.use({ csp: STRICT_CSP })` sends that Content-Security-Policy with every file.
 */
import { test as base, type Page } from "@playwright/test";
import type * as Zutano from "../../../src/index.ts";
import { Profile } from "./profile.ts";
import { Site } from "./site.ts";

export { expect } from "@playwright/test";

declare global {
  interface Window {
    zutano: typeof Zutano;
  }
}

export const STRICT_CSP = "script-src 'self'; worker-src 'self'";

interface Fixtures {
  csp: string | undefined;
  site: Site;
  profile: Profile;
  openTab: (url?: string) => Promise<Page>;
  tab: Page;
}

export const test = base.extend<Fixtures>({
  csp: [undefined, { option: true }],
  site: async ({ csp }, use) => {
    const site = await new Site().listen();
    if (csp) site.headers["Content-Security-Policy"] = csp;
    await use(site);
    site.close();
  },
  profile: async ({ site, launchOptions }, use) => {
    const profile = new Profile(site.url, launchOptions);
    await use(profile);
    await profile.dispose();
  },
  openTab: async ({ site, context }, use) => {
    await use(async (url = site.url) => {
      const tab = await context.newPage();
      await tab.goto(url);
      return tab;
    });
  },
  tab: async ({ openTab }, use) => use(await openTab()),
});
