// The README's first example, and work on real data, in other bundlers and lowered to older JavaScript.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { expect, STRICT_CSP, test } from "../browser/support/fixtures.ts";
import { appFolder, pageWith, run, VITE, viteBuild, withViteServer, writeFiles } from "../package/apps.ts";
import { checkExample, exampleApp } from "../package/example.ts";
import { tool } from "./tools.ts";

const newApp = (name: string, parts = {}) => exampleApp("tarball", name, parts);
const installed = (path: string) => join(appFolder("tarball"), "node_modules/zutano", path);
const vite = (major: number) => (major === 8 ? VITE : tool(`vite-${major}`));

/** An app's own worker is compiled with the app, while the default one is only copied. */
async function appWithOwnWorker(
  name: string,
  source = 'import { serve } from "zutano/worker"; serve();',
): Promise<string> {
  const options = '{ worker: () => new Worker(new URL("./worker.js", import.meta.url), { type: "module" }) }';
  return writeFiles(await newApp(name, { options }), {
    "worker.js": source,
  });
}

async function webpack(folder: string): Promise<string> {
  await run(
    folder,
    "node",
    tool("webpack/bin/webpack.js"),
    "./main.js",
    "--mode",
    "production",
    "--no-performance",
    "--fail-on-warnings",
  );
  return writeFiles(join(folder, "dist"), { "index.html": pageWith("./main.js") });
}

async function esbuild(folder: string, ...flags: string[]): Promise<string> {
  await run(folder, tool(".bin/esbuild"), "main.js", "--bundle", "--format=esm", "--outdir=dist", ...flags);
  return writeFiles(join(folder, "dist"), { "index.html": pageWith("./main.js") });
}

function filesWithEngine(folder: string): string[] {
  const scripts = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".js"),
  );
  return scripts.filter((name) => readFileSync(join(folder, name), "utf8").includes("COLLECTION_COUNT"));
}

// Before version 8, Vite moves a package's code and leaves the files that it names behind.
for (const major of [6, 7]) {
  test(`runs in the dev server of Vite ${major}`, async ({ page }) => {
    await withViteServer(vite(major), await newApp("."), (url) => checkExample(page, url));
  });
}

const BUILDS: Record<string, (name: string) => Promise<string>> = {
  "Vite 6": async (name) => viteBuild(await newApp(name), vite(6)),
  "Vite 7": async (name) => viteBuild(await newApp(name), vite(7)),
  "Vite 7 for ES2020": async (name) => viteBuild(await newApp(name), vite(7), "--target", "es2020"),
  "Vite 8 for ES2020": async (name) => viteBuild(await newApp(name), vite(8), "--target", "es2020"),
  "Vite 6 for ES2020 with the app's own worker": async (name) =>
    viteBuild(await appWithOwnWorker(name), vite(6), "--target", "es2020"),
  "Vite 8 for ES2020 with the app's own worker": async (name) =>
    viteBuild(await appWithOwnWorker(name), vite(8), "--target", "es2020"),
  webpack: async (name) => webpack(await newApp(name)),
  "webpack from CommonJS": async (name) =>
    webpack(
      writeFiles(await newApp(name, { head: 'const zutano = require("zutano");' }), { "package.json": "{}" }),
    ),
  "webpack with the app's own worker": async (name) => webpack(await appWithOwnWorker(name)),
  "esbuild with the worker's folder copied": async (name) => {
    const built = await esbuild(await newApp(name));
    cpSync(installed("dist/zutano"), join(built, "zutano"), { recursive: true });
    return built;
  },
  "esbuild for ES2020 that also compiles the default worker": async (name) =>
    esbuild(
      await newApp(name),
      `zutano/default-worker=${installed("dist/zutano/default-worker.js")}`,
      "--target=es2020",
      "--minify",
    ),
};

test.describe(`under ${STRICT_CSP}`, () => {
  test.use({ csp: STRICT_CSP });

  for (const [title, build] of Object.entries(BUILDS)) {
    test(`runs in a build of ${title}`, async ({ page, site }) => {
      const built = await build(title.replace(/\W/g, "-"));
      site.mount("/app/", built);
      await checkExample(page, `${site.url}/app/`);
      // The engine is in the worker's file alone. An app with its own worker also gets the default one.
      expect(filesWithEngine(built)).toHaveLength(title.includes("own worker") ? 2 : 1);
    });
  }
});

const SMALL_WORKER = 'import { dates, serve } from "zutano/worker/core"; serve({ features: [dates] });';
const SMALL_BUILDS: Record<string, (folder: string) => Promise<string>> = {
  "Vite 6": (folder) => viteBuild(folder, vite(6)),
  webpack,
  esbuild: (folder) => esbuild(folder, "worker.js", "--minify"),
};

for (const [title, build] of Object.entries(SMALL_BUILDS)) {
  test(`${title} drops the features that a worker does not name`, async () => {
    const built = await build(await appWithOwnWorker(`small-${title.replace(/\W/g, "-")}`, SMALL_WORKER));
    const [own] = filesWithEngine(built)
      .map((name) => readFileSync(join(built, name), "utf8"))
      .sort((a, b) => a.length - b.length);
    expect(own).toContain("DATE_ISOWEEK");
    expect(own.match(/text_sv|MultiPolygon|structure\.json|patternProperties/)?.[0]).toBeUndefined();
  });
}

function failureOn(page: Page, url: string): Promise<string> {
  return Promise.all([page.waitForEvent("pageerror"), page.goto(url)]).then(([error]) => error.message);
}

test("a plain esbuild bundle says which folder to copy", async ({ page, site }) => {
  site.mount("/app/", await esbuild(await newApp("plain-esbuild")));
  expect(await failureOn(page, `${site.url}/app/`)).toContain(
    "copy the folder node_modules/zutano/dist/zutano beside your bundle",
  );
});
