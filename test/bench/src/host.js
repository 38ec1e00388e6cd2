// The Node side's plumbing: build, static server, browser.
import { rmSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { build } from "vite";
import { findChromium } from "../../../scripts/browsers.js";

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".wasm": "application/wasm",
};

/** Builds the page on the package in `dist` and serves it. `fetched` maps each file asked for to its bytes. */
export async function serve(root, dist) {
  const { output } = await build({
    root,
    configFile: false,
    logLevel: "error",
    worker: { format: "es" },
    resolve: { alias: [{ find: /^zutano$/, replacement: join(dist, "index.js") }] },
    build: {
      write: false,
      target: "esnext",
      modulePreload: false,
      reportCompressedSize: false,
      assetsInlineLimit: 0,
      rolldownOptions: { output: { entryFileNames: "assets/page-[hash].js" } },
    },
  });
  const files = new Map(output.map((file) => [`/${file.fileName}`, Buffer.from(file.code ?? file.source)]));
  const fetched = new Map();
  const server = createServer(({ url }, response) => {
    const path = url.split("?")[0],
      body = files.get(path);
    if (!body) return response.writeHead(404).end();
    fetched.set(path, body);
    response
      .writeHead(200, {
        "Content-Type": TYPES[extname(path)] ?? "application/octet-stream",
        "Content-Length": body.length,
        "Cache-Control": "max-age=86400, immutable",
        "Cross-Origin-Opener-Policy": "same-origin", // isolation gives a precise performance.now()
        "Cross-Origin-Embedder-Policy": "require-corp",
      })
      .end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}/index.html`,
    fetched,
    close: () => server.close(),
  };
}

export const gzipBytes = (bodies) =>
  bodies.reduce((sum, body) => sum + gzipSync(body, { level: 9 }).length, 0);

export const wipe = (folder) => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });

/** Starts Chromium on a profile, runs use(call, browser) and closes it. call() runs a method of page.js. */
export async function withBrowser(profile, url, use) {
  const context = await chromium.launchPersistentContext(profile, {
    executablePath: findChromium(),
    args: ["--js-flags=--expose-gc"],
  });
  try {
    const [page] = context.pages();
    page.on("pageerror", (error) => console.error(`  page: ${error.message.slice(0, 300)}`));
    page.on(
      "console",
      (message) => message.type() === "error" && console.error(`  page: ${message.text().slice(0, 300)}`),
    );
    await page.goto(url);
    await page.waitForTimeout(700); // let the browser's own start-up finish
    return await use((method, arg, limitMs) => {
      let timer;
      const timeout = new Promise((_, reject) => {
        timer = setTimeout(() => reject(Object.assign(new Error("timed out"), { limitMs })), limitMs);
      });
      return Promise.race([page.evaluate(([m, a]) => window.bench[m](a), [method, arg]), timeout]).finally(
        () => clearTimeout(timer),
      );
    }, context.browser());
  } finally {
    await context.close();
  }
}
