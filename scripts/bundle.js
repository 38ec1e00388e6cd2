// Bundles the package's JavaScript. Libraries are bundled in, so that a page needs no import map.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build, normalizePath } from "vite";
import { root } from "./project.js";

/**
 * Where the default worker lies, seen from the other files. It reads both as a relative address and as
 * an entry of the package, so it still resolves after Vite's dev server has moved the code that names it.
 */
export const WORKER_PATH = "zutano/default-worker.js";

/** These are also built as CommonJS, for Jest, which by default cannot load an ES module. */
export const COMMONJS_ENTRIES = {
  node: "src/node.ts",
  engine: "src/engine/index.ts",
  vpack: "src/vpack/index.ts",
  http: "src/http/index.ts",
  react: "src/react/index.ts",
  sync: "src/sync/index.ts",
};

/**
 * With an entry for each feature and one for none, no two of them share a file that either can do without.
 * As package.json says that these files have no side effects, an app's bundler drops those it does not use.
 */
const FEATURE_ENTRIES = Object.fromEntries(
  Array.from(
    readFileSync(join(root, "src/worker/features.ts"), "utf8").matchAll(
      /^export \{ (\w+) \} from "(.*)";$/gm,
    ),
    ([, name, path]) => [`features/${name}`, join("src/worker", `${path}`)],
  ),
);

const ENTRIES = {
  index: "src/index.ts",
  worker: "src/worker/index.ts",
  "worker/core": "src/worker/core/index.ts",
  "features/none": "src/worker/serve.ts",
  ...FEATURE_ENTRIES,
  cli: "src/cli/main.ts",
  ...COMMONJS_ENTRIES,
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

const STANDARD_GLOBALS = normalizePath(join(root, "src/values/standard-globals.ts"));
const STANDARD_NAMES = /\b(?:Blob|File|Text(?:En|De)coder|(?:C|Dec)ompressionStream)\b/g;

/**
 * Has the engine and its libraries import those of the web's classes that jsdom lacks, since they also run in
 * the thread of a test. The page's side works with the test's own classes.
 * @type {import("vite").Plugin}
 */
const standardGlobals = {
  name: "standard-globals",
  enforce: "post",
  transform: {
    filter: { id: { exclude: [STANDARD_GLOBALS, /\/src\/(client|cli)\/[^/]+\.ts$/] } },
    handler(code) {
      const names = [...new Set(code.match(STANDARD_NAMES))];
      return names.length > 0
        ? `import { ${names.join()} } from ${JSON.stringify(STANDARD_GLOBALS)};${code}`
        : null;
    },
  },
};

/**
 * @param {string} outDir
 * @param {import("vite").BuildOptions} options
 * @param {import("vite").Plugin[]} [plugins]
 * @returns {Promise<void>}
 */
async function bundleEntries(outDir, options, plugins = []) {
  await build({
    root,
    configFile: false,
    publicDir: false,
    logLevel: "warn",
    plugins: [workerPath, fixedSchemaBase, ...plugins],
    build: { outDir, emptyOutDir: false, target: "es2022", ...options },
  });
}

/**
 * @param {string} outDir
 * @returns {Promise<void>}
 */
export async function bundlePackage(outDir) {
  const external = [/^node:/, "react"];
  await bundleEntries(
    outDir,
    {
      lib: { entry: ENTRIES, formats: ["es"] },
      minify: false,
      license: { fileName: "THIRD-PARTY-LICENSES.md" },
      rolldownOptions: {
        external,
        // Apps' bundlers only see the worker if its path is a literal inside `new URL()`.
        optimization: { inlineConst: { mode: "all" } },
        output: { chunkFileNames: "chunk-[name]-[hash].js", comments: { jsdoc: false } },
      },
    },
    [standardGlobals],
  );
  await bundleEntries(
    join(outDir, "commonjs"),
    {
      lib: { entry: COMMONJS_ENTRIES, formats: ["cjs"] },
      minify: false,
      rolldownOptions: {
        external,
        output: { chunkFileNames: "chunk-[name]-[hash].cjs", comments: { jsdoc: false } },
      },
    },
    [standardGlobals],
  );
  await bundleEntries(outDir, {
    lib: { entry: { main: "src/worker/main.ts" }, formats: ["es"] },
    rolldownOptions: {
      output: {
        entryFileNames: WORKER_PATH,
        codeSplitting: false,
        minify: true,
        comments: { annotation: false, jsdoc: false },
      },
    },
  });
}
