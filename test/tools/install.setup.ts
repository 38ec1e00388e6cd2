import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "@playwright/test";
import { runPath } from "../browser/support/build-package.ts";
import { run } from "../package/apps.ts";

test("installs the tools", async () => {
  for (const name of ["package.json", "package-lock.json"])
    cpSync(join(import.meta.dirname, name), runPath("apps", name));
  await run(runPath("apps"), "npm", "ci", "--prefer-offline", "--ignore-scripts", "--no-audit", "--no-fund");
});
