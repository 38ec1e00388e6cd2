import { Effect, factsOfPipeline, factsOfStep } from "./facts.ts";
import type { Pipeline, Step } from "./plan.ts";
import { isLoop, mapShared } from "./walk.ts";

/**
 * A row whose write fails under `ignoreErrors` goes on, for instance to a write in another collection,
 * unless OLD or NEW is wanted of it. This is settled first, since a rule may drop what reads them.
 */
export function markFailedRows(steps: Pipeline): Pipeline {
  return mapShared(steps, (step, i) => {
    if (step.kind !== "write" || !step.ignoreErrors) return step;
    const read = factsOfPipeline(steps.slice(i + 1)).variables;
    return read.has(step.oldDocument) || read.has(step.newDocument)
      ? step
      : { ...step, keepsFailedRows: true };
  });
}

/** Lets the reads before a write finish first, since a collection must not change during a scan. */
export function insertBarriers(steps: Pipeline): Pipeline {
  let [hasManyRows, isReading] = [false, false];
  return steps.flatMap((step): Step[] => {
    const { effect, readsDatabase } = factsOfStep(step);
    const needsBarrier = effect === Effect.writes && hasManyRows && isReading;
    if (needsBarrier || step.kind === "sort" || step.kind === "collect") isReading = false;
    hasManyRows ||= isLoop(step);
    isReading ||= hasManyRows && readsDatabase && step.kind !== "sort" && step.kind !== "collect";
    return needsBarrier ? [{ kind: "barrier", position: step.position }, step] : [step];
  });
}
