/** Drops rows of a full scan a chunk at a time, in short loops over its columns. */
import type { Chunk } from "../../store/chunk.ts";
import { compareValues } from "../../values/compare.ts";
import type { Task } from "../../values/task.ts";
import type { Value } from "../../values/value.ts";
import { columnTestOf, type ColumnTest } from "../plan/columns.ts";
import type { Expression, LimitStep, SortKey, SortStep, Variable } from "../plan/plan.ts";
import { scannedAttribute } from "./access.ts";
import type { ScannedAttribute } from "./columns.ts";
import { equal, order } from "./comparisons.ts";
import type { Compiler } from "./compiler.ts";
import { compileSpan } from "./ordering.ts";
import type { Run } from "./run.ts";

/** Moves those of the first `count` rows that pass to the front, and returns their number. */
export type Sieve = (run: Run, chunk: Chunk, rows: number[], count: number) => number;
/** Leaves out the chunks that cannot matter. */
export type ChunkChoice = (run: Run, chunks: readonly Chunk[]) => Task<readonly Chunk[]>;

// These loops count with `Number`, since the processor could not predict a branch.

function keepTruthy(values: readonly Value[], rows: number[], count: number, expected: boolean): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const row = (rows[kept] = rows[i] as number);
    kept += Number(Boolean(values[row]) === expected);
  }
  return kept;
}

function keepEqual(
  values: readonly Value[],
  rows: number[],
  count: number,
  other: Value,
  expected: boolean,
): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const row = (rows[kept] = rows[i] as number);
    kept += Number(equal(values[row] as Value, other) === expected);
  }
  return kept;
}

function keepOrdered(
  values: readonly Value[],
  rows: number[],
  count: number,
  other: Value,
  sign: number,
  orEqual: boolean,
): number {
  const threshold = orEqual ? -Number.MIN_VALUE : 0;
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const row = (rows[kept] = rows[i] as number);
    kept += Number(sign * order(values[row] as Value, other) > threshold);
  }
  return kept;
}

/** For a filter that the plan has marked `byColumns`. */
export function compileSieve(compiler: Compiler, variable: Variable, condition: Expression): Sieve {
  const test = columnTestOf(variable, condition) as ColumnTest;
  const path = scannedAttribute(compiler, test.attribute) as ScannedAttribute;
  if (test.operator === "is")
    return (_, chunk, rows, count) => keepTruthy(chunk.values(path), rows, count, test.expected);
  const { operator, isMirrored } = test;
  const register = compiler.registerOf(test.other) as number;
  if (operator === "==" || operator === "!=") {
    return (run, chunk, rows, count) =>
      keepEqual(chunk.values(path), rows, count, run.registers[register] as Value, operator === "==");
  }
  const [sign, orEqual] = [operator.startsWith("<") === isMirrored ? 1 : -1, operator.endsWith("=")];
  return (run, chunk, rows, count) =>
    keepOrdered(chunk.values(path), rows, count, run.registers[register] as Value, sign, orEqual);
}

/** The best k rows are no worse than the k-th best of the chunks' first values. So about k chunks matter. */
export function compileChunkChoice(compiler: Compiler, { keys, limit }: SortStep): ChunkChoice {
  const { value, descending } = keys[0] as SortKey;
  const path = scannedAttribute(compiler, value) as ScannedAttribute;
  const compare = (a: Value, b: Value): number => (descending ? compareValues(b, a) : compareValues(a, b));
  const span = compileSpan(compiler, limit as LimitStep);
  return function* (run, chunks) {
    const wanted = span(run).end;
    if (wanted === 0 || 2 * wanted > chunks.length) return chunks;
    const firsts: Value[] = [];
    for (const chunk of chunks) {
      const work = chunk.hasColumn(path) ? 1 : chunk.count;
      firsts.push(chunk.first(path, descending));
      if (run.tick(work)) yield;
    }
    const cutoff = firsts.toSorted(compare)[wanted - 1] as Value;
    return chunks.filter((_, i) => compare(firsts[i] as Value, cutoff) <= 0);
  };
}
