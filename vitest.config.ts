import { defineConfig } from "vitest/config";
import consoleConfig from "./vite.config.ts";

export default defineConfig({
  resolve: consoleConfig.resolve,
  test: {
    projects: [
      { extends: true, test: { name: "all", include: ["test/**/*.test.ts"] } },
      // The AQL suite once more, with queries pausing at every chance.
      {
        extends: true,
        test: { name: "pausing", include: ["test/aql/**/*.test.ts"], env: { AQL_PAUSES: "always" } },
      },
    ],
    exclude: ["**/node_modules/**", "test/bench/**"],
    // Vitest's default leaves a core unused, which is half of a small machine.
    maxWorkers: "100%",
    // Only there to end a hang: no test depends on the machine's speed.
    testTimeout: 60_000,
  },
});
