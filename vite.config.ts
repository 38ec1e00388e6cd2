// The console. The package itself is built by scripts/build.js.
import { join } from "node:path";
import { defineConfig } from "vite";
import { plugins } from "./web/vite-plugins.ts";

const root = import.meta.dirname;

export default defineConfig({
  root: join(root, "web"),
  publicDir: join(root, "public"),
  base: "./",
  plugins,
  resolve: {
    alias: [
      { find: /^zutano$/, replacement: join(root, "src/index.ts") },
      { find: /^zutano\/([\w/]+)$/, replacement: join(root, "src/$1/index.ts") },
    ],
  },
  // Vite does not look into workers, and would reload the first visit on finding their dependencies.
  optimizeDeps: { entries: ["index.html", "../src/worker/main.ts"] },
  worker: { format: "es" },
  build: { outDir: join(root, "dist-console"), emptyOutDir: true, license: { fileName: "licenses.md" } },
});
