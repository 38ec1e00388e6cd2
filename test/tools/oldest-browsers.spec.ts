// Holds the built files, and their source, to the versions that docs/limits.md names.
import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "@playwright/test";
import { root } from "../../scripts/project.js";
import { runPath } from "../browser/support/build-package.ts";
import { writeFiles } from "../package/apps.ts";
import { firstVersion, newerFeatures, newerSyntax } from "./features.ts";

const LOOKBEHIND = "javascript.regular_expressions.lookbehind_assertion";

/** Features that only one row of the table in docs/limits.md needs, by the start of that row. */
const NEEDED_BY_ROW = {
  "[Dictionaries]": ["javascript.builtins.Intl.Segmenter"],
  "`dump`": ["api.CompressionStream", "api.DecompressionStream"],
  "Regular expressions": [LOOKBEHIND],
  "`usage`": ["api.StorageManager.estimate"],
  "`listDatabases`": ["api.IDBFactory.databases"],
};

/** Features that the code tests for, and does without. */
const OPTIONAL = [
  "api.Request.body",
  "api.Window.setImmediate",
  "javascript.builtins.Uint8Array.fromHex",
  "javascript.builtins.Uint8Array.toHex",
];

function versionsInRow(start: string) {
  const lines = readFileSync(join(root, "docs/limits.md"), "utf8").split("\n");
  const [chrome, firefox, safari] = lines
    .find((line) => line.startsWith(`| ${start}`))!
    .split("|")
    .slice(2)
    .map(Number);
  return { chrome, firefox, safari, safari_ios: safari };
}

const oldest = () => versionsInRow("Everything not listed");

function filesIn(folder: string, wanted: RegExp): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.filter((name) => wanted.test(name) && !/^cli\b/.test(name)).map((name) => join(folder, name));
}

const builtFiles = () => filesIn(runPath("dist"), /\.js$/);

test("the built files have no syntax that the oldest browsers lack", async () => {
  expect(builtFiles()).toContain(runPath("dist/zutano/default-worker.js"));
  for (const file of builtFiles())
    expect.soft(await newerSyntax(readFileSync(file, "utf8"), oldest()), file).toBeUndefined();
});

test("the built files and their source use no newer API than the manual says", () => {
  test.setTimeout(600_000);
  const sources = filesIn(join(root, "src"), /\.ts$/);
  const found = newerFeatures([...sources, ...builtFiles()], oldest());
  const allowed = [...Object.values(NEEDED_BY_ROW).flat(), ...OPTIONAL];
  const isAllowed = (feature: string) => allowed.some((each) => `${feature}.`.startsWith(`${each}.`));
  expect.soft(Object.entries(found).filter(([feature]) => !isAllowed(feature))).toEqual([]);
  expect.soft(Object.keys(found)).toEqual(expect.arrayContaining(allowed));
  const lookingBehind = found[LOOKBEHIND].filter((file) => sources.includes(file));
  expect(lookingBehind.map((file) => relative(root, file))).toEqual([
    join("src/aql/functions/string/regex-translator.ts"),
  ]);
});

test("each row of the manual's table has the versions of its features", () => {
  for (const [row, features] of Object.entries(NEEDED_BY_ROW)) {
    const needed = Object.entries(oldest()).map(([browser, version]) => [
      browser,
      Math.max(version, ...features.map((feature) => firstVersion(feature, browser))),
    ]);
    expect(versionsInRow(row), row).toEqual(Object.fromEntries(needed));
  }
});

test.describe("the check notices", () => {
  test("newer syntax", async () => {
    for (const code of ["f(/(?<=a)b/)", "f(/[a--b]/v)", "class A { static { f(); } }", "{ using a = f(); }"])
      expect(await newerSyntax(code, oldest()), code).toBeDefined();
    expect(await newerSyntax("class A { #a = b?.c ?? /(?<d>e)/su; }", oldest())).toBeUndefined();
  });

  test("newer APIs", () => {
    const samples = {
      "javascript.builtins.Object.groupBy": "Object.groupBy([], f)",
      "javascript.builtins.Promise.withResolvers": "const { withResolvers } = Promise",
      "javascript.builtins.Set.union": "new Set().union(new Set())",
      "javascript.builtins.Iterator.map": "new Map().keys().map(f)",
      "javascript.builtins.String.isWellFormed": "(text) => text.isWellFormed()",
      "javascript.builtins.Temporal": "f(Temporal)",
      "javascript.regular_expressions.modifier": "new RegExp(`(?i:${a})`)",
      "api.AbortSignal.any_static": "AbortSignal.any([])",
      "api.Blob.bytes": "new Blob().bytes()",
      "api.ReadableStream.@@asyncIterator": "for await (const part of new Blob().stream());",
      "api.Window.requestIdleCallback": "globalThis.requestIdleCallback(f)",
      "api.Window.cancelIdleCallback": "const { cancelIdleCallback } = globalThis",
    };
    const code = [...Object.values(samples), "[].toSorted().map(f)", "export {}"].join(";\n");
    const file = join(writeFiles(runPath("samples"), { "newer.js": code }), "newer.js");
    expect(Object.keys(newerFeatures([file], oldest()))).toEqual(Object.keys(samples));
  });
});
