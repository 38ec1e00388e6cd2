import { onTestFinished } from "vitest";
import { pacing } from "../../src/session/driver.ts";

/** For the rest of the test, databases that are opened return to the event loop at every chance. */
export function pauseAtEveryChance(): void {
  const { sliceMs } = pacing;
  pacing.sliceMs = 0;
  onTestFinished(() => void (pacing.sliceMs = sliceMs));
}
