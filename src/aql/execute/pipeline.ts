import { ValueSet } from "../../values/value-map.ts";
import type { Value } from "../../values/value.ts";
import { Effect, factsOfPipeline } from "../plan/facts.ts";
import type { FilterStep, LetStep, Pipeline, ReturnStep, Step } from "../plan/plan.ts";
import { binary, firstLoopOf, outputsOf } from "../plan/walk.ts";
import { compileCollect } from "./collect.ts";
import type { Compiler, Results, Rows, Stage } from "./compiler.ts";
import { compileGraph } from "./graph.ts";
import { compileList, compileScan } from "./loops.ts";
import { Bytes, compileAssigned, Holding, sizerFor } from "./memory.ts";
import { compileBarrier, compileLimit, compileSort } from "./ordering.ts";
import type { Carried } from "./row-buffer.ts";
import { compileWindow } from "./window.ts";
import { compileWrite } from "./write.ts";

const ONE_EMPTY_ROW: Rows = (_run, emit) => void emit();

export function compilePipeline(compiler: Compiler, steps: Pipeline): Results {
  const resultSlot = compiler.registers.push(null) - 1;
  const rows = steps.reduce((input, step, index) => {
    const stage =
      step.kind === "return"
        ? compileReturn(compiler, step, resultSlot)
        : compileStep(compiler, step, steps, index);
    return (compiler.instrument?.(step, stage) ?? stage)(input);
  }, ONE_EMPTY_ROW);
  if (steps.at(-1)?.kind !== "return") return (run) => rows(run, () => true);
  return (run, visit) => rows(run, () => visit(run.registers[resultSlot] as Value));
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
      return compileGraph(compiler, step, factsOfPipeline(steps.slice(index + 1)).variables);
    case "let":
      return compileLet(compiler, step);
    case "filter":
      return compileFilter(compiler, step);
    case "sort":
      return compileSort(compiler, step, carriedOver(steps, index));
    case "limit":
      return compileLimit(compiler, step, factsOfPipeline(steps.slice(0, index)).effect === Effect.writes);
    case "collect":
      return compileCollect(compiler, step);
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
    slots: variables.map(({ id }) => id),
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

function compileFilter(compiler: Compiler, step: FilterStep): Stage {
  const conditions = compiler.remainingConditions.get(step) ?? [step.condition];
  if (conditions.length === 0) return (input) => input;
  const passes = compiler.expression(conditions.reduce((all, next) => binary("&&", all, next)));
  return (input) => (run, emit) =>
    input(run, () => {
      if (passes(run)) return emit();
      run.stats.filtered++;
      return true;
    });
}

function compileReturn(compiler: Compiler, { value, distinct, position }: ReturnStep, slot: number): Stage {
  const assign = compileLet(compiler, {
    kind: "let",
    variable: { id: slot, name: "", isStored: false },
    value,
    position,
  });
  if (!distinct) return assign;
  const sizeOf = sizerFor(value);
  return (input) => {
    const rows = assign(input);
    return (run, emit) => {
      const seen = new ValueSet();
      const holding = new Holding(run);
      rows(run, () => {
        const result = run.registers[slot] as Value;
        if (!seen.add(result)) return true;
        holding.add(Bytes.mapEntry + sizeOf(run, result));
        return emit();
      });
      holding.release();
    };
  };
}
