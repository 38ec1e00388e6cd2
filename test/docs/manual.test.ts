import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openInMemory } from "../support/databases.ts";

const root = resolve(import.meta.dirname, "../..");
const docs = readdirSync(join(root, "docs"), { recursive: true, encoding: "utf8" }).map(
  (name) => `docs/${name}`,
);
const pages = ["README.md", "CONTRIBUTING.md", ...docs.filter((name) => name.endsWith(".md"))];

const read = (page: string) => readFileSync(join(root, page), "utf8");

function examplesIn(languages: string[]) {
  return pages.flatMap((page) =>
    [...read(page).matchAll(/^```(\w+)\n(.*?)^```$/gms)]
      .map(([, language, code], i) => ({ name: `${page.replaceAll("/", "-")}-${i + 1}`, language, code }))
      .filter(({ language }) => languages.includes(language)),
  );
}

function anchorsOf(page: string) {
  const headings = [...read(page).matchAll(/^#+ (.*)$/gm)];
  return headings.map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test("the TypeScript examples compile against the package's entries", { timeout: 120_000 }, () => {
  // Below node_modules, so that the examples find React and arangojs.
  const cache = join(root, "node_modules/.cache");
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, "examples-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));

  const examples = examplesIn(["ts", "tsx", "js"]).map(({ name, language, code }) => {
    const file = `${name}.${language === "tsx" ? "tsx" : "ts"}`;
    writeFileSync(join(folder, file), `${code}\nexport {};\n`);
    return file;
  });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  writeFileSync(
    join(folder, "given.d.ts"),
    'declare const db: import("zutano").Database;\ndeclare const aql: typeof import("zutano").aql;\n',
  );
  const compilerOptions = {
    noUnusedLocals: false,
    noUnusedParameters: false,
    jsx: "react-jsx",
    jsxImportSource: "react",
    paths: { zutano: [join(root, "src/index.ts")], "zutano/*": [join(root, "src/*/index.ts")] },
  };
  const project = {
    extends: join(root, "tsconfig.json"),
    compilerOptions,
    include: [],
    files: ["given.d.ts", ...examples],
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(project));

  const compiler = spawnSync("npx", ["tsc", "-p", folder], {
    cwd: root,
    encoding: "utf8",
    shell: process.platform === "win32",
  });
  expect(examples.length).toBeGreaterThan(10);
  expect(compiler.stdout + compiler.stderr).toBe("");
  expect(compiler.status).toBe(0);
});

test.each(examplesIn(["aql"]))("the query in $name parses", async ({ code }) => {
  expect((await (await openInMemory()).parse(code)).parsed).toBe(true);
});

test.each(pages)("the links in %s lead somewhere", (page) => {
  const prose = read(page)
    .replace(/^```.*?^```$/gms, "")
    .replace(/`[^`\n]*`/g, "");
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(root, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
