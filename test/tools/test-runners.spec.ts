// An app's own tests, on memory storage. No runner has any configuration beyond the flags shown.
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { appFolder, run, writeFiles } from "../package/apps.ts";
import { exampleFunction, expectedLog } from "../package/example.ts";
import { tool } from "./tools.ts";

const ENTRIES = {
  zutano: "zutano",
  engine: "zutano/engine",
  vpack: "zutano/vpack",
  hooks: "zutano/react",
  sync: "zutano/sync",
};
const declare = (line: (name: string, entry: string) => string) =>
  Object.entries(ENTRIES)
    .map(([name, entry]) => line(name, entry))
    .join("\n");
const REQUIRES = declare((name, entry) => `const ${name} = require("${entry}");`);
const IMPORTS = declare((name, entry) => `import * as ${name} from "${entry}";`);

// `toStrictEqual` also tells the objects of one realm from those of another.
const TESTS = `
  const NO_LIMIT = 1e9;

  test("runs the example", async () => {
    expect(await runExample(zutano, { storage: "memory" })).toStrictEqual(EXPECTED);
  }, NO_LIMIT);

  test("gives errors of its own class, and results that are the caller's own", async () => {
    const db = await zutano.open("test", { storage: "memory", collections: { notes: {} } });
    const notes = db.collection("notes");
    await notes.save({ _key: "a", tags: [{ name: "one" }] });
    (await notes.document("a")).tags[0].name = "changed";
    expect((await notes.document("a")).tags).toStrictEqual([{ name: "one" }]);
    await expect(notes.document("b")).rejects.toBeInstanceOf(zutano.ArangoError);
    await db.close();
  }, NO_LIMIT);

  test("closes only after a file that was handed over before", async () => {
    const db = await zutano.open("test", { storage: "memory" });
    const importing = db.importFile(new Blob(["n\\n1\\n2\\n"]), { collection: "rows", format: "csv" });
    await db.close();
    expect((await importing).created).toBe(2);
  }, NO_LIMIT);

  test("says what to do without memory storage", async () => {
    await expect(zutano.open("test")).rejects.toThrow('pass { storage: "memory" }');
  }, NO_LIMIT);

  test("loads the other entries", () => {
    expect(vpack.decode(vpack.encode({ text: "é".repeat(99) }))).toStrictEqual({ text: "é".repeat(99) });
    for (const entry of [engine, hooks, sync]) expect(Object.keys(entry)).not.toEqual([]);
  });`;

const jest = (environment: string, ...nodeFlags: string[]) => [
  ...nodeFlags,
  tool("jest/bin/jest.js"),
  "--json",
  "--env",
  environment,
];
const vitest = (...flags: string[]) => [
  tool("vitest/vitest.mjs"),
  "run",
  "--globals",
  "--reporter=json",
  "--environment=jsdom",
  ...flags,
];

const RUNNERS: Record<string, { type: string; command: () => string[] }> = {
  Jest: { type: "commonjs", command: () => jest("node") },
  "Jest with jsdom": { type: "commonjs", command: () => jest("jsdom") },
  "Jest with ES modules": { type: "module", command: () => jest("node", "--experimental-vm-modules") },
  "Jest with ES modules and jsdom": {
    type: "module",
    command: () => jest("jsdom", "--experimental-vm-modules"),
  },
  "Vitest with jsdom": { type: "module", command: () => vitest() },
  "Vitest with jsdom in a VM": { type: "module", command: () => vitest("--pool=vmThreads") },
};

for (const [title, { type, command }] of Object.entries(RUNNERS)) {
  test(`memory storage works under ${title}`, async () => {
    const folder = writeFiles(join(appFolder("tarball"), title.replace(/\W/g, "-")), {
      "package.json": JSON.stringify({ type }),
      "app.test.js": `${type === "module" ? IMPORTS : REQUIRES}
        const EXPECTED = ${JSON.stringify(expectedLog())};
        ${await exampleFunction()}
        ${TESTS}`,
    });
    expect(JSON.parse(await run(folder, "node", ...command()))).toMatchObject({
      success: true,
      numPassedTests: 5,
    });
  });
}
