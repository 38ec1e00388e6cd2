import type { Page } from "@playwright/test";
import type { Database as Driver } from "arangojs";
import type { Database } from "../../src/index.ts";
import { expect, STRICT_CSP, test } from "./support/fixtures.ts";

declare global {
  interface Window {
    driver: Driver;
    local: Database;
  }
}

test.use({ csp: STRICT_CSP });

function connect(tab: Page, driver: string, serviceWorker: string): Promise<void> {
  return tab.evaluate(
    async (urls) => {
      await import(urls.driver);
      const controlled = new Promise((resolve) => (navigator.serviceWorker.oncontrollerchange = resolve));
      await navigator.serviceWorker.register(urls.serviceWorker, { type: "module" });
      if (!navigator.serviceWorker.controller) await controlled;
    },
    { driver, serviceWorker },
  );
}

test("arangojs works offline against a service worker, on the data of open()", async ({
  site,
  tab,
  openTab,
  context,
}) => {
  const other = await openTab();
  await other.evaluate(async () => {
    window.local = await window.zutano.open("notes", { collections: { notes: {} } });
    await window.local.collection("notes").save({ _key: "page", n: 0 });
  });
  const driver = await site.bundle("test/http/offline-app/driver.js");
  await connect(tab, driver, await site.bundle("test/http/offline-app/service-worker.js"));
  site.close();
  await context.setOffline(true);
  const readKeys = () =>
    tab.evaluate(async () =>
      (await window.driver.query("FOR n IN notes SORT n._key RETURN n._key", {}, { batchSize: 1 })).all(),
    );

  await test.step("each sees what the other wrote", async () => {
    const errorNum = await tab.evaluate(async () => {
      const notes = window.driver.collection("notes");
      await window.driver.withTransaction(notes, (step) => step(() => notes.save({ _key: "50%:driver" })));
      await notes.import([{ _key: "imported" }]);
      return notes.save({ _key: "page" }).catch((error) => error.errorNum);
    });
    expect(errorNum).toBe(1210);
    expect(await other.evaluate(() => window.local.collection("notes").remove("imported"))).toMatchObject({
      _key: "imported",
    });
    expect(await readKeys()).toEqual(["50%:driver", "page"]);
  });

  await test.step("a form cannot write", async () => {
    await tab.evaluate(() => {
      document.body.innerHTML = `<iframe name="answer"></iframe>
        <form method="post" enctype="text/plain" target="answer" action="/arango/_db/notes/_api/document/notes">
          <input name='{"_key":"form","rest":"' value='"}'>
        </form>`;
      document.forms[0]!.submit();
    });
    await expect(tab.frameLocator("iframe").locator("body")).toContainText("forms cannot use this API");
    expect(await readKeys()).toEqual(["50%:driver", "page"]);
  });

  await test.step("no update is lost when both write at once", async () => {
    const increment = async (face: "driver" | "local") => {
      const text = 'FOR n IN notes FILTER n._key == "page" UPDATE n WITH { n: n.n + 1 } IN notes';
      for (let i = 0; i < 20; i++) await (window[face] as Database).query(text);
    };
    await Promise.all([
      tab.evaluate(increment, "driver" as const),
      other.evaluate(increment, "local" as const),
    ]);
    expect(await tab.evaluate(() => window.driver.collection("notes").document("page"))).toMatchObject({
      n: 40,
    });
  });

  await test.step("a stopped service worker loses its open transactions, and nothing else", async () => {
    const id = await tab.evaluate(async () => {
      const transaction = await window.driver.beginTransaction("notes");
      await transaction.step(() => window.driver.collection("notes").save({ _key: "uncommitted" }));
      return transaction.id;
    });
    const devtools = await context.newCDPSession(tab);
    await devtools.send("ServiceWorker.enable");
    await devtools.send("ServiceWorker.stopAllWorkers");
    const commit = (id: string) =>
      window.driver
        .transaction(id)
        .commit()
        .catch((error) => error.errorNum);
    expect(await tab.evaluate(commit, id)).toBe(1655);
    expect(await readKeys()).toEqual(["50%:driver", "page"]);
  });

  await test.step("a database that a page deletes is gone, and can be created again", async () => {
    await other.evaluate(() => window.zutano.deleteDatabase("notes"));
    const states = await tab.evaluate(async () => {
      const existed = await window.driver.exists();
      await window.driver.database("_system").createDatabase("notes");
      return [existed, await window.driver.listCollections()];
    });
    expect(states).toEqual([false, []]);
  });
});
