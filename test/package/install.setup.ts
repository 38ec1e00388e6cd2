import { cpSync, existsSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { version as viteVersion } from "vite";
import { root } from "../../scripts/project.js";
import { runPath } from "../browser/support/build-package.ts";
import { appFolder, run, toolsFolder, writeFiles, type Source } from "./apps.ts";

const TOOLS = [`vite@${viteVersion}`, "vite-7@npm:vite@7", "webpack@5", "webpack-cli@6", "react@19"];

async function newProject(folder: string, packages: string[]): Promise<void> {
  writeFiles(folder, { "package.json": JSON.stringify({ private: true, type: "module" }) });
  await run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...packages);
}

async function newApp(source: Source, address: string): Promise<void> {
  await newProject(appFolder(source), [address]);
  expect(existsSync(join(appFolder(source), "node_modules/zutano/dist/index.js"))).toBe(true);
  expect(existsSync(join(appFolder(source), "node_modules/react"))).toBe(false);
}

test.describe.configure({ mode: "parallel" });

test("installs from the packed tarball", async () => {
  await newProject(toolsFolder(), TOOLS);
  const printed = await run(root, "npm", "pack", "--silent", "--pack-destination", runPath());
  await newApp("tarball", runPath(printed.trim().split("\n").at(-1) ?? ""));
});

test("installs from a git URL", async () => {
  // A repository of the files as they are now, committed or not.
  const repository = runPath("repository");
  const leftOut = /^(node_modules|\.git|\.build-.*|test-results|dist|dist-console)$/;
  cpSync(root, repository, { recursive: true, filter: (path) => !leftOut.test(basename(path)) });
  await run(repository, "git", "init");
  await run(repository, "git", "add", ".");
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
  await run(repository, "git", ...identity, "commit", "--no-gpg-sign", "--message", "Test");
  await newApp("git", `git+${pathToFileURL(repository).href}`);
});
