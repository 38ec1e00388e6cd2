// What the package adds to an app, in gzipped bytes.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "vite";
import { WORKER_PATH } from "./bundle.js";
import { root } from "./project.js";

export const SIZE_BUDGETS = { page: 16_000, worker: 230_000, coreWorker: 110_000 };

/**
 * Bundles and minifies a module, as in the production build of an app that has installed the package.
 * @param {string} dist
 * @param {string} source
 * @returns {Promise<string>}
 */
export async function bundleAsApp(dist, source) {
  const app = mkdtempSync(join(tmpdir(), "zutano-size-"));
  try {
    const installed = join(app, "node_modules/zutano");
    cpSync(dist, join(installed, "dist"), { recursive: true, filter: (path) => !path.endsWith(".d.ts") });
    cpSync(join(root, "package.json"), join(installed, "package.json"));
    const input = join(app, "main.js");
    writeFileSync(input, source);
    const result = await build({
      root: app,
      configFile: false,
      logLevel: "warn",
      build: {
        write: false,
        chunkSizeWarningLimit: Infinity,
        rolldownOptions: { input, preserveEntrySignatures: "strict" },
      },
    });
    const { output } = /** @type {import("vite").Rolldown.RolldownOutput} */ (result);
    return output.map((file) => (file.type === "chunk" ? file.code : "")).join("");
  } finally {
    rmSync(app, { recursive: true, force: true });
  }
}

/**
 * An app's worker with these features.
 * @param {string[]} features
 * @returns {string}
 */
export function workerSource(features) {
  return `import { serve, ${features.join()} } from "zutano/worker/core"; serve({ features: [${features.join()}] });`;
}

/**
 * The page's share is every export of `zutano`, and the core worker has no features.
 * @param {string} dist
 * @returns {Promise<typeof SIZE_BUDGETS>}
 */
export async function measureSizes(dist) {
  return {
    page: gzipSync(await bundleAsApp(dist, 'export * from "zutano";')).length,
    worker: gzipSync(readFileSync(join(dist, WORKER_PATH))).length,
    coreWorker: gzipSync(await bundleAsApp(dist, workerSource([]))).length,
  };
}
