import type { CollectionAccess } from "../../store/access.ts";
import type { Chunk } from "../../store/chunk.ts";
import { ErrorNum } from "../../values/errors.ts";
import { ValueMap } from "../../values/value-map.ts";
import {
  describeValue,
  isArray,
  type StoredDocument,
  type Value,
  type ValueArray,
} from "../../values/value.ts";
import { andThen, type Flow } from "../flow.ts";
import type { HashJoin, ListStep, Lookup, Pipeline, ScanStep } from "../plan/plan.ts";
import { queryError } from "../syntax/query-error.ts";
import { prepare, type Compiler, type Emit, type Stage, type Search } from "./compiler.ts";
import { FullScan } from "./full-scan.ts";
import { isStreamed } from "./hoisting.ts";
import { IndexCursor } from "./index-cursor.ts";
import { compileLookup, prepareLookup } from "./lookups.ts";
import { Bytes, Holding } from "./memory.ts";
import { compileRange } from "./ranges.ts";
import type { Run } from "./run.ts";

/** Prepares a loop, which then runs once for each incoming row, and answers false if it was stopped. */
type Loop = (run: Run, emit: Emit) => Emit;

/** Building a hash table costs several scans, so it waits to see whether the loop really repeats. */
const SCANS_BEFORE_HASHING = 2;

function stageOf(loop: Loop): Stage {
  return (input) => (run, emit) => input(run, loop(run, emit));
}

function visitAll(run: Run, items: ValueArray, register: number, emit: Emit): Flow {
  return run.clock.repeat(items.length, (i) => {
    run.registers[register] = items[i] as Value;
    return emit();
  });
}

function visitDocuments(
  { clock }: Run,
  collection: CollectionAccess,
  visit: (document: StoredDocument) => Flow,
): Flow {
  const chunks = collection.chunks();
  return clock.repeat(chunks.length, (i) => {
    const { documents } = chunks[i] as Chunk;
    return clock.repeat(documents.length, (row) => !documents[row] || visit(documents[row]));
  });
}

/** An array index files a document under each element, so a list of values may find it more than once. */
function triesSeveralElements(lookup: Lookup): boolean {
  return (
    "prefix" in lookup &&
    lookup.prefix.some(({ isList }, i) => isList && lookup.index.fields[i]?.includes("[*]"))
  );
}

export function compileScan(compiler: Compiler, step: ScanStep, following: Pipeline): Stage {
  const register = step.variable.id;
  const lookups = step.access?.lookups ?? [];
  const collectionIn = (run: Run): CollectionAccess =>
    (step.seesWrites ? run.currentDatabase : run.database).collection(step.collection);
  if (lookups.length === 0 && !step.join) {
    const scan = new FullScan(compiler, step, following);
    return stageOf((run, emit) => {
      const collection = collectionIn(run);
      return () => scan.run(run, collection, emit);
    });
  }
  const searches = lookups.map((lookup) => compileLookup(compiler, lookup));
  const mayRepeat = lookups.length > 1 || lookups.some(triesSeveralElements);
  const loop: Loop = (run, emit) => {
    const { registers, stats, clock } = run;
    const collection = collectionIn(run);
    const seen = mayRepeat ? new Set<StoredDocument>() : undefined;
    const cursor = new IndexCursor(collection, (document) => {
      if (seen && seen.size === seen.add(document).size) return clock.pace(true);
      stats.scannedIndex++;
      registers[register] = document;
      return clock.pace(emit());
    });
    const scanAll = (): Flow =>
      visitDocuments(run, collection, (document) => {
        if (seen && seen.size === seen.add(document).size) return true;
        stats.scannedFull++;
        registers[register] = document;
        return emit();
      });
    const first = searches[0];
    if (!seen) return () => first?.(run, cursor) ?? scanAll();
    return () => {
      seen.clear();
      return clock.repeat(searches.length, (i) => (searches[i] as Search)(run, cursor) ?? scanAll());
    };
  };
  const stage = stageOf(step.join ? joinByHash(compiler, loop, step.join, register, () => null) : loop);
  return prepare(compiler, stage, function* (run) {
    for (const lookup of lookups) yield* prepareLookup(lookup, collectionIn(run));
  });
}

export function compileList(compiler: Compiler, { list, variable, join }: ListStep): Stage {
  const register = variable.id;
  const range = compileRange(compiler, list);
  if (range) {
    return stageOf((run, emit) => () => {
      const [first, last] = range(run);
      return run.clock.repeat(Math.abs(last - first) + 1, (i) => {
        run.registers[register] = first <= last ? first + i : first - i;
        return emit();
      });
    });
  }
  if (isStreamed(list)) {
    const results = compiler.pipeline(list.steps);
    return stageOf((run, emit) => {
      let wantsMore = true;
      const note = (answer: boolean): boolean => (wantsMore = answer);
      const visit = (value: Value): Flow => {
        run.registers[register] = value;
        return andThen(emit(), note);
      };
      return () => andThen(results(run, visit), () => wantsMore);
    });
  }
  const evaluate = compiler.expression(list);
  const loop: Loop = (run, emit) => () => {
    const items = evaluate(run);
    if (isArray(items)) return visitAll(run, items, register, emit);
    const message = `FOR needs an array or a collection, not ${describeValue(items)}; for a missing array, add "|| []"`;
    throw queryError(ErrorNum.arrayExpected, message, list.position);
  };
  return stageOf(join ? joinByHash(compiler, loop, join, register, evaluate) : loop);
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
  register: number,
  sourceOf: (run: Run) => Value,
): Loop {
  const [key, probe] = compiler.expressions([join.key, join.probe]);
  const hashed = compiler.cached((run): HashedItems => ({
    source: null,
    scans: 0,
    table: undefined,
    holding: new Holding(run),
  }));
  const buildTable = (run: Run, state: HashedItems): Flow => {
    const table = (state.table = new ValueMap<Value[]>());
    return loop(run, () => {
      const item = run.registers[register] as Value;
      const value = key(run);
      const bucket = table.get(value);
      state.holding.add(bucket ? Bytes.value : Bytes.mapEntry);
      if (bucket) bucket.push(item);
      else table.set(value, [item]);
      return true;
    })();
  };
  return (run, emit) => {
    const [state, scanAll] = [hashed(run), loop(run, emit)];
    const visitMatches = (): Flow => {
      const bucket = state.table?.get(probe(run));
      return !bucket || visitAll(run, bucket, register, emit);
    };
    return () => {
      const source = sourceOf(run);
      if (source !== state.source) {
        state.holding.release();
        Object.assign(state, { source, scans: 0, table: undefined });
      }
      if (++state.scans <= SCANS_BEFORE_HASHING) return scanAll();
      return state.table ? visitMatches() : andThen(buildTable(run, state), visitMatches);
    };
  };
}
