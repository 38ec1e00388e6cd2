// Installs the dependencies of the given folders (default: the project), unless they are up to date.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./project.js";

/**
 * @param {string} lockFile
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function packagesIn(lockFile) {
  return existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, "utf8")).packages : {};
}

/**
 * @param {string} folder
 * @returns {boolean}
 */
function isInstalled(folder) {
  const installed = packagesIn(join(folder, "node_modules", ".package-lock.json"));
  return Object.entries(packagesIn(join(folder, "package-lock.json"))).every(
    ([path, { version, optional }]) => path === "" || optional || installed[path]?.version === version,
  );
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : ["."]) {
  const folder = join(root, name);
  if (!isInstalled(folder) && !run("npm", ["install", "--include=dev", "--ignore-scripts"], folder))
    process.exit(1);
}
