import { columnTestOf, isColumnOf, isSteady } from "../columns.ts";
import type { Pipeline, Step, Variable } from "../plan.ts";
import { mapShared } from "../walk.ts";
import type { Rule } from "./rule.ts";

/** The variable of a step that reads a whole collection. */
function fullyScanned(step: Step | undefined): Variable | undefined {
  return step?.kind === "scan" && !step.access && !step.join ? step.variable : undefined;
}

/** Marks each step that gets its rows straight from a full scan, or through marked filters, if it `fits`. */
function markByColumns(steps: Pipeline, fits: (step: Step, document: Variable) => boolean): Pipeline {
  let document: Variable | undefined;
  return mapShared(steps, (step) => {
    const marked = document && fits(step, document) ? { ...step, byColumns: true } : step;
    if (marked.kind !== "filter" || !marked.byColumns) document = fullyScanned(step);
    return marked;
  });
}

/** It ends at the first filter that needs calculating, since that may warn or fail for a row that a later one drops. */
export const filterByColumns: Rule = (steps) =>
  markByColumns(
    steps,
    (step, document) => step.kind === "filter" && !!columnTestOf(document, step.condition),
  );

/** A COLLECT that calculates nothing can take whole columns. Counting looks at no value. */
export const collectByColumns: Rule = (steps) =>
  markByColumns(
    steps,
    (step, document) =>
      step.kind === "collect" &&
      step.groups.every(({ value }) => isColumnOf(document, value)) &&
      step.aggregates.every(
        ({ name, value }) =>
          isColumnOf(document, value) ||
          isSteady(document, value) ||
          (name === "LENGTH" && value.kind === "variable"),
      ),
  );

/** A sort by attributes under a limit needs only the chunks that can hold one of its top rows. */
export const skipChunks: Rule = (steps) =>
  mapShared(steps, (step, i) => {
    const [document, sort] = [fullyScanned(step), steps[i + 1]];
    if (!document || sort?.kind !== "sort" || !sort.limit || sort.limit.countsAll) return step;
    return sort.keys.every(({ value }) => isColumnOf(document, value))
      ? { ...step, skipsChunks: true }
      : step;
  });
