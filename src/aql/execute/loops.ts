import type { Visitor } from "../../indexes/index.ts";
import type { CollectionAccess } from "../../store/access.ts";
import { ErrorNum } from "../../values/errors.ts";
import { ValueMap } from "../../values/value-map.ts";
import {
  describeValue,
  isArray,
  type StoredDocument,
  type Value,
  type ValueArray,
} from "../../values/value.ts";
import { Effect, factsOf } from "../plan/facts.ts";
import type { HashJoin, ListStep, Lookup, Pipeline, ScanStep } from "../plan/plan.ts";
import { queryError } from "../syntax/query-error.ts";
import type { Compiler, Emit, Stage } from "./compiler.ts";
import { FullScan } from "./full-scan.ts";
import { compileLookup } from "./lookups.ts";
import { Bytes, Holding } from "./memory.ts";
import { compileRange } from "./ranges.ts";
import type { Run } from "./run.ts";

/** Prepares a loop, which then runs once for each incoming row, and returns false if it was stopped. */
type Loop = (run: Run, emit: Emit) => Emit;

/** Building a hash table costs several scans, so it waits to see whether the loop really repeats. */
const SCANS_BEFORE_HASHING = 2;

function stageOf(loop: Loop): Stage {
  return (input) => (run, emit) => input(run, loop(run, emit));
}

function visitAll(run: Run, items: ValueArray, slot: number, emit: Emit): boolean {
  for (let i = 0; i < items.length; i++) {
    run.tick();
    run.registers[slot] = items[i] as Value;
    if (!emit()) return false;
  }
  return true;
}

/** An array index files a document under each element, so a list of values may find it more than once. */
function triesSeveralElements(lookup: Lookup): boolean {
  return (
    "prefix" in lookup &&
    lookup.prefix.some(({ isList }, i) => isList && lookup.index.fields[i]?.includes("[*]"))
  );
}

export function compileScan(compiler: Compiler, step: ScanStep, following: Pipeline): Stage {
  const slot = step.variable.id;
  const lookups = step.access?.lookups ?? [];
  const collectionIn = (run: Run): CollectionAccess =>
    (step.seesWrites ? run.currentDatabase : run.database).collection(step.collection);
  if (lookups.length === 0 && !step.join) {
    const scan = new FullScan(compiler, step.variable, following);
    return stageOf((run, emit) => {
      const collection = collectionIn(run);
      return () => scan.run(run, collection, emit);
    });
  }
  const searches = lookups.map((lookup) => compileLookup(compiler, lookup));
  const mayRepeat = lookups.length > 1 || lookups.some(triesSeveralElements);
  const loop: Loop = (run, emit) => {
    const { registers, stats } = run;
    const collection = collectionIn(run);
    const visitScanned: Visitor<Value> = (document) => {
      stats.scannedFull++;
      run.tick();
      registers[slot] = document;
      return emit();
    };
    const visitFound: Visitor<StoredDocument> = (document) => {
      stats.scannedIndex++;
      run.tick();
      registers[slot] = document;
      return emit();
    };
    const first = searches[0];
    if (!first) return () => collection.scan(visitScanned);
    if (!mayRepeat) return () => first(run, collection, visitFound) ?? collection.scan(visitScanned);
    return () => {
      const seen = new Set<StoredDocument>();
      const unlessSeen =
        (visit: Visitor<StoredDocument>): Visitor<StoredDocument> =>
        (document) =>
          seen.size === seen.add(document).size || visit(document);
      return searches.every(
        (search) =>
          search(run, collection, unlessSeen(visitFound)) ?? collection.scan(unlessSeen(visitScanned)),
      );
    };
  };
  return stageOf(step.join ? joinByHash(compiler, loop, step.join, slot, () => null) : loop);
}

export function compileList(compiler: Compiler, { list, variable, join }: ListStep): Stage {
  const slot = variable.id;
  const range = compileRange(compiler, list);
  if (range) {
    return stageOf((run, emit) => () => {
      const [first, last] = range(run);
      for (let i = 0, length = Math.abs(last - first); i <= length; i++) {
        run.tick();
        run.registers[slot] = first <= last ? first + i : first - i;
        if (!emit()) return false;
      }
      return true;
    });
  }
  if (list.kind === "subquery" && factsOf(list).effect < Effect.volatile) {
    const results = compiler.pipeline(list.steps);
    return stageOf((run, emit) => () => {
      let wantsMore = true;
      results(run, (value) => {
        run.registers[slot] = value;
        return (wantsMore = emit());
      });
      return wantsMore;
    });
  }
  const evaluate = compiler.expression(list);
  const loop: Loop = (run, emit) => () => {
    const items = evaluate(run);
    if (isArray(items)) return visitAll(run, items, slot, emit);
    const message = `FOR needs an array or a collection, not ${describeValue(items)}; for a missing array, add "|| []"`;
    throw queryError(ErrorNum.arrayExpected, message, list.position);
  };
  return stageOf(join ? joinByHash(compiler, loop, join, slot, evaluate) : loop);
}

interface HashedItems {
  source: Value;
  scans: number;
  table: ValueMap<Value[]> | undefined;
  readonly holding: Holding;
}

/** The table serves for as long as `sourceOf` gives the identical value. */
function joinByHash(
  compiler: Compiler,
  loop: Loop,
  join: HashJoin,
  slot: number,
  sourceOf: (run: Run) => Value,
): Loop {
  const [key, probe] = compiler.expressions([join.key, join.probe]);
  const hashed = compiler.cached((run): HashedItems => ({
    source: null,
    scans: 0,
    table: undefined,
    holding: new Holding(run),
  }));
  const buildTable = (run: Run, holding: Holding): ValueMap<Value[]> => {
    const table = new ValueMap<Value[]>();
    loop(run, () => {
      const item = run.registers[slot] as Value;
      const value = key(run);
      const bucket = table.get(value);
      holding.add(bucket ? Bytes.value : Bytes.mapEntry);
      if (bucket) bucket.push(item);
      else table.set(value, [item]);
      return true;
    })();
    return table;
  };
  return (run, emit) => {
    const [state, scanAll] = [hashed(run), loop(run, emit)];
    return () => {
      const source = sourceOf(run);
      if (source !== state.source) {
        state.holding.release();
        Object.assign(state, { source, scans: 0, table: undefined });
      }
      if (++state.scans <= SCANS_BEFORE_HASHING) return scanAll();
      const bucket = (state.table ??= buildTable(run, state.holding)).get(probe(run));
      return !bucket || visitAll(run, bucket, slot, emit);
    };
  };
}
