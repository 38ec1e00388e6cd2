import { ValueMap } from "../../values/value-map.ts";
import type { Value } from "../../values/value.ts";
import type { Aggregate, CollectStep } from "../plan/plan.ts";
import { ACCUMULATORS, type Accumulator } from "./aggregates.ts";
import type { Compiler, Evaluate, Stage } from "./compiler.ts";
import { Bytes, Holding, sizerFor } from "./memory.ts";
import type { Run } from "./run.ts";

interface Group {
  readonly keys: readonly Value[];
  readonly accumulators: readonly Accumulator[];
}

/** One level of maps for each group key, so that finding a group builds no combined key. */
type GroupTree = ValueMap<GroupTree | Group>;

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
    return () => makers.map((make) => make());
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

export function compileCollect(compiler: Compiler, { groups: criteria, aggregates }: CollectStep): Stage {
  const keyValues = compiler.expressions(criteria.map(({ value }) => value));
  const keySizers = criteria.map(({ value }) => sizerFor(value));
  const inputs = compiler.expressions(aggregates.map(({ value }) => value));
  const prepareAccumulators = accumulatorsFor(aggregates);
  const groupBytes = Bytes.mapEntry + Bytes.row + Bytes.value * aggregates.length;
  const last = criteria.length - 1;
  return (input) => (run, emit) => {
    const holding = new Holding(run);
    const newAccumulators = prepareAccumulators(run, holding);
    const tree: GroupTree = new ValueMap();
    const groups: Group[] = [];
    const keys: Value[] = criteria.map(() => null);
    const addGroup = (): Group => {
      holding.add(keySizers.reduce((bytes, sizeOf, i) => bytes + sizeOf(run, keys[i] as Value), groupBytes));
      const group = { keys: keys.slice(), accumulators: newAccumulators() };
      groups.push(group);
      return group;
    };
    const findGroup = (): Group => {
      let node: GroupTree | Group = tree;
      for (let i = 0; i <= last; i++) {
        const level = node as GroupTree;
        const key = (keys[i] = (keyValues[i] as Evaluate)(run));
        const known = level.get(key);
        node = known ?? (i === last ? addGroup() : new ValueMap());
        if (!known) level.set(key, node);
      }
      return node as Group;
    };
    const everything = criteria.length === 0 ? addGroup() : undefined;
    input(run, () => {
      const { accumulators } = everything ?? findGroup();
      for (let i = 0; i < inputs.length; i++)
        (accumulators[i] as Accumulator).add((inputs[i] as Evaluate)(run));
      return true;
    });
    groups.every((group) => {
      run.tick();
      criteria.forEach(({ variable }, i) => (run.registers[variable.id] = group.keys[i] as Value));
      setAggregates(run, aggregates, group.accumulators);
      return emit();
    });
    holding.release();
  };
}
