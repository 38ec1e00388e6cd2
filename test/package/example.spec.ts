// The README's first example, and work on real data, with the project's Vite and with no bundler. No tool has any
// configuration. test/tools has the other bundlers.
import { join } from "node:path";
import { expect, STRICT_CSP, test } from "../browser/support/fixtures.ts";
import { StaticServer } from "../browser/support/static-server.ts";
import { appFolder, run, SOURCES, VITE, viteBuild, withViteServer } from "./apps.ts";
import { checkExample, exampleApp, expectedLog } from "./example.ts";

for (const source of SOURCES) {
  test.describe(`installed from ${source}`, () => {
    const installed = (): string => join(appFolder(source), "node_modules", "zutano");
    const importing = (address: string) => ({ head: `import * as zutano from "${address}/dist/index.js";` });

    test("runs in Vite's dev server", async ({ page }) => {
      await withViteServer(VITE, await exampleApp(source, "."), (url) => checkExample(page, url));
    });

    test.describe(`under ${STRICT_CSP}`, () => {
      test.use({ csp: STRICT_CSP });

      test("runs in a Vite build", async ({ page, site }) => {
        site.mount("/app/", await viteBuild(await exampleApp(source, "vite-build")));
        await checkExample(page, `${site.url}/app/`);
      });

      test("runs in a plain module script", async ({ page, site }) => {
        site
          .mount("/library/", installed())
          .mount("/app/", await exampleApp(source, "plain", importing("/library")));
        await checkExample(page, `${site.url}/app/`);
      });
    });

    test("runs in a plain module script from another origin", async ({ page, site }) => {
      const other = await new StaticServer().mount("/", installed()).listen();
      other.headers["Access-Control-Allow-Origin"] = "*";
      site.headers["Content-Security-Policy"] =
        `script-src 'self' ${other.url}; worker-src blob: ${other.url}`;
      try {
        site.mount("/app/", await exampleApp(source, "other-origin", importing(other.url)));
        await checkExample(page, `${site.url}/app/`);
      } finally {
        other.close();
      }
    });

    test("runs in Node, in memory", async () => {
      const folder = await exampleApp(source, "node", { options: '{ storage: "memory" }' });
      expect(JSON.parse(await run(folder, "node", "main.js"))).toEqual(expectedLog());
    });
  });
}
