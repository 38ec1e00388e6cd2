// Builds the package into dist/, or into the folder given. It is built aside and then swapped in, so
// that a failed or concurrent build never leaves half a package.
import { mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { bundlePackage, COMMONJS_ENTRIES } from "./bundle.js";
import { root, run } from "./project.js";

const target = resolve(process.argv[2] ?? join(root, "dist"));
const scratch = mkdtempSync(join(dirname(target), ".build-"));
const fresh = join(scratch, "fresh");

/**
 * @param {string} from
 * @param {string} to
 * @param {string} harmlessCode
 * @returns {void}
 */
function move(from, to, harmlessCode) {
  try {
    renameSync(from, to);
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code !== harmlessCode) throw error;
  }
}

try {
  await bundlePackage(fresh);
  const declare = ["tsc", "--project", "tsconfig.build.json", "--outDir", join(fresh, "types")];
  if (!run("npx", declare)) throw new Error("The type declarations could not be written");
  for (const [name, source] of Object.entries(COMMONJS_ENTRIES)) {
    const types = source.replace(/^src(.*)\.ts$/, "../types$1.js");
    writeFileSync(join(fresh, "commonjs", `${name}.d.cts`), `export * from "${types}";\n`);
  }
  move(target, join(scratch, "stale"), "ENOENT");
  // If the place is taken again, another build has just finished.
  move(fresh, target, "ENOTEMPTY");
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
