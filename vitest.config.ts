import { defineConfig } from "vitest/config";
import consoleConfig from "./vite.config.ts";

export default defineConfig({
  resolve: consoleConfig.resolve,
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["**/node_modules/**", "test/bench/**"],
    // Only there to end a hang: no test depends on the machine's speed.
    testTimeout: 60_000,
  },
});
