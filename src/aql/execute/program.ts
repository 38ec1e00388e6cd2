import type { DatabaseAccess } from "../../store/access.ts";
import { getAttribute, type Value, type ValueObject } from "../../values/value.ts";
import type { FindFunction } from "../function-lookup.ts";
import type { Expression, Plan } from "../plan/plan.ts";
import type { QueryOptions, QueryResult } from "../query-types.ts";
import { Compiler, type Instrument } from "./compiler.ts";
import { compileExpression, compileRows } from "./expression.ts";
import { measure, resultSizer } from "./memory.ts";
import { compilePipeline } from "./pipeline.ts";
import { Run } from "./run.ts";

/** A compiled plan, which can run any number of times. */
export type Program = (database: DatabaseAccess, bindVars: ValueObject, options: QueryOptions) => QueryResult;

const PARTS = { expression: compileExpression, pipeline: compilePipeline };

export function compilePlan(plan: Plan, findFunction: FindFunction, instrument?: Instrument): Program {
  const compiler = new Compiler(PARTS, plan.variables.length, instrument);
  const produceRows = compileRows(compiler, plan.steps, resultSizer(plan.steps));
  const hasCountingLimit = plan.steps.some((step) => step.kind === "limit" && step.countsAll);
  const written = [...plan.collections].flatMap(([name, access]) => (access === "write" ? name : []));
  return (database, bindVars, options) => {
    const run = new Run(database, compiler.registers.slice(), options, findFunction, written);
    compiler.parameterSlots.forEach((slot, name) => (run.registers[slot] = getAttribute(bindVars, name)));
    plan.warnings.forEach(({ code, message }) => run.warn(code, message));
    const rows = produceRows(run);
    if (options.fullCount) run.stats.fullCount = hasCountingLimit ? run.fullCount : rows.length;
    return { rows, extra: { warnings: run.warnings, stats: run.stats } };
  };
}

/** Even a constant needs a register for each CURRENT. */
function registersFor(expression: Expression): number {
  const own = "current" in expression ? expression.current.id + 1 : 0;
  return expression.operands.reduce<number>((most, operand) => Math.max(most, registersFor(operand)), own);
}

/** Evaluates an expression without variables or bind parameters, for the planner. */
export function evaluateConstant(
  expression: Expression,
  database: DatabaseAccess,
  options: QueryOptions,
  findFunction: FindFunction,
): Value {
  const compiler = new Compiler(PARTS, registersFor(expression));
  const evaluate = compiler.expression(expression);
  const run = new Run(database, compiler.registers, options, findFunction);
  const value = evaluate(run);
  measure(run, value);
  return value;
}
