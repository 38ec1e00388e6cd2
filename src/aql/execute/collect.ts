import type { Value } from "../../values/value.ts";
import type { Aggregate, CollectStep } from "../plan/plan.ts";
import { attributeOf } from "./access.ts";
import { ACCUMULATORS, type Accumulator } from "./aggregates.ts";
import type { Compiler, Evaluate, Stage } from "./compiler.ts";
import type { BatchSink } from "./full-scan.ts";
import { accumulateColumn, accumulateValue, Groups } from "./groups.ts";
import { Bytes, Holding, sizerFor } from "./memory.ts";
import type { Run } from "./run.ts";

/** Prepares to make the accumulators of one group after another, and to account for what they keep. */
export function accumulatorsFor(
  aggregates: readonly Aggregate[],
): (run: Run, holding: Holding) => () => Accumulator[] {
  const sized = aggregates.map(({ name, value }) => ({
    create: ACCUMULATORS[name],
    sizeOf: sizerFor(value),
  }));
  return (run, holding) => {
    const makers = sized.map(({ create, sizeOf }) => {
      const keep = (value: Value, overhead: number): void => holding.add(overhead + sizeOf(run, value));
      return () => create(keep);
    });
    // `map` gives another kind of array once it is optimised, which would undo the optimising of its readers.
    return () => Array.from(makers, (make) => make());
  };
}

export function setAggregates(
  run: Run,
  aggregates: readonly Aggregate[],
  accumulators: readonly Accumulator[],
): void {
  aggregates.forEach(
    ({ variable }, i) => (run.registers[variable.id] = (accumulators[i] as Accumulator).result()),
  );
}

/** Where a full scan leads straight to the step, and the step calculates nothing, it can take whole columns. */
function compileBatches(
  compiler: Compiler,
  step: CollectStep,
): ((run: Run, groups: Groups) => void) | undefined {
  const variable = compiler.fedByScan.get(step);
  if (!variable) return undefined;
  const keys = step.groups.map(({ value }) => attributeOf(compiler, variable, value));
  const inputs = step.aggregates.map(({ name, value }) => {
    const slot = compiler.slotOf(value);
    // Counting looks at no value.
    return slot === variable.id && name !== "LENGTH"
      ? undefined
      : (slot ?? attributeOf(compiler, variable, value));
  });
  if (!keys.every((key) => key !== undefined) || !inputs.every((input) => input !== undefined))
    return undefined;
  return (run, groups) =>
    (run.batchSinks ??= new Map<number, BatchSink>()).set(variable.id, (batch) => {
      const reached = groups.locate(batch, keys);
      inputs.forEach((input, index) => {
        if (typeof input === "number")
          accumulateValue(reached, index, batch.count, run.registers[input] as Value);
        else accumulateColumn(reached, index, batch, batch.chunk.values(input));
      });
    });
}

export function compileCollect(compiler: Compiler, step: CollectStep): Stage {
  const { groups: criteria, aggregates } = step;
  const keyValues = compiler.expressions(criteria.map(({ value }) => value));
  const keySizers = criteria.map(({ value }) => sizerFor(value));
  const inputs = compiler.expressions(aggregates.map(({ value }) => value));
  const prepareAccumulators = accumulatorsFor(aggregates);
  const takeBatches = compileBatches(compiler, step);
  const groupBytes = Bytes.mapEntry + Bytes.row + Bytes.value * aggregates.length;
  const addRow = (run: Run, groups: Groups): true => {
    let node = groups.root;
    for (let i = 0; i < keyValues.length; i++) node = groups.child(node, (keyValues[i] as Evaluate)(run));
    for (let i = 0; i < inputs.length; i++)
      (node.accumulators[i] as Accumulator).add((inputs[i] as Evaluate)(run));
    return true;
  };
  return (input) => (run, emit) => {
    const holding = new Holding(run);
    const newAccumulators = prepareAccumulators(run, holding);
    const groups = new Groups(criteria.length, ({ keys }) => {
      holding.add(keySizers.reduce((bytes, sizeOf, i) => bytes + sizeOf(run, keys[i] as Value), groupBytes));
      return newAccumulators();
    });
    takeBatches?.(run, groups);
    input(run, () => addRow(run, groups));
    groups.all.every(({ keys, accumulators }) => {
      run.tick();
      criteria.forEach(({ variable }, i) => (run.registers[variable.id] = keys[i] as Value));
      setAggregates(run, aggregates, accumulators);
      return emit();
    });
    holding.release();
  };
}
