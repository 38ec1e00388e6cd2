// Finds the browsers that the tests and the benchmark drive.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";

/**
 * @param {string} setting The environment variable that overrides the search.
 * @param {string[]} names
 * @returns {string | undefined}
 */
function findProgram(setting, names) {
  const chosen = process.env[setting];
  if (chosen && !existsSync(chosen)) throw new Error(`${setting} is ${chosen}, which does not exist`);
  const folders = (process.env.PATH ?? "").split(delimiter);
  return chosen || names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** @returns {string | undefined} */
export function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
  return findProgram("CHROMIUM_PATH", names) ?? [chromium.executablePath()].find(existsSync);
}

/** @returns {string | undefined} */
export function findFirefox() {
  return findProgram("FIREFOX_PATH", ["firefox-esr", "firefox"]);
}
