import { Effect, factsOf, factsOfStep } from "../facts.ts";
import type { Expression, HashJoin, ListStep, ScanStep } from "../plan.ts";
import { firstLoopOf, mapShared } from "../walk.ts";
import { LoopBody } from "./loop-body.ts";
import type { Rule } from "./rule.ts";

/** Whether the loop can be expected to go over the same items each time. */
function hasSteadyItems(step: ScanStep | ListStep): boolean {
  if (step.kind === "list") {
    const { list } = step;
    if (list.kind === "attribute") return hasSteadyItems({ ...step, list: list.operands[0] });
    return (
      list.kind === "variable" || list.kind === "parameter" || list.kind === "literal" || list.kind === "once"
    );
  }
  const { variables, effect } = factsOfStep(step);
  return variables.size === 0 && effect < Effect.volatile;
}

function findJoin(step: ScanStep | ListStep, body: LoopBody): HashJoin | undefined {
  const asJoin = (keySide: Expression, probeSide: Expression): HashJoin | undefined => {
    const [key, probe] = [body.resolve(keySide), body.known(probeSide)];
    const { variables, effect } = factsOf(key);
    const isKey = variables.size === 1 && variables.has(step.variable) && effect === Effect.none;
    return isKey && probe && factsOf(probe).variables.size > 0 ? { key, probe } : undefined;
  };
  for (const filter of body.filters) {
    const condition = body.resolve(filter.condition);
    if (condition.kind !== "binary" || condition.operator !== "==") continue;
    const [left, right] = condition.operands;
    const join = asJoin(left, right) ?? asJoin(right, left);
    if (join) return join;
  }
  return undefined;
}

/** An inner loop that is matched to the outer row by `==` reads its items once, into a hash table. */
export const useHashJoin: Rule = (steps, { isSubquery }) => {
  const firstRepeated = isSubquery ? 0 : firstLoopOf(steps) + 1;
  return mapShared(steps, (step, i) => {
    if (i < firstRepeated || (step.kind !== "scan" && step.kind !== "list") || !hasSteadyItems(step))
      return step;
    const join = findJoin(step, new LoopBody(steps, i));
    return join ? { ...step, join } : step;
  });
};
