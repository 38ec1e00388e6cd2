import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bundlePackage } from "../../../scripts/bundle.js";

/** A path in this run's own folder, which is removed when the run ends. */
export function runPath(...parts: string[]): string {
  const folder = process.env.ZUTANO_TEST_RUN;
  if (!folder) throw new Error("Browser tests need the global setup of playwright.config.ts");
  return join(folder, ...parts);
}

/** Gives each run a build of the current source that no other build can change under it. */
export default async function buildPackage(): Promise<() => void> {
  process.env.ZUTANO_TEST_RUN = mkdtempSync(join(tmpdir(), "zutano-test-"));
  const cleanUp = (): void => rmSync(runPath(), { recursive: true, force: true, maxRetries: 5 });
  try {
    await bundlePackage(runPath("dist"));
  } catch (error) {
    cleanUp();
    throw error;
  }
  return cleanUp;
}
