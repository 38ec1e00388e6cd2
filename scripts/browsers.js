// Finds the browsers that the tests and the benchmark drive.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";

const PATH = (process.env.PATH ?? "").split(delimiter);

/**
 * @param {string[]} folders
 * @param {string[]} names
 * @returns {string | undefined}
 */
function findIn(folders, names) {
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/**
 * @param {string} setting The environment variable that overrides the search.
 * @param {string[]} names
 * @param {string[]} [folders]
 * @returns {string | undefined}
 */
function findProgram(setting, names, folders = PATH) {
  const chosen = process.env[setting];
  if (chosen && !existsSync(chosen)) throw new Error(`${setting} is ${chosen}, which does not exist`);
  return chosen || findIn(folders, names);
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

/**
 * The MiniBrowser of WebKitGTK, which has Safari's engine. It needs `xvfb-run` for a display.
 * @returns {string | undefined}
 */
export function findWebKit() {
  const folders = ["/usr/lib/x86_64-linux-gnu", "/usr/lib/aarch64-linux-gnu", "/usr/libexec"];
  const browser = findProgram("WEBKIT_PATH", ["webkit2gtk-4.1/MiniBrowser"], folders);
  return findIn(PATH, ["xvfb-run"]) && browser;
}
