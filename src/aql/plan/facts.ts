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
}

/** Functions that take arguments of any type without a warning. */
const SILENT_FUNCTION =
  /^(?:IS_(?:NULL|BOOL|NUMBER|STRING|ARRAY|OBJECT)|TO_(?:BOOL|NUMBER|STRING|ARRAY)|LENGTH|LOWER|UPPER|TRIM|LEFT|RIGHT|SUBSTRING|CONCAT|CONTAINS|LIKE|HAS|NOT_NULL|ABS|FLOOR|CEIL|ROUND)$/;

const NO_FACTS: Facts = {
  variables: new Set(),
  effect: Effect.none,
  readsDatabase: false,
  hasSubquery: false,
};
const known = new WeakMap<Expression | Step, Facts>();

function combine(parts: readonly Facts[], own: Partial<Facts>, bound: readonly Variable[] = []): Facts {
  const variables = new Set(own.variables);
  let { effect, readsDatabase, hasSubquery } = { ...NO_FACTS, ...own };
  for (const part of parts) {
    for (const variable of part.variables) variables.add(variable);
    effect = Math.max(effect, part.effect);
    readsDatabase ||= part.readsDatabase;
    hasSubquery ||= part.hasSubquery;
  }
  for (const variable of bound) variables.delete(variable);
  return { variables, effect, readsDatabase, hasSubquery };
}

function remembered<T extends Expression | Step>(derive: (subject: T) => Facts): (subject: T) => Facts {
  return (subject) => {
    if (subject.kind === "literal" || subject.kind === "parameter") return NO_FACTS;
    let facts = known.get(subject);
    if (!facts) known.set(subject, (facts = derive(subject)));
    return facts;
  };
}

export const factsOf: (expression: Expression) => Facts = remembered((expression: Expression) => {
  if (expression.kind === "subquery") return { ...factsOfPipeline(expression.steps), hasSubquery: true };
  const operands = expression.operands.map((operand) => factsOf(operand));
  return combine(operands, ownFacts(expression), "current" in expression ? [expression.current] : []);
});

function ownFacts(expression: Expression): Partial<Facts> {
  if (expression.kind === "variable") return { variables: new Set([expression.variable]) };
  if (expression.kind === "call") {
    const { name } = expression.callee;
    // Any moment of the run will do for "now", so a comparison with it can use an index.
    const purity = name === "DATE_NOW" ? "reads" : expression.callee.purity;
    const effect =
      purity === "volatile" ? Effect.volatile : SILENT_FUNCTION.test(name) ? Effect.none : Effect.warns;
    // A volatile function may be CALL, which can reach one that reads.
    return { effect, readsDatabase: purity === "reads" || purity === "volatile" };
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

export const factsOfStep: (step: Step) => Facts = remembered((step: Step) =>
  combine(
    expressionsOf(step).map((expression) => factsOf(expression)),
    { effect: effectOf(step), readsDatabase: step.kind === "scan" || step.kind === "graph" },
    outputsOf(step),
  ),
);

function effectOf(step: Step): number {
  if (step.kind === "write") return Effect.writes;
  if (step.kind === "scan" && step.sees === "writes") return Effect.volatile;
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
