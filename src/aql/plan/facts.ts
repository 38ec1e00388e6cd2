import type { Expression, Pipeline, Step, Variable } from "./plan.ts";
import { expressionsOf, outputsOf } from "./walk.ts";

/** What evaluating something can do besides giving a value. Each level includes those before it. */
export const Effect = {
  /** Nothing, so it may run earlier, more often or not at all. */
  none: 0,
  /** It may warn or fail, so it is not tried on rows that would not have reached it. */
  warns: 1,
  /** It runs exactly where and as often as written. */
  volatile: 2,
  writes: 3,
} as const;

export interface Facts {
  /** Those that it reads and does not set itself. */
  readonly variables: ReadonlySet<Variable>;
  readonly effect: number;
  readonly readsDatabase: boolean;
  readonly hasSubquery: boolean;
  /** Holds a subquery, or a call of a function that can pause. */
  readonly canPause: boolean;
}

/** Functions that take arguments of any type without a warning. */
const SILENT_FUNCTION =
  /^(?:IS_(?:NULL|BOOL|NUMBER|STRING|ARRAY|OBJECT)|TO_(?:BOOL|NUMBER|STRING|ARRAY)|LENGTH|LOWER|UPPER|TRIM|LEFT|RIGHT|SUBSTRING|CONCAT|CONTAINS|LIKE|HAS|NOT_NULL|ABS|FLOOR|CEIL|ROUND)$/;

const NO_FACTS: Facts = {
  variables: new Set(),
  effect: Effect.none,
  readsDatabase: false,
  hasSubquery: false,
  canPause: false,
};
const known = new WeakMap<Expression | Step, Facts>();

function combine(parts: readonly Facts[], own: Partial<Facts>, bound: readonly Variable[] = []): Facts {
  const variables = new Set<Variable>();
  let { effect = Effect.none, readsDatabase = false, hasSubquery = false, canPause = false } = own;
  for (const part of parts) {
    for (const variable of part.variables) variables.add(variable);
    effect = Math.max(effect, part.effect);
    readsDatabase ||= part.readsDatabase;
    hasSubquery ||= part.hasSubquery;
    canPause ||= part.canPause;
  }
  for (const variable of bound) variables.delete(variable);
  return { variables, effect, readsDatabase, hasSubquery, canPause };
}

function remember(subject: Expression | Step, facts: Facts): Facts {
  known.set(subject, facts);
  return facts;
}

export function factsOf(expression: Expression): Facts {
  if (expression.kind === "literal" || expression.kind === "parameter") return NO_FACTS;
  if (expression.kind === "variable") return { ...NO_FACTS, variables: new Set([expression.variable]) };
  if (expression.kind === "attribute" || expression.kind === "once") return factsOf(expression.operands[0]);
  return known.get(expression) ?? remember(expression, deriveFacts(expression));
}

function deriveFacts(expression: Expression): Facts {
  if (expression.kind === "subquery")
    return { ...factsOfPipeline(expression.steps), hasSubquery: true, canPause: true };
  const bound = "current" in expression ? [expression.current] : [];
  return combine(expression.operands.map(factsOf), ownFacts(expression), bound);
}

function ownFacts(expression: Expression): Partial<Facts> {
  if (expression.kind === "call") {
    const { name } = expression.callee;
    // Any moment of the run will do for "now", so a comparison with it can use an index.
    const purity = name === "DATE_NOW" ? "reads" : expression.callee.purity;
    const effect =
      purity === "volatile" ? Effect.volatile : SILENT_FUNCTION.test(name) ? Effect.none : Effect.warns;
    // A volatile function may be CALL, which can reach one that reads.
    return {
      effect,
      readsDatabase: purity === "reads" || purity === "volatile",
      canPause: "start" in expression.callee,
    };
  }
  if (expression.kind !== "binary") return {};
  const { operator, operands } = expression;
  const divides = operator === "/" || operator === "%";
  const isSafeDivisor =
    operands[1].kind === "literal" && typeof operands[1].value === "number" && operands[1].value !== 0;
  return operator === "=~" || operator === ".." || (divides && !isSafeDivisor)
    ? { effect: Effect.warns }
    : {};
}

export function factsOfStep(step: Step): Facts {
  const facts = known.get(step);
  if (facts) return facts;
  const own = { effect: effectOf(step), readsDatabase: step.kind === "scan" || step.kind === "graph" };
  return remember(step, combine(expressionsOf(step).map(factsOf), own, outputsOf(step)));
}

function effectOf(step: Step): number {
  if (step.kind === "write") return Effect.writes;
  if (step.kind === "scan" && step.seesWrites) return Effect.volatile;
  return ["list", "graph", "limit", "window"].includes(step.kind) ? Effect.warns : Effect.none;
}

export function factsOfPipeline(steps: Pipeline): Facts {
  return combine(steps.map(factsOfStep), {}, steps.flatMap(outputsOf));
}

export function usesAny({ variables }: Facts, others: ReadonlySet<Variable>): boolean {
  for (const variable of variables) if (others.has(variable)) return true;
  return false;
}

/** Whether it has one value for a whole run. */
export function isConstant(expression: Expression): boolean {
  const { variables, effect } = factsOf(expression);
  return variables.size === 0 && effect < Effect.volatile;
}
