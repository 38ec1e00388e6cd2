import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, type Page } from "@playwright/test";
import { transformWithOxc } from "vite";
import { root } from "../../scripts/project.js";
import { AIRPORTS_CSV, expectedAirports } from "./airports.ts";
import { appFolder, pageWith, writeFiles, type Source } from "./apps.ts";

/** The first example of the README, as it is written there. */
export function exampleSource(): string {
  const code = /^```(?:ts|js)\n(.*?)^```/ms.exec(readFileSync(join(root, "README.md"), "utf8"))?.[1];
  if (!code) throw new Error("README.md has no ts or js code block");
  return code;
}

/**
 * JavaScript that defines `runExample(zutano, options)`. That runs the example and then the work on airports,
 * with `options` added to every `open`, and gives what they logged. The example is inside a function, since
 * neither ES2020 nor CommonJS has a top-level `await`.
 */
export async function exampleFunction(): Promise<string> {
  const { code } = await transformWithOxc(exampleSource(), "example.ts");
  const work = readFileSync(join(import.meta.dirname, "scenario-app/airports.js"), "utf8");
  return `
    ${work.replace("export ", "")}
    async function runExample(library, added) {
      const zutano = { ...library, open: (name, options) => library.open(name, { ...options, ...added }) };
      const logged = [];
      const console = { log: (...values) => logged.push(...values) };
      ${code.replace(/^import (.*) from "zutano"/m, "const $1 = zutano")}
      return [...logged, await workWithAirports(zutano, ${JSON.stringify(AIRPORTS_CSV)})];
    }`;
}

export const expectedLog = () => [["buy avocados"], expectedAirports()];

/** Writes an app whose main.js prints the example's log as JSON. `options` is source text. Returns its folder. */
export async function exampleApp(
  source: Source,
  name: string,
  { head = 'import * as zutano from "zutano";', options = "{}" } = {},
): Promise<string> {
  return writeFiles(join(appFolder(source), name), {
    "index.html": pageWith("./main.js"),
    "main.js": `${head}
      ${await exampleFunction()}
      runExample(zutano, ${options}).then((logged) => console.info(JSON.stringify(logged)));`,
  });
}

export async function checkExample(page: Page, url: string): Promise<void> {
  const printed = new Promise<string>((resolve, reject) => {
    page.on("pageerror", reject);
    page.on("console", (message) => {
      if (message.type() === "info") resolve(message.text());
      if (message.type() === "error") reject(new Error(`${message.text()} (${message.location().url})`));
    });
  });
  const [text] = await Promise.all([printed, page.goto(url)]);
  expect(JSON.parse(text)).toEqual(expectedLog());
}
