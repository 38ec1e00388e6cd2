// Playwright keeps every tab visible, so that none can freeze, and turns the back/forward cache off.
import { launch, type Browser, type JSHandle, type Page } from "puppeteer-core";
import type { Database } from "../../src/index.ts";
import { failure, INCREMENT } from "./support/databases.ts";
import { expect, test as base } from "./support/fixtures.ts";

interface Tab {
  readonly page: Page;
  readonly db: JSHandle<Database>;
  readonly setState: (state: "frozen" | "active") => Promise<unknown>;
}

/** `newTab` opens the database in a new tab, through a probe worker that lacks the features named. */
const test = base.extend<{ newTab: (without?: string) => Promise<Tab> }, { stockBrowser: Browser }>({
  stockBrowser: [
    async ({ launchOptions: { executablePath, args = [] } }, use) => {
      const browser = await launch({ executablePath, args: [...args, "--no-sandbox"] });
      await use(browser);
      await browser.close();
    },
    { scope: "worker" },
  ],
  newTab: async ({ stockBrowser, site }, use) => {
    const workerUrl = await site.bundle("test/browser/support/probe-worker.ts");
    const pages: Page[] = [];
    await use(async (without = "") => {
      const page = await stockBrowser.newPage();
      pages.push(page);
      await page.goto(site.url);
      const db = await page.evaluateHandle(
        (url, name) => {
          const worker = new Worker(url, { type: "module", name });
          return window.zutano.open("app", { collections: { counters: {} }, worker });
        },
        workerUrl,
        without,
      );
      const devTools = await page.createCDPSession();
      return { page, db, setState: (state) => devTools.send("Page.setWebLifecycleState", { state }) };
    });
    for (const page of pages) await page.close();
  },
});

function counter({ db }: Tab): Promise<number> {
  return db.evaluate(async (db) => (await db.collection("counters").document("c")).n as number);
}

/** Increments the counter, and fails unless that takes less than 3 s. */
async function incrementPromptly({ db }: Tab): Promise<void> {
  const outcome = await db.evaluate((db, query) => {
    const timeout = new Promise((resolve) => setTimeout(resolve, 3000, "blocked"));
    return Promise.race([db.query(query).then(() => "stored"), timeout]);
  }, INCREMENT);
  expect(outcome).toBe("stored");
}

for (const without of ["", "locks"]) {
  test(`a tab frozen mid-write blocks nobody and commits nothing stale${without && ", without Web Locks"}`, async ({
    newTab,
  }) => {
    const [sleeper, awake] = [await newTab(without), await newTab(without)];
    const writer = await sleeper.db.evaluateHandle((db, query) => {
      const state = { count: 0, freezes: 0, isStopped: false };
      document.addEventListener("freeze", () => state.freezes++);
      const ended = (async () => {
        for (; !state.isStopped; state.count++) await db.query(query);
      })();
      return { state, ended };
    }, INCREMENT);
    const state = () => writer.evaluate(({ state }) => state);

    const rounds = 10;
    for (let round = 1; round <= rounds; round++) {
      const { count } = await state();
      await expect.poll(async () => (await state()).count, { intervals: [50] }).toBeGreaterThan(count + 2);
      await sleeper.setState("frozen");
      await expect.poll(state).toMatchObject({ freezes: round });
      await incrementPromptly(awake);
      if (round % 2 === 0)
        await awake.db.evaluate((db, name) => db.createCollection(name), `checkpoint${round}`);
      await incrementPromptly(awake);
      await sleeper.setState("active");
    }
    await writer.evaluate(({ state, ended }) => {
      state.isStopped = true;
      return ended;
    });
    const total = (await state()).count + 2 * rounds;
    expect([await counter(sleeper), await counter(awake)]).toEqual([total, total]);
  });
}

test("a frozen tab does not hold up deleteDatabase, and is told when it thaws", async ({ newTab }) => {
  const [sleeper, awake] = [await newTab(), await newTab()];
  await sleeper.setState("frozen");
  await awake.page.evaluate(() => window.zutano.deleteDatabase("app"));
  await sleeper.setState("active");
  expect(await sleeper.db.evaluate(async (db) => (await db.closed)?.toJSON())).toMatchObject(
    failure(1228, "deleted"),
  );
});

test("a worker that stops without warning blocks others only until it has asked to commit", async ({
  newTab,
}) => {
  const [stopping, awake] = [await newTab(), await newTab()];
  const [worker] = stopping.page.workers();
  await worker.client.send("Debugger.enable");
  const pauseIn = async (atCommit: "pause before" | "pause after", length: number) => {
    await worker.evaluate((atCommit) => void (probe.atCommit = atCommit), atCommit);
    const paused = new Promise((resolve) => worker.client.once("Debugger.paused", resolve));
    const query = `${INCREMENT} INSERT { text: REPEAT('x', ${length}) } INTO padding`;
    const writing = stopping.db.evaluate((db, query) => db.query(query).then(() => null), query);
    await paused;
    return () => Promise.all([worker.client.send("Debugger.resume"), writing]);
  };

  await stopping.db.evaluate((db) => db.createCollection("padding"));
  // A small log entry, one in several records, and a checkpoint.
  for (const length of [1, 200_000, 700_000]) {
    const resume = await pauseIn("pause after", length);
    await incrementPromptly(awake);
    await resume();
  }
  const resume = await pauseIn("pause before", 1);
  await Promise.all([incrementPromptly(awake), resume()]);
  expect([await counter(stopping), await counter(awake)]).toEqual([8, 8]);
});

for (const without of ["", "BroadcastChannel"]) {
  test(`a page that comes back through the back button shows current data${without && ", unannounced"}`, async ({
    newTab,
    site,
  }) => {
    const [writer, { page }] = [await newTab(without), await newTab()];
    const show = async () => {
      if (location.search) return;
      addEventListener("pageshow", ({ persisted }) => (document.body.dataset.restored = String(persisted)));
      const db = await window.zutano.open("app");
      db.live("FOR c IN counters RETURN c.n").subscribe(([n]) => (document.title = `count ${String(n)}`));
    };
    await incrementPromptly(writer);
    await page.evaluateOnNewDocument(`addEventListener("load", ${show.toString()})`);
    await page.reload();
    await expect.poll(() => page.title()).toBe("count 1");

    await page.goto(`${site.url}/?away`);
    await incrementPromptly(writer);
    await page.goBack();
    await expect.poll(() => page.title()).toBe("count 2");
    // Chromium drops a cached page that is sent a message, and loads it anew.
    if (without) expect(await page.evaluate(() => document.body.dataset.restored)).toBe("true");
  });
}
