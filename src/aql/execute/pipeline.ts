import { ValueSet } from "../../values/value-map.ts";
import type { Value } from "../../values/value.ts";
import { Effect, factsOfPipeline } from "../plan/facts.ts";
import type { FilterStep, LetStep, Pipeline, ReturnStep, Step, Variable } from "../plan/plan.ts";
import { firstLoopOf, outputsOf } from "../plan/walk.ts";
import { compileCollect } from "./collect.ts";
import { precede, type Compiler, type Results, type Rows, type Stage } from "./compiler.ts";
import { hoist } from "./hoisting.ts";
import { compileList, compileScan } from "./loops.ts";
import { Bytes, compileAssigned, Holding, sizerFor } from "./memory.ts";
import { compileBarrier, compileLimit, compileSort } from "./ordering.ts";
import type { Carried } from "./row-buffer.ts";
import { compileWindow } from "./window.ts";
import { compileWrite } from "./write.ts";

const ONE_EMPTY_ROW: Rows = (_run, emit) => emit();

export function compilePipeline(compiler: Compiler, steps: Pipeline): Results {
  const result = compiler.newVariable();
  const rows = steps.reduce((input, written, index) => {
    const [step, action] = hoist(compiler, written);
    const own =
      step.kind === "return"
        ? compileReturn(compiler, step, result)
        : compileStep(compiler, step, steps, index);
    const stage = action ? precede(own, action) : own;
    return (compiler.instrument?.wrap(written, stage) ?? stage)(input);
  }, ONE_EMPTY_ROW);
  if (steps.at(-1)?.kind !== "return") return (run) => rows(run, () => true);
  return (run, visit) => rows(run, () => visit(run.registers[result.id] as Value));
}

function compileStep(
  compiler: Compiler,
  step: Exclude<Step, ReturnStep>,
  steps: Pipeline,
  index: number,
): Stage {
  switch (step.kind) {
    case "scan":
      return compileScan(compiler, step, steps.slice(index + 1));
    case "list":
      return compileList(compiler, step);
    case "graph":
      return compiler.optional("graphs")(compiler, step, factsOfPipeline(steps.slice(index + 1)).variables);
    case "let":
      return compileLet(compiler, step);
    case "filter":
      return compileFilter(compiler, step);
    case "sort":
      return compileSort(compiler, step, carriedOver(steps, index));
    case "limit":
      return compileLimit(compiler, step, factsOfPipeline(steps.slice(0, index)).effect === Effect.writes);
    case "collect":
      return compileCollect(compiler, step, steps.slice(0, index));
    case "window":
      return compileWindow(compiler, step, carriedOver(steps, index));
    case "write":
      return compileWrite(compiler, step);
    case "barrier":
      return compileBarrier(carriedOver(steps, index));
  }
}

/** The variables that differ from row to row and are read after the step. */
function carriedOver(steps: Pipeline, index: number): Carried {
  const readLater = factsOfPipeline(steps.slice(index + 1)).variables;
  const earlier = steps.slice(firstLoopOf(steps), index);
  const variables = earlier.flatMap(outputsOf).filter((variable) => readLater.has(variable));
  // A COLLECT is still holding its groups, and accounting for them, while they are sorted.
  const grouped = earlier.filter(({ kind }) => kind === "collect").flatMap(outputsOf);
  return {
    registers: variables.map(({ id }) => id),
    measured: variables.filter((variable) => !variable.isStored && !grouped.includes(variable)),
  };
}

function compileLet(compiler: Compiler, { variable, value }: LetStep): Stage {
  const { id } = variable;
  const evaluate = compileAssigned(compiler, variable, value);
  return (input) => (run, emit) =>
    input(run, () => {
      run.registers[id] = evaluate(run);
      return emit();
    });
}

function compileFilter(compiler: Compiler, { condition, byColumns }: FilterStep): Stage {
  if (byColumns) return (input) => input;
  const passes = compiler.expression(condition);
  return (input) => (run, emit) =>
    input(run, () => {
      if (passes(run)) return emit();
      run.stats.filtered++;
      return true;
    });
}

function compileReturn(
  compiler: Compiler,
  { value, distinct, position }: ReturnStep,
  variable: Variable,
): Stage {
  const assign = compileLet(compiler, { kind: "let", variable, value, position });
  if (!distinct) return assign;
  const sizeOf = sizerFor(value);
  return (input) => {
    const rows = assign(input);
    return (run, emit) => {
      const seen = new ValueSet();
      const holding = new Holding(run);
      const flow = rows(run, () => {
        const result = run.registers[variable.id] as Value;
        if (!seen.add(result)) return true;
        holding.add(Bytes.mapEntry + sizeOf(run, result));
        return emit();
      });
      return holding.releaseAfter(flow);
    };
  };
}
