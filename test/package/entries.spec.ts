import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { root } from "../../scripts/project.js";
import { appFolder, run, writeFiles } from "./apps.ts";
import { exampleSource } from "./example.ts";

const ENTRIES = [
  "zutano",
  ...["worker", "worker/core", "engine", "vpack", "http", "react", "sync"].map((name) => `zutano/${name}`),
];
const BROWSER_GLOBALS = [
  "window",
  "document",
  "location",
  "navigator",
  "indexedDB",
  "Worker",
  "BroadcastChannel",
];

// Some frameworks render on the server with the browser's build, which no export condition gives Node.
for (const entry of [...ENTRIES, "./node_modules/zutano/dist/index.js"]) {
  test(`importing ${entry} on a server touches no browser API and leaves nothing running`, async () => {
    const script = `
      const touched = [];
      for (const name of ${JSON.stringify(BROWSER_GLOBALS)}) {
        Object.defineProperty(globalThis, name, { get: () => void touched.push(name) });
      }
      const hasExports = Object.keys(await import("${entry}")).length > 0;
      console.log(JSON.stringify({ hasExports, touched }));`;
    const printed = await run(appFolder("tarball"), "node", "--input-type=module", "--eval", script);
    expect(JSON.parse(printed)).toEqual({ hasExports: true, touched: [] });
  });
}

for (const module of ["nodenext", "preserve"]) {
  test(`the example and every entry's types compile with "module": "${module}"`, async () => {
    const folder = writeFiles(join(appFolder("tarball"), `types-${module}`), {
      "example.ts": exampleSource(),
      "entries.ts": ENTRIES.map((entry, i) => `export * as entry${i} from "${entry}";`).join("\n"),
      "required.cts": `import zutano = require("zutano");
        export const opening: Promise<zutano.Database> = zutano.open("app");
        // @ts-expect-error
        zutano.open(1);`,
      "tsconfig.json": JSON.stringify({
        compilerOptions: { module, target: "es2022", strict: true, noEmit: true, types: [] },
      }),
    });
    expect(await run(folder, "node", join(root, "node_modules/typescript/bin/tsc"))).toBe("");
  });
}

test("the command is installed and runs", async () => {
  expect(await run(appFolder("tarball"), "npm", "exec", "--no", "--", "zutano", "--help")).toContain("serve");
});

test("the default worker is one file that loads no other", () => {
  const code = readFileSync(
    join(appFolder("tarball"), "node_modules/zutano/dist/zutano/default-worker.js"),
    "utf8",
  );
  expect(code.match(/(?<![\w.$"'`])(import\s*[({"`*]|importScripts\()/g)).toBeNull();
});

test("require and import give Node the same classes", async () => {
  const script = `import("zutano").then((zutano) => console.log(zutano.ArangoError === require("zutano").ArangoError))`;
  expect(await run(appFolder("tarball"), "node", "--input-type=commonjs", "--eval", script)).toBe("true\n");
});
