import { defineConfig } from "@playwright/test";
import { findChromium } from "./scripts/browsers.js";

// Set in the runner and inherited by its workers, so that runs side by side keep their output apart.
process.env.ZUTANO_TEST_OUTPUT ??= `test-results/run-${process.pid}`;

export default defineConfig({
  outputDir: process.env.ZUTANO_TEST_OUTPUT,
  globalSetup: "./test/browser/support/build-package.ts",
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  workers: 2,
  // Only there to end a hang: no test depends on the machine's speed.
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: {
    launchOptions: {
      executablePath: findChromium(),
      args: ["--disable-gpu", "--disable-quic"],
    },
  },
  projects: [
    { name: "browser", testDir: "test/browser", testMatch: "*.spec.ts" },
    { name: "install", testDir: "test/package", testMatch: "install.setup.ts", timeout: 600_000 },
    { name: "package", testDir: "test/package", testMatch: "*.spec.ts", dependencies: ["install"] },
    // Other bundlers, test runners and the oldest browsers: in .ci/run, but not in `npm test`.
    { name: "install-tools", testDir: "test/tools", testMatch: "install.setup.ts", timeout: 600_000 },
    {
      name: "tools",
      testDir: "test/tools",
      testMatch: "*.spec.ts",
      dependencies: ["install", "install-tools"],
    },
  ],
});
