import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { transformWithOxc, type Plugin } from "vite";

/** Emits the service worker, with the list of this build's files and a hash of their contents. */
export function offline(): Plugin {
  return {
    name: "console:offline",
    apply: "build",
    enforce: "post",
    async generateBundle(_options, bundle) {
      const { root, publicDir } = this.environment.config;
      const contents = new Map<string, string | Uint8Array>();
      for (const name of readdirSync(publicDir, { recursive: true, encoding: "utf8" })) {
        const file = join(publicDir, name);
        if (statSync(file).isFile()) contents.set(name.replaceAll(sep, "/"), readFileSync(file));
      }
      for (const [name, file] of Object.entries(bundle)) {
        // Many hosts redirect index.html to its folder.
        contents.set(name === "index.html" ? "./" : name, file.type === "chunk" ? file.code : file.source);
      }
      const hash = createHash("sha256");
      for (const content of contents.values()) hash.update(content);
      const build = { version: hash.digest("hex").slice(0, 12), files: [...contents.keys()] };

      const path = join(root, "service-worker.ts");
      const define = { BUILD: JSON.stringify(build) };
      const { code } = await transformWithOxc(readFileSync(path, "utf8"), path, {
        define,
        sourceType: "script",
      });
      this.emitFile({ type: "asset", fileName: "service-worker.js", source: code });
    },
  };
}
