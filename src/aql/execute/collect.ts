import type { Value } from "../../values/value.ts";
import { andThen, type Flow } from "../flow.ts";
import type { Aggregate, CollectStep, Pipeline, ScanStep } from "../plan/plan.ts";
import { scannedAttribute } from "./access.ts";
import { ACCUMULATORS, type Accumulator } from "./aggregates.ts";
import type { BatchSink, ScannedAttribute } from "./columns.ts";
import type { Compiler, Evaluate, Stage } from "./compiler.ts";
import { accumulateColumn, accumulateValue, Groups, type GroupNode } from "./groups.ts";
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

/** For a step that the plan has marked `byColumns`: it takes the rows of its scan a chunk at a time. */
function compileBatches(
  compiler: Compiler,
  step: CollectStep,
  earlier: Pipeline,
): (run: Run, groups: Groups) => void {
  const { variable } = earlier.findLast(({ kind }) => kind === "scan") as ScanStep;
  const keys = step.groups.map(({ value }) => scannedAttribute(compiler, value) as ScannedAttribute);
  const inputs = step.aggregates.map(
    ({ value }) => compiler.registerOf(value) ?? (scannedAttribute(compiler, value) as ScannedAttribute),
  );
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

export function compileCollect(compiler: Compiler, step: CollectStep, earlier: Pipeline): Stage {
  const { groups: criteria, aggregates } = step;
  const keyValues = compiler.expressions(criteria.map(({ value }) => value));
  const keySizers = criteria.map(({ value }) => sizerFor(value));
  const inputs = compiler.expressions(aggregates.map(({ value }) => value));
  const prepareAccumulators = accumulatorsFor(aggregates);
  const takeBatches = step.byColumns ? compileBatches(compiler, step, earlier) : undefined;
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
    const emitGroup = (index: number): Flow => {
      const { keys, accumulators } = groups.all[index] as GroupNode;
      criteria.forEach(({ variable }, i) => (run.registers[variable.id] = keys[i] as Value));
      setAggregates(run, aggregates, accumulators);
      return emit();
    };
    const flow = input(run, () => addRow(run, groups));
    return holding.releaseAfter(andThen(flow, () => run.clock.repeat(groups.all.length, emitGroup)));
  };
}
