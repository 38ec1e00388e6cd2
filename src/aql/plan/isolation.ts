import { Effect, factsOfStep } from "./facts.ts";
import type { Pipeline, Step } from "./plan.ts";
import { allSteps, firstLoopOf, isLoop, mapShared, mapSubqueries } from "./walk.ts";

// A query must not see its own writes. Most of that follows from error 1579; these passes do the rest.

/** A subquery that runs once per row and both reads and writes a collection reads a snapshot of it. */
export function readSnapshots(steps: Pipeline): Pipeline {
  const firstLoop = firstLoopOf(steps);
  return mapShared(steps, (step, i) => {
    if (i <= firstLoop || factsOfStep(step).effect < Effect.writes) return step;
    const written = new Set(
      allSteps([step]).flatMap((inner) => (inner.kind === "write" ? inner.collection : [])),
    );
    const freeze = (inner: Step): Step =>
      inner.kind === "scan" && !inner.sees && written.has(inner.collection)
        ? { ...inner, sees: "snapshot" }
        : mapSubqueries(inner, (subquery) => mapShared(subquery, freeze));
    return freeze(step);
  });
}

/** Lets the reads before a write finish first. */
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
