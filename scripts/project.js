// What the scripts share. Only Node's own modules may be imported: this runs before the first install.
import { spawnSync } from "node:child_process";
import { join } from "node:path";

export const root = join(import.meta.dirname, "..");

/**
 * Runs a command with its output shown, and returns whether it succeeded.
 * @param {string} command
 * @param {string[]} args
 * @param {string} [cwd]
 * @returns {boolean}
 */
export function run(command, args, cwd = root) {
  // On Windows, npm and npx are batch files.
  const shell = process.platform === "win32" && ["npm", "npx"].includes(command);
  return spawnSync(command, args, { cwd, shell, stdio: "inherit" }).status === 0;
}
