// Bundles the package's JavaScript. Libraries are bundled in, so that a page needs no import map.
import { build } from "vite";
import { root } from "./project.js";

/**
 * Where the default worker lies, seen from the other files. It reads both as a relative address and as
 * an entry of the package, so it still resolves after Vite's dev server has moved the code that names it.
 */
export const WORKER_PATH = "zutano/default-worker.js";

const ENTRIES = {
  index: "src/index.ts",
  node: "src/node.ts",
  worker: "src/worker/index.ts",
  engine: "src/engine/index.ts",
  vpack: "src/vpack/index.ts",
  http: "src/http/index.ts",
  react: "src/react/index.ts",
  sync: "src/sync/index.ts",
  cli: "src/cli/main.ts",
};

/** @type {import("vite").Plugin} */
const workerPath = {
  name: "worker-path",
  enforce: "pre",
  resolveId: { filter: { id: /\?worker&url$/ }, handler: () => "\0worker-path" },
  load: { filter: { id: /^.worker-path$/ }, handler: () => `export default ${JSON.stringify(WORKER_PATH)}` },
};

/**
 * On import, the schema library makes a base address of `self.location`, which throws in a worker that was
 * started from a `blob:` address. This has it take the fixed address that it uses in Node.
 * @type {import("vite").Plugin}
 */
const fixedSchemaBase = {
  name: "fixed-schema-base",
  transform: {
    filter: { id: /@cfworker\/json-schema\/.*dereference\.js$/ },
    handler: (code) => code.replace("typeof self !== 'undefined'", "false"),
  },
};

/**
 * @param {string} outDir
 * @param {Record<string, string>} entry
 * @param {import("vite").BuildOptions} options
 * @returns {Promise<void>}
 */
async function bundleEntries(outDir, entry, options) {
  await build({
    root,
    configFile: false,
    publicDir: false,
    logLevel: "warn",
    plugins: [workerPath, fixedSchemaBase],
    build: { outDir, emptyOutDir: false, target: "es2022", lib: { entry, formats: ["es"] }, ...options },
  });
}

/**
 * @param {string} outDir
 * @returns {Promise<void>}
 */
export async function bundlePackage(outDir) {
  await bundleEntries(outDir, ENTRIES, {
    minify: false,
    license: { fileName: "THIRD-PARTY-LICENSES.md" },
    rolldownOptions: {
      external: [/^node:/, "react"],
      // Apps' bundlers only see the worker if its path is a literal inside `new URL()`.
      optimization: { inlineConst: { mode: "all" } },
      output: { chunkFileNames: "chunk-[name]-[hash].js", comments: { jsdoc: false } },
    },
  });
  await bundleEntries(
    outDir,
    { main: "src/worker/main.ts" },
    {
      rolldownOptions: {
        output: {
          entryFileNames: WORKER_PATH,
          codeSplitting: false,
          minify: true,
          comments: { annotation: false, jsdoc: false },
        },
      },
    },
  );
}
