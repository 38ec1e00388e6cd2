import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Page } from "@playwright/test";
import type { Database } from "../../src/index.ts";
import type * as Sync from "../../src/sync/index.ts";
import { runPath } from "./support/build-package.ts";
import { expect, test as base } from "./support/fixtures.ts";
import { Profile } from "./support/profile.ts";

declare const app: { db: Database; link: Sync.SyncLink; freezeOnPull?: () => void };

const PASSWORD = "sésame";

const test = base.extend<{ serverUrl: string; otherProfile: Profile }>({
  serverUrl: async ({ site }, use) => {
    const flags = ["--port", "0", "--allow-origin", site.url, "--password", PASSWORD];
    const server = spawn(process.execPath, [runPath("dist", "cli.js"), "serve", ...flags], {
      stdio: ["ignore", "pipe", "inherit"],
    });
    const [greeting] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
    expect(String(greeting)).toContain("listening");
    await use(/http:\S+/.exec(String(greeting))[0]);
    server.kill();
  },
  otherProfile: async ({ site, launchOptions }, use) => {
    const profile = new Profile(site.url, launchOptions);
    await use(profile);
    await profile.dispose();
  },
});

/** Opens the database and starts a link. With `freezeOnPull`, the tab keeps its turn and does nothing. */
async function startApp(tab: Page, url: string) {
  await tab.evaluate(
    async ([url, password]) => {
      const entry = "/dist/sync.js";
      const { arangoRemote, sync } = (await import(entry)) as typeof Sync;
      const db = await window.zutano.open("app", { collections: { notes: {} } });
      const server = arangoRemote({ url, auth: { username: "root", password } });
      await server.prepare(["notes"]);
      const remote: Sync.Remote = {
        ...server,
        pull: (request) => (app.freezeOnPull ? new Promise(app.freezeOnPull) : server.pull(request)),
      };
      Object.assign(window, {
        app: { db, link: sync(db, { collections: ["notes"], remote, interval: 200 }) },
      });
      await app.link.flush();
    },
    [url, PASSWORD],
  );
  return tab;
}

const run = (tab: Page, query: string) =>
  tab.evaluate(async (text) => (await app.db.query(text)).all(), query);
const notesOf = (tab: Page) => run(tab, "FOR n IN notes SORT n.title RETURN UNSET(n, '_key', '_id', '_rev')");
const statusOf = (tab: Page) =>
  tab.evaluate(() => ({ ...app.link.status, error: app.link.status.error?.message }));

test("two profiles edit offline and converge", async ({ profile, otherProfile, serverUrl }) => {
  const ada = await startApp(await profile.openTab(), serverUrl);
  let bob = await startApp(await otherProfile.openTab(), serverUrl);
  await run(ada, "FOR _key IN ['list', 'old'] INSERT { _key, title: _key } INTO notes");
  await expect.poll(() => notesOf(bob)).toEqual([{ title: "list" }, { title: "old" }]);

  for (const tab of [ada, bob]) await tab.context().setOffline(true);
  await run(ada, "UPDATE 'list' WITH { fruit: 'avocado', shop: 'market' } IN notes");
  await run(ada, "INSERT { title: 'from Ada' } INTO notes");
  await run(bob, "UPDATE 'list' WITH { fruit: 'lime', count: 2 } IN notes");
  await run(bob, "INSERT { title: 'from Bob' } INTO notes");
  await run(bob, "REMOVE 'old' IN notes");
  await expect.poll(() => statusOf(ada)).toMatchObject({ state: "offline", pending: 2 });
  await expect.poll(() => statusOf(bob)).toMatchObject({ state: "offline", pending: 3 });

  await otherProfile.kill();
  await ada.context().setOffline(false);
  await expect.poll(() => statusOf(ada)).toMatchObject({ state: "idle", pending: 0 });
  bob = await startApp(await otherProfile.openTab(), serverUrl);

  const merged = { title: "list", fruit: "avocado", shop: "market", count: 2 };
  for (const tab of [ada, bob]) {
    await expect.poll(() => notesOf(tab)).toEqual([{ title: "from Ada" }, { title: "from Bob" }, merged]);
  }
  expect(await ada.evaluate(() => app.link.conflicts())).toEqual([]);
  expect(await bob.evaluate(() => app.link.conflicts())).toMatchObject([
    { key: "list", local: { fruit: "lime" } },
  ]);
});

test("tabs take turns, and one that is stuck loses its turn", async ({ openTab, serverUrl }) => {
  const stuck = await startApp(await openTab(), serverUrl);
  const other = await openTab();
  await other.clock.install();
  await startApp(other, serverUrl);
  await stuck.evaluate(() => new Promise<void>((frozen) => (app.freezeOnPull = () => frozen())));
  await expect
    .poll(() => stuck.evaluate(async () => (await navigator.locks.query()).pending.map(({ name }) => name)))
    .toContain("zutano-sync:app/notes");

  await run(stuck, "INSERT { title: 'from the stuck tab' } INTO notes");
  await expect.poll(() => statusOf(other)).toMatchObject({ pending: 1 });
  await expect
    .poll(() => other.clock.fastForward(10_000).then(() => statusOf(other)))
    .toMatchObject({ state: "idle", pending: 0 });
});
