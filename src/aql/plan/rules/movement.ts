import { Effect, factsOfStep, usesAny } from "../facts.ts";
import type { Pipeline, Step, Variable } from "../plan.ts";
import { firstLoopOf, isLoop, outputsOf } from "../walk.ts";
import { keepSteps, type Rule } from "./rule.ts";

/** Whether a later filter may take effect before this step without changing what the step does. */
export function isTransparent(step: Step): boolean {
  const passesRowsOn = isLoop(step) || step.kind === "let" || step.kind === "filter" || step.kind === "sort";
  return passesRowsOn && factsOfStep(step).effect < Effect.volatile;
}

/** Moves each step of a kind before the loops, and for a filter the sorts, that it does not depend on. */
function moveUp(kind: "let" | "filter"): Rule {
  return (steps) => {
    const firstLoop = firstLoopOf(steps);
    const moved: Step[] = [];
    for (const step of steps) {
      const facts = factsOfStep(step);
      let target = moved.length;
      for (let i = target - 1; step.kind === kind && facts.effect === Effect.none && i >= firstLoop; i--) {
        const earlier = moved[i] as Step;
        if (!isTransparent(earlier) || usesAny(facts, new Set(outputsOf(earlier)))) break;
        if (isLoop(earlier) || (kind === "filter" && earlier.kind === "sort")) target = i;
      }
      moved.splice(target, 0, step);
    }
    return moved.every((step, i) => step === steps[i]) ? steps : moved;
  };
}

export const moveCalculationsUp = moveUp("let");
export const moveFiltersUp = moveUp("filter");

export function removeUnnecessaryCalculations(steps: Pipeline): Pipeline {
  const read = new Set<Variable>();
  const unused = new Set<Step>();
  for (const step of steps.toReversed()) {
    const { variables, effect } = factsOfStep(step);
    if (step.kind === "let" && effect === Effect.none && !read.has(step.variable)) unused.add(step);
    else for (const variable of variables) read.add(variable);
  }
  return keepSteps(steps, (step) => !unused.has(step));
}
