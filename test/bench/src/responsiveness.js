// Drives the steps of sharing.js.
import { join } from "node:path";
import { withBrowser } from "./host.js";

const IDLE_TABS = 9;
const INSERTS = 500;

/** The time of inserts awaited one by one, in turns alone and beside idle tabs. */
export async function measureTabs({ maxRuns, setupMs, url, scratch }) {
  const inserts = (profile, idleTabs) =>
    withBrowser(join(scratch, profile), url, async (call, browser) => {
      await call("sharing", ["open"], setupMs);
      for (let i = 0; i < idleTabs; i++) {
        const tab = await browser.contexts()[0].newPage();
        await tab.goto(url);
        await tab.evaluate(() => window.bench.sharing(["open"]));
      }
      // The first of them lets the new tabs finish starting.
      await call("sharing", ["inserts", INSERTS], setupMs);
      return call("sharing", ["inserts", 2 * INSERTS], setupMs);
    });
  const times = { alone: [], beside: [] };
  for (let run = 0; run < maxRuns; run++) {
    times.alone.push(await inserts(`alone${run}`, 0));
    times.beside.push(await inserts(`beside${run}`, IDLE_TABS));
  }
  return times;
}

export function measureLongReads({ n, maxRuns, setupMs, url, scratch }) {
  return withBrowser(join(scratch, "reads"), url, async (call) => {
    await call("sharing", ["open", n], setupMs);
    const scans = await call("sharing", ["scans", maxRuns], setupMs);
    return { scans, beside: await call("sharing", ["besideLongReads"], setupMs) };
  });
}
