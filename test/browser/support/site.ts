import { existsSync, mkdtempSync } from "node:fs";
import { basename, extname, join, resolve } from "node:path";
import { build } from "vite";
import { root } from "../../../scripts/project.js";
import { runPath } from "./build-package.ts";
import { StaticServer } from "./static-server.ts";

/** The blank test page at /, and the built package under /dist/. */
export class Site extends StaticServer {
  constructor() {
    super();
    this.mount("/", join(import.meta.dirname, "page")).mount("/dist/", runPath("dist"));
  }

  /**
   * Bundles a module that may import `zutano` and its entries: a worker, a service worker or page code.
   * `file` is absolute or relative to the project. Returns the address of the result, an ES module.
   */
  async bundle(file: string): Promise<string> {
    const outDir = mkdtempSync(runPath("bundle-"));
    const name = `${basename(file, extname(file))}.js`;
    await build({
      root,
      configFile: false,
      publicDir: false,
      logLevel: "error",
      resolve: {
        alias: [
          { find: /^zutano$/, replacement: runPath("dist", "index.js") },
          { find: /^zutano\/([\w/]+)$/, replacement: runPath("dist", "$1.js") },
        ],
      },
      worker: { format: "es" },
      build: {
        outDir,
        minify: false,
        modulePreload: false,
        rolldownOptions: {
          input: resolve(root, file),
          preserveEntrySignatures: "strict",
          output: { entryFileNames: name },
        },
      },
    });
    return `${this.mount("/", outDir).url}/${name}`;
  }

  /** Serves a production build of the console under /console/, and returns its address. */
  async console(): Promise<string> {
    const outDir = runPath(`console-${process.pid}`);
    if (!existsSync(join(outDir, "index.html"))) {
      await build({ configFile: join(root, "vite.config.ts"), logLevel: "error", build: { outDir } });
    }
    return `${this.mount("/console/", outDir).url}/console/`;
  }
}
