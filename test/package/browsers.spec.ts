// One set of scenarios for every browser, in a new Vite app that has the tarball installed.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/project.js";
import { test as base, expect } from "../browser/support/fixtures.ts";
import { expectedAirports } from "./airports.ts";
import { appFolder, pageWith, viteBuild, writeFiles } from "./apps.ts";
import { BROWSERS, type Browser } from "./browsers.ts";
import { makeOrders, makeShops } from "./scenario-app/orders.js";

const ORDER_COUNT = 135_000;
const KILLS = 2;

/**
 * Starts the browser, always on the same profile, and gives the result of a function of scenario-app/scenarios.js.
 * With `killAt` it kills the browser once the scenario has reported that much progress, and gives the most it heard.
 */
type Visit = (scenario: string, argument?: number, killAt?: number) => Promise<unknown>;

const test = base.extend<{ tried: Browser | undefined; visit: Visit }, { app: string }>({
  tried: [undefined, { option: true }],
  app: [
    // oxlint-disable-next-line no-empty-pattern -- Playwright reads what a fixture needs from this pattern
    async ({}, use, { workerIndex }) => {
      const folder = join(appFolder("tarball"), `scenarios-${workerIndex}`);
      cpSync(join(import.meta.dirname, "scenario-app"), folder, { recursive: true });
      await use(await viteBuild(writeFiles(folder, { "index.html": pageWith("./main.js") })));
    },
    { scope: "worker" },
  ],
  visit: async ({ tried, app, site, profile }, use) => {
    site.mount("/app/", app).mount("/public/", join(root, "public"));
    let running: Awaited<ReturnType<Browser["start"]>> | undefined;
    await use(async (scenario, argument = 0, killAt) => {
      let reached = 0;
      const reported = new Promise<{ result?: unknown; error?: string }>((resolve) => {
        site.onPost = (body) => {
          const { progress, ...outcome } = JSON.parse(body);
          reached = Math.max(reached, progress ?? 0);
          if (progress === undefined || progress >= (killAt ?? Infinity)) resolve(outcome);
        };
      });
      running = await tried!.start(`${site.url}/app/?scenario=${scenario}&argument=${argument}`, profile);
      const { result, error } = await reported;
      await (killAt ? running.kill() : running.quit());
      running = undefined;
      if (error) throw new Error(error);
      return killAt ? reached : result;
    });
    await running?.kill();
  },
});

function expectedOrders() {
  const orders = makeOrders(ORDER_COUNT);
  const regions = new Map(makeShops().map((shop) => [shop._key, shop.region]));
  const byRegion = [...new Set(regions.values())].sort().map((region) => {
    const paid = orders.filter((order) => order.paid && regions.get(order.shop) === region);
    return { region, orders: paid.length, cents: paid.reduce((sum, order) => sum + order.cents, 0) };
  });
  return { count: ORDER_COUNT, byRegion, last: orders.at(-1), databases: ["orders"] };
}

for (const [name, tried] of Object.entries(BROWSERS)) {
  if (!tried.program) {
    test(`${name} is missing: ${tried.howToGet}`, () => {
      test.skip(!process.env.REQUIRE_BROWSERS);
      expect(tried.program).toBeDefined();
    });
    continue;
  }

  test.describe(`in ${name}`, () => {
    test.use({ tried });
    test.describe.configure({ timeout: 300_000 });

    test("an app stores and queries 135,000 documents, and has them after a restart", async ({ visit }) => {
      const expected = expectedOrders();
      expect(await visit("mainJob", ORDER_COUNT)).toEqual(expected);
      expect(await visit("mainJob")).toEqual(expected);
    });

    test("each kind of worker guards against torn writes, and commits early, in Chromium alone", async ({
      visit,
      site,
    }) => {
      await site.bundle("test/package/write-watcher.js");
      const seen = { status: 202, isAnnounced: name === "Chromium", isCommittedEarly: name === "Chromium" };
      expect(await visit("watchWrites")).toEqual({ dedicated: seen, shared: seen, service: seen });
    });

    // test/browser has all of the rest, and more, for Chromium.
    if (name === "Chromium") return;

    test("handles that race for log entries and checkpoints lose no write", async ({ visit }) => {
      expect(await visit("race", 40)).toEqual({ counted: 120, collections: 31 });
    });

    test("a live query follows another handle's writes", async ({ visit }) => {
      expect(await visit("live")).toEqual([[], ["one", "two"], ["three", "two"], ["three"]]);
    });

    test("files are imported, dumped, restored and exported", async ({ visit }) => {
      expect(await visit("files")).toEqual(expectedAirports());
    });

    test("a killed browser keeps every resolved write, and no part of another", async ({ visit }) => {
      for (let kill = 0, stored = 0; kill < KILLS; kill++) {
        const resolved = (await visit("writeForever", stored + 1, stored + 25 + kill)) as number;
        const found = (await visit("readSteps")) as { ledger: number[] };
        stored = found.ledger.length;
        expect(stored).toBeGreaterThanOrEqual(resolved);
        const steps = Array.from({ length: stored }, (_, i) => i + 1);
        expect(found).toEqual({
          ledger: steps,
          items: steps.slice(-10).map((step) => [step, (step % 7) * 30_000]),
        });
      }
    });
  });
}
