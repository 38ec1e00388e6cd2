import type { DatabaseAccess } from "../../store/access.ts";
import { getAttribute, type Value, type ValueObject } from "../../values/value.ts";
import type { Expression, Plan } from "../plan/plan.ts";
import { Compiler, type Instrument, type OptionalCompilers, type Results } from "./compiler.ts";
import { compileExpression } from "./expression.ts";
import { measure, resultSizer, type Sizer } from "./memory.ts";
import { compilePipeline } from "./pipeline.ts";
import { Run, type Setting } from "./run.ts";

/** A compiled plan, which can run any number of times, also at once. */
export interface Program {
  createRun(setting: Setting, bindVars: ValueObject): Run;
  readonly results: Results;
  readonly sizeOf: Sizer;
  /** Whether a `LIMIT` counts the rows for `fullCount`. */
  readonly countsAll: boolean;
}

const PARTS = { expression: compileExpression, pipeline: compilePipeline };

/** The database as a query sees it: writes to the named collections take effect, but reads do not show them. */
function hideWrites(database: DatabaseAccess, written: readonly string[]): DatabaseAccess {
  if (written.length === 0) return database;
  const views = new Map(written.map((name) => [name, database.collection(name).asItWas()]));
  return {
    databaseName: database.databaseName,
    catalogVersion: database.catalogVersion,
    collection: (name) => views.get(name) ?? database.collection(name),
    findCollection: (name) => views.get(name) ?? database.findCollection(name),
    listCollections: () => database.listCollections(),
  };
}

export function compilePlan(plan: Plan, optional: OptionalCompilers, instrument?: Instrument): Program {
  const compiler = new Compiler({ ...optional, ...PARTS }, plan.variables.length, instrument);
  const written = [...plan.collections].flatMap(([name, access]) => (access === "write" ? name : []));
  return {
    createRun(setting, bindVars) {
      const run = new Run(setting, compiler.registers.slice(), hideWrites(setting.database, written));
      compiler.parameterRegisters.forEach(
        (register, name) => (run.registers[register] = getAttribute(bindVars, name)),
      );
      plan.warnings.forEach(({ code, message }) => run.warn(code, message));
      return run;
    },
    results: compiler.pipeline(plan.steps),
    sizeOf: resultSizer(plan.steps),
    countsAll: plan.steps.some((step) => step.kind === "limit" && step.countsAll),
  };
}

/** Even a constant needs a register for each CURRENT. */
function registersFor(expression: Expression): number {
  const own = "current" in expression ? expression.current.id + 1 : 0;
  return expression.operands.reduce<number>((most, operand) => Math.max(most, registersFor(operand)), own);
}

/** Evaluates an expression without variables or bind parameters, for the planner. */
export function evaluateConstant(expression: Expression, setting: Setting): Value {
  const compiler = new Compiler(PARTS, registersFor(expression));
  const evaluate = compiler.expression(expression);
  const run = new Run(setting, compiler.registers, setting.database);
  const value = evaluate(run);
  measure(run, value);
  return value;
}
