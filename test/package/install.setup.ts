import { cpSync, existsSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { root } from "../../scripts/project.js";
import { runPath } from "../browser/support/build-package.ts";
import { appFolder, run, writeFiles, type Source } from "./apps.ts";

async function newApp(source: Source, address: string): Promise<void> {
  const folder = writeFiles(appFolder(source), {
    "package.json": JSON.stringify({ private: true, type: "module" }),
  });
  await run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", address);
  expect(existsSync(join(appFolder(source), "node_modules/zutano/dist/index.js"))).toBe(true);
  expect(existsSync(join(appFolder(source), "node_modules/react"))).toBe(false);
}

test.describe.configure({ mode: "parallel" });

test("installs from the packed tarball", async () => {
  // In a folder above the apps, since the package must not bring it along.
  cpSync(join(root, "node_modules/react"), runPath("node_modules/react"), { recursive: true });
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
