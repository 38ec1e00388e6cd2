import { sortRows } from "../../indexes/bulk-sort.ts";
import { compareValues } from "../../values/compare.ts";
import { ErrorNum } from "../../values/errors.ts";
import { finish } from "../../values/task.ts";
import { describeValue, type Value } from "../../values/value.ts";
import type { Expression, LimitStep, SortStep } from "../plan/plan.ts";
import { queryError } from "../syntax/query-error.ts";
import type { Compiler, Evaluate, Stage } from "./compiler.ts";
import { sizerFor, type Sizer } from "./memory.ts";
import { RowBuffer, type Carried, type SavedRow } from "./row-buffer.ts";
import type { Run } from "./run.ts";

/** Under a limit of k rows, a sort keeps up to twice that plus this many before it drops the worst. */
const SPARE_ROWS = 32;
/** From here on, the radix sort that builds indexes is quicker than comparing. */
const MANY_ROWS = 2000;

function compileAmount(compiler: Compiler, amount: Expression, ifNull: number): (run: Run) => number {
  const evaluate = compiler.expression(amount);
  return (run) => {
    const value = evaluate(run) ?? ifNull;
    if (typeof value === "number" && value >= 0) return Math.trunc(value);
    const message = `LIMIT needs a number of 0 or more, not ${describeValue(value)}`;
    throw queryError(ErrorNum.numberOutOfRange, message, amount.position);
  };
}

/** Gives the index of the first row that passes, and of the first after that which does not. */
export function compileSpan(
  compiler: Compiler,
  { offset, count }: LimitStep,
): (run: Run) => { start: number; end: number } {
  const [skipped, taken] = [compileAmount(compiler, offset, 0), compileAmount(compiler, count, Infinity)];
  return compiler.cached((run) => {
    const start = skipped(run);
    return { start, end: start + taken(run) };
  });
}

/** With `drains`, it takes in all rows though it needs no more, because producing them writes. */
export function compileLimit(compiler: Compiler, step: LimitStep, drains: boolean): Stage {
  const span = compileSpan(compiler, step);
  const { countsAll } = step;
  const readsAll = drains || countsAll;
  return (input) => (run, emit) => {
    const { start, end } = span(run);
    let seen = 0;
    let wantsMore = start < end;
    input(run, () => {
      if (seen++ >= start && wantsMore) wantsMore = emit() && seen < end;
      return wantsMore || readsAll;
    });
    if (countsAll) run.fullCount += seen;
  };
}

/** Reversing before and after an ascending sort gives a descending one that is still stable. */
function sortByFirstValue(rows: SavedRow[], descending: boolean): SavedRow[] {
  if (descending) rows.reverse();
  const order = finish(sortRows([rows.map((row) => row[0] as Value)], rows.length));
  const sorted = rows.map((_, i) => rows[order[i] as number] as SavedRow);
  return descending ? sorted.reverse() : sorted;
}

/** Stable, also under a limit, where it holds O(k) rows and turns most others away with one comparison. */
export function compileSort(compiler: Compiler, { keys, limit }: SortStep, carried: Carried): Stage {
  const values = compiler.expressions(keys.map(({ value }) => value));
  const sizers = keys.map(({ value }) => sizerFor(value));
  const signs = keys.map(({ descending }) => (descending ? -1 : 1));
  const span = limit && compileSpan(compiler, limit);
  const compare = (a: SavedRow, b: SavedRow): number => {
    for (let i = 0; i < signs.length; i++) {
      const order = compareValues(a[i] as Value, b[i] as Value);
      if (order !== 0) return order * (signs[i] as number);
    }
    return 0;
  };
  const sorted = (run: Run, rows: SavedRow[]): SavedRow[] => {
    if (keys.length === 1 && rows.length > MANY_ROWS) return sortByFirstValue(rows, signs[0] === -1);
    return rows.sort((a, b) => {
      run.tick();
      return compare(a, b);
    });
  };
  return (input) => (run, emit) => {
    const wanted = span ? span(run).end : Infinity;
    const buffer = new RowBuffer(run, carried);

    const current: SavedRow = values.map(() => null);
    let worst: SavedRow | undefined;
    let seen = 0;
    const sortAndTrim = (): void => {
      const rows = (buffer.rows = sorted(run, buffer.rows));
      if (rows.length <= wanted) return;
      buffer.holding.release(1 - wanted / rows.length);
      rows.length = wanted;
      worst = rows.at(-1);
    };
    input(run, () => {
      seen++;
      for (let i = 0; i < values.length; i++) current[i] = (values[i] as Evaluate)(run);
      if (worst && compare(current, worst) >= 0) return true;
      let bytes = 0;
      for (let i = 0; i < sizers.length; i++) bytes += (sizers[i] as Sizer)(run, current[i] as Value);
      buffer.save(current, bytes);
      if (buffer.rows.length >= 2 * wanted + SPARE_ROWS) sortAndTrim();
      return true;
    });
    sortAndTrim();
    if (limit?.countsAll) run.fullCount += seen - buffer.rows.length;
    buffer.replay(emit);
  };
}

export function compileBarrier(carried: Carried): Stage {
  return (input) => (run, emit) => {
    const buffer = new RowBuffer(run, carried);
    input(run, () => {
      buffer.save([], 0);
      return true;
    });
    buffer.replay(emit);
  };
}
