/**
 * Expressions are closures, which cannot pause. So what can take long in one, a subquery or a call such as `SLEEP`,
 * is hoisted: it runs before its step, and leaves its value in a register.
 */
import type { Value } from "../../values/value.ts";
import { andThen, begin } from "../flow.ts";
import { Effect, factsOf, factsOfStep } from "../plan/facts.ts";
import type { Expansion, Expression, ExpressionOf, Pipeline, Step, Variable } from "../plan/plan.ts";
import { mapStep, use } from "../plan/walk.ts";
import { literal } from "../syntax/ast.ts";
import { compilePausingCall } from "./calls.ts";
import type { Action, Compiler } from "./compiler.ts";
import { Bytes, compileAccount, compileAssigned, sizerFor } from "./memory.ts";

/** A loop over such a subquery takes its rows as they come, without an array. */
export function isStreamed(list: Expression): list is ExpressionOf<"subquery"> {
  return list.kind === "subquery" && factsOf(list).effect < Effect.volatile;
}

/** Gathers what a subquery returns into a register. */
export function compileSubquery(compiler: Compiler, steps: Pipeline, register: number): Action {
  const last = steps.at(-1);
  const sizeOf = last?.kind === "return" ? sizerFor(last.value) : () => Bytes.value;
  const results = compiler.pipeline(steps);
  const account = compileAccount(compiler);
  return (run) => {
    const holding = account(run);
    const rows: Value[] = (run.registers[register] = []);
    return results(run, (value) => {
      holding.add(Bytes.result + sizeOf(run, value));
      rows.push(value);
      return true;
    });
  };
}

/** Returns the step without what can pause in it, and the action that has to run before each of its rows. */
export function hoist(compiler: Compiler, step: Step): [Step, Action?] {
  if (!factsOfStep(step).canPause) return [step];
  const hoisted = new Hoisted(compiler);
  if (step.kind === "write" && step.upsert) {
    const { oldDocument, upsert, position } = step;
    const lookup = hoisted.assign(oldDocument, upsert.lookup);
    if (!factsOf(step.document).canPause && !factsOf(upsert.insert).canPause)
      return [{ ...step, upsert: { ...upsert, lookup } }, hoisted.action];
    const document = hoisted.take({
      kind: "ternary",
      operands: [lookup, step.document, upsert.insert],
      position,
    });
    return [{ ...step, document, upsert: { lookup, insert: document } }, hoisted.action];
  }
  // These are evaluated inside the step's loop.
  const staying: unknown[] = [
    "join" in step && step.join?.key,
    step.kind === "list" && isStreamed(step.list) && step.list,
    ...(step.kind === "graph" ? [step.prune, ...step.conditions.map(({ test }) => test)] : []),
  ];
  const rest = mapStep(step, (expression) =>
    staying.includes(expression) ? expression : hoisted.take(expression),
  );
  return rest === step ? [step] : [rest, hoisted.action];
}

/** Actions, in the order in which their expressions are written. */
class Hoisted {
  readonly #compiler: Compiler;
  readonly #actions: Action[] = [];

  constructor(compiler: Compiler) {
    this.#compiler = compiler;
  }

  get action(): Action {
    const actions = this.#actions;
    if (actions.length === 1) return actions[0] as Action;
    return (run) => run.clock.repeat(actions.length, (i) => andThen((actions[i] as Action)(run), () => true));
  }

  assign(variable: Variable, value: Expression): Expression {
    const evaluate = compileAssigned(this.#compiler, variable, this.take(value));
    this.#actions.push((run) => {
      run.registers[variable.id] = evaluate(run);
      return true;
    });
    return use(variable, value.position);
  }

  /** Returns what is left of the expression. */
  take(expression: Expression): Expression {
    if (!factsOf(expression).canPause) return expression;
    if (expression.kind === "expansion" || expression.kind === "question")
      return this.#takeFromLoop(expression);
    const result = this.#compiler.newVariable();
    const action = this.#actionFor(expression, result);
    if (!action) return this.#takeOperands(expression);
    this.#actions.push(action);
    return use(result, expression.position);
  }

  /** Undefined for a node that evaluates all its operands and cannot pause by itself. */
  #actionFor(node: Expression, result: Variable): Action | undefined {
    const compiler = this.#compiler;
    if (node.kind === "subquery") return compileSubquery(compiler, node.steps, result.id);
    if (node.kind === "once") return once(compiler, this.#branch(result, node.operands[0]));
    if (node.kind === "call" && node.callee.start) {
      const start = compilePausingCall(compiler, this.#takeOperands(node), result.id);
      return (run) => begin(start(run));
    }
    if (node.kind === "ternary") {
      const condition = compiler.expression(this.take(node.operands[0]));
      const [then, otherwise] = [
        this.#branch(result, node.operands[1]),
        this.#branch(result, node.operands[2]),
      ];
      return (run) => (condition(run) ? then(run) : otherwise(run));
    }
    if (node.kind !== "binary" || (node.operator !== "&&" && node.operator !== "||")) return undefined;
    this.assign(result, node.operands[0]);
    const [right, isAnd] = [this.#branch(result, node.operands[1]), node.operator === "&&"];
    return (run) => Boolean(run.registers[result.id]) !== isAnd || right(run);
  }

  #branch(result: Variable, value: Expression): Action {
    const branch = new Hoisted(this.#compiler);
    branch.assign(result, value);
    return branch.action;
  }

  /** An operand with an effect keeps its place before those that are hoisted. */
  #takeOperands<Node extends Expression>(node: Node): Node {
    const last = node.operands.findLastIndex((operand) => factsOf(operand).canPause);
    const operands = node.operands.map((operand, i) =>
      i < last && factsOf(operand).effect > Effect.none
        ? this.assign(this.#compiler.newVariable(), operand)
        : this.take(operand),
    );
    return { ...node, operands };
  }

  /** What `[? …]`, or an expansion with a LIMIT, evaluates for each element stays, and runs without a pause. */
  #takeFromLoop(node: ExpressionOf<"expansion" | "question">): Expression {
    const [array, ...others] = node.operands;
    if (node.kind === "expansion" && others.some((operand) => factsOf(operand).canPause)) {
      const [, offset, count] = others;
      if (
        offset.kind === "literal" &&
        offset.value === 0 &&
        count?.kind === "literal" &&
        count.value === null
      )
        return this.take(asSubquery(node));
    }
    return { ...node, operands: [this.take(array), ...others] } as unknown as Expression;
  }
}

/** Takes the action only the first time in each run. */
function once(compiler: Compiler, action: Action): Action {
  const stateOf = compiler.cached((): { hasRun: boolean } => ({ hasRun: false }));
  return (run) => {
    const state = stateOf(run);
    if (state.hasRun) return true;
    state.hasRun = true;
    return action(run);
  };
}

function asSubquery(expansion: Expansion): Expression {
  const { operands, current, position } = expansion;
  const [array, condition, offset, count, value] = operands;
  const list: Expansion = {
    ...expansion,
    operands: [array, literal(true, position), offset, count, use(current, position)],
  };
  const steps: Pipeline = [
    { kind: "list", variable: current, list, position },
    { kind: "filter", condition, position },
    { kind: "return", value, distinct: false, position },
  ];
  return { kind: "subquery", steps, operands: [], position };
}
