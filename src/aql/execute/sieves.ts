/** Drops rows of a full scan a chunk at a time, in short loops over its columns. */
import type { Chunk } from "../../store/chunk.ts";
import { compareValues } from "../../values/compare.ts";
import type { Value } from "../../values/value.ts";
import type { Expression, Pipeline, Variable } from "../plan/plan.ts";
import { splitOn } from "../plan/walk.ts";
import { attributeOf } from "./access.ts";
import { equal, order } from "./comparisons.ts";
import type { Compiler } from "./compiler.ts";
import { compileSpan } from "./ordering.ts";
import type { Run } from "./run.ts";

/** Moves those of the first `count` rows that pass to the front, and returns their number. */
export type Sieve = (run: Run, chunk: Chunk, rows: number[], count: number) => number;
/** Leaves out the chunks that cannot matter. */
export type ChunkChoice = (run: Run, chunks: readonly Chunk[]) => readonly Chunk[];

const SIGNS: Readonly<Partial<Record<string, number>>> = { "<": -1, "<=": -1, ">": 1, ">=": 1 };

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

function compileSieve(compiler: Compiler, variable: Variable, condition: Expression): Sieve | undefined {
  const isNegated = condition.kind === "unary" && condition.operator === "!";
  const tested = attributeOf(compiler, variable, isNegated ? condition.operands[0] : condition);
  if (tested) return (_, chunk, rows, count) => keepTruthy(chunk.values(tested), rows, count, !isNegated);
  if (condition.kind !== "binary") return undefined;

  const { operator, operands } = condition;
  const left = attributeOf(compiler, variable, operands[0]);
  const path = left ?? attributeOf(compiler, variable, operands[1]);
  const slot = compiler.slotOf(operands[left ? 1 : 0]);
  if (!path || slot === undefined || slot === variable.id) return undefined;
  if (operator === "==" || operator === "!=") {
    return (run, chunk, rows, count) =>
      keepEqual(chunk.values(path), rows, count, run.registers[slot] as Value, operator === "==");
  }
  const written = SIGNS[operator];
  if (written === undefined) return undefined;
  const [sign, orEqual] = [left ? written : -written, operator.endsWith("=")];
  return (run, chunk, rows, count) =>
    keepOrdered(chunk.values(path), rows, count, run.registers[slot] as Value, sign, orEqual);
}

/**
 * Takes conditions over from the filters that follow, up to the first that needs calculating, since that may warn
 * or fail for a row that a later one would drop.
 */
export function compileSieves(compiler: Compiler, variable: Variable, following: Pipeline): Sieve[] {
  const sieves: Sieve[] = [];
  for (const step of following) {
    if (step.kind !== "filter") {
      compiler.fedByScan.set(step, variable);
      break;
    }
    const remaining = splitOn("&&", step.condition);
    compiler.remainingConditions.set(step, remaining);
    for (; remaining[0]; remaining.shift()) {
      const sieve = compileSieve(compiler, variable, remaining[0]);
      if (!sieve) return sieves;
      sieves.push(sieve);
    }
  }
  return sieves;
}

/** The best k rows are no worse than the k-th best of the chunks' first values. So about k chunks matter. */
export function compileChunkChoice(
  compiler: Compiler,
  variable: Variable,
  [sort]: Pipeline,
): ChunkChoice | undefined {
  if (sort?.kind !== "sort" || !sort.limit || sort.limit.countsAll) return undefined;
  const [path, ...others] = sort.keys.map(({ value }) => attributeOf(compiler, variable, value));
  if (!path || others.includes(undefined)) return undefined;
  const descending = Boolean(sort.keys[0]?.descending);
  const compare = (a: Value, b: Value): number => (descending ? compareValues(b, a) : compareValues(a, b));
  const span = compileSpan(compiler, sort.limit);
  return (run, chunks) => {
    const wanted = span(run).end;
    if (wanted === 0 || 2 * wanted > chunks.length) return chunks;
    const firsts = chunks.map((chunk) => {
      run.tick(chunk.count);
      return chunk.first(path, descending);
    });
    const cutoff = firsts.toSorted(compare)[wanted - 1] as Value;
    return chunks.filter((_, i) => compare(firsts[i] as Value, cutoff) <= 0);
  };
}
