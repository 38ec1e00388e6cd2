import { Effect, factsOf, usesAny } from "../facts.ts";
import type { Expression, FilterStep, Pipeline, Step, Variable } from "../plan.ts";
import { outputsOf } from "../walk.ts";
import { isTransparent } from "./movement.ts";

/** The steps after a loop, as far as what they filter out may be left out by the loop itself. */
export class LoopBody {
  readonly steps: Pipeline;
  readonly filters: readonly FilterStep[];
  /** The variables of the loop and of every step after it. */
  readonly #unknown: ReadonlySet<Variable>;
  readonly #definitions = new Map<Variable, Expression>();

  constructor(pipeline: Pipeline, loopIndex: number) {
    const end = pipeline.findIndex((step, i) => i > loopIndex && !isTransparent(step));
    this.steps = pipeline.slice(loopIndex + 1, end < 0 ? undefined : end);
    this.filters = this.steps.filter((step) => step.kind === "filter");
    this.#unknown = new Set([pipeline[loopIndex] as Step, ...this.steps].flatMap(outputsOf));
    for (const step of this.steps) if (step.kind === "let") this.#definitions.set(step.variable, step.value);
  }

  /** Looks through a variable to what a `LET` in the body assigns to it. */
  resolve(expression: Expression): Expression {
    const definition = expression.kind === "variable" && this.#definitions.get(expression.variable);
    return definition ? this.resolve(definition) : expression;
  }

  /** The expression in a form that can be evaluated before the loop, if it has one. */
  known(expression: Expression): Expression | undefined {
    const resolved = this.resolve(expression);
    const facts = factsOf(resolved);
    return facts.effect < Effect.volatile && !usesAny(facts, this.#unknown) ? resolved : undefined;
  }

  /** The way from `root` to the value, written like the field of an index: `a.b`, or `a[0]` with a position. */
  fieldOf(expression: Expression, root: Variable): string | undefined {
    const node = this.resolve(expression);
    if (node.kind === "variable") return node.variable === root ? "" : undefined;
    if (node.kind !== "attribute" && node.kind !== "element") return undefined;
    const parent = this.fieldOf(node.operands[0], root);
    if (parent === undefined) return undefined;
    if (node.kind === "attribute")
      return /^[^.[]+$/.test(node.name) ? joinField(parent, node.name) : undefined;
    const index = node.operands[1];
    return index.kind === "literal" && typeof index.value === "number"
      ? `${parent}[${index.value}]`
      : undefined;
  }
}

export function joinField(parent: string, child: string): string {
  return parent && child ? `${parent}.${child}` : parent + child;
}

/** Whether an expansion visits every element of its array, as `array[*]` does. */
export function isPlainExpansion({ levels, operands }: Extract<Expression, { kind: "expansion" }>): boolean {
  const expected = [undefined, true, 0, null];
  return (
    levels === 1 &&
    [1, 2, 3].every((i) => operands[i]?.kind === "literal" && operands[i].value === expected[i])
  );
}
