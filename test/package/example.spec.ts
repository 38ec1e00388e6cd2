// The README's first example, in every way that an app may load the package. No tool has any configuration.
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { expect, STRICT_CSP, test } from "../browser/support/fixtures.ts";
import { StaticServer } from "../browser/support/static-server.ts";
import { appFolder, pageWith, run, SOURCES, tool, viteBuild, withViteServer, writeFiles } from "./apps.ts";
import { exampleScript } from "./example.ts";

/** What the example logs. */
const EXPECTED = [["buy avocados"]];

async function checkExample(page: Page, url: string): Promise<void> {
  const printed = new Promise<string>((resolve, reject) => {
    page.on("pageerror", reject);
    page.on("console", (message) => {
      if (message.type() === "info") resolve(message.text());
      if (message.type() === "error") reject(new Error(`${message.text()} (${message.location().url})`));
    });
  });
  const [text] = await Promise.all([printed, page.goto(url)]);
  expect(JSON.parse(text)).toEqual(EXPECTED);
}

for (const source of SOURCES) {
  test.describe(`installed from ${source}`, () => {
    const installed = (): string => join(appFolder(source), "node_modules", "zutano");

    async function newPage(name: string, address?: string): Promise<string> {
      const files = { "index.html": pageWith("./main.js"), "main.js": await exampleScript(address) };
      return writeFiles(join(appFolder(source), name), files);
    }

    // Before version 8, Vite moves a package's code and leaves the files that it names behind.
    for (const vite of ["vite", "vite-7"]) {
      test(`runs in the dev server of ${vite}`, async ({ page }) => {
        await withViteServer(vite, await newPage("."), (url) => checkExample(page, url));
      });
    }

    test.describe(`under ${STRICT_CSP}`, () => {
      test.use({ csp: STRICT_CSP });

      test("runs in a Vite build", async ({ page, site }) => {
        site.mount("/app/", await viteBuild(await newPage("vite-build")));
        await checkExample(page, `${site.url}/app/`);
      });

      test("runs in a webpack build", async ({ page, site }) => {
        const folder = await newPage("webpack");
        await run(folder, "node", tool("webpack/bin/webpack.js"), "./main.js", "--mode", "production");
        site.mount("/app/", writeFiles(join(folder, "dist"), { "index.html": pageWith("./main.js") }));
        await checkExample(page, `${site.url}/app/`);
      });

      test("runs in a plain module script", async ({ page, site }) => {
        site.mount("/library/", installed()).mount("/app/", await newPage("plain", "/library/dist/index.js"));
        await checkExample(page, `${site.url}/app/`);
      });
    });

    test("runs in a plain module script from another origin", async ({ page, site }) => {
      const other = await new StaticServer().mount("/", installed()).listen();
      other.headers["Access-Control-Allow-Origin"] = "*";
      site.headers["Content-Security-Policy"] =
        `script-src 'self' ${other.url}; worker-src blob: ${other.url}`;
      try {
        site.mount("/app/", await newPage("other-origin", `${other.url}/dist/index.js`));
        await checkExample(page, `${site.url}/app/`);
      } finally {
        other.close();
      }
    });

    test("runs in Node, in memory", async () => {
      const folder = writeFiles(await newPage("node", "./in-memory.js"), {
        "in-memory.js": `
          import * as zutano from "zutano";
          export * from "zutano";
          export const open = (name, options) => zutano.open(name, { ...options, storage: "memory" });`,
      });
      expect(JSON.parse(await run(folder, "node", "main.js"))).toEqual(EXPECTED);
    });
  });
}
