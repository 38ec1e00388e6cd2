// What the package adds to an app, in gzipped bytes.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "vite";
import { WORKER_PATH } from "./bundle.js";

export const SIZE_BUDGETS = { page: 16_000, worker: 230_000 };

/**
 * The page's share is every export of `zutano`, minified as in an app's production build.
 * @param {string} dist
 * @returns {Promise<typeof SIZE_BUDGETS>}
 */
export async function measureSizes(dist) {
  const app = await build({
    root: dist,
    configFile: false,
    logLevel: "warn",
    build: {
      write: false,
      rolldownOptions: { input: join(dist, "index.js"), preserveEntrySignatures: "strict" },
    },
  });
  const { output } = /** @type {import("vite").Rolldown.RolldownOutput} */ (app);
  const page = output.map((file) => (file.type === "chunk" ? file.code : "")).join("");
  return { page: gzipSync(page).length, worker: gzipSync(readFileSync(join(dist, WORKER_PATH))).length };
}
