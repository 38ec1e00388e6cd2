import { ErrorNum } from "../../values/errors.ts";
import type { Task } from "../../values/task.ts";
import { describeValue, type Value } from "../../values/value.ts";
import { andThen, begin, type Flow } from "../flow.ts";
import type { Expression, LimitStep, SortStep } from "../plan/plan.ts";
import { queryError } from "../syntax/query-error.ts";
import type { Compiler, Evaluate, Stage } from "./compiler.ts";
import { sizerFor, type Sizer } from "./memory.ts";
import { RowBuffer, type Carried, type SavedRow } from "./row-buffer.ts";
import type { Run } from "./run.ts";
import { FEW_ROWS, RowOrder } from "./sorting.ts";

/** Under a limit of k rows, a sort keeps up to twice that plus this many before it drops the worst. */
const SPARE_ROWS = 32;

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
    const note = (answer: boolean): boolean => (wantsMore = answer && seen < end) || readsAll;
    const flow = input(run, () =>
      seen++ >= start && wantsMore ? andThen(emit(), note) : wantsMore || readsAll,
    );
    if (!countsAll) return flow;
    return andThen(flow, () => {
      run.fullCount += seen;
      return true;
    });
  };
}

/** Stable, also under a limit, where it holds O(k) rows and turns most others away with one comparison. */
export function compileSort(compiler: Compiler, { keys, limit }: SortStep, carried: Carried): Stage {
  const values = compiler.expressions(keys.map(({ value }) => value));
  const sizers = keys.map(({ value }) => sizerFor(value));
  const order = new RowOrder(keys.map(({ descending }) => (descending ? -1 : 1)));
  const { compare } = order;
  const span = limit && compileSpan(compiler, limit);
  function* sortMany(run: Run, rows: SavedRow[], keep: (sorted: SavedRow[]) => true): Task<boolean> {
    return keep(yield* order.sort(rows, run.clock));
  }
  return (input) => (run, emit) => {
    const wanted = span ? span(run).end : Infinity;
    const buffer = new RowBuffer(run, carried);

    const current: SavedRow = values.map(() => null);
    let worst: SavedRow | undefined;
    let seen = 0;
    const keepBest = (rows: SavedRow[]): true => {
      buffer.rows = rows;
      if (rows.length <= wanted) return true;
      buffer.holding.release(1 - wanted / rows.length);
      rows.length = wanted;
      worst = rows.at(-1);
      return true;
    };
    const sortAndTrim = (): Flow => {
      const { rows } = buffer;
      run.tick(rows.length);
      return rows.length <= FEW_ROWS ? keepBest(rows.sort(compare)) : begin(sortMany(run, rows, keepBest));
    };
    const flow = input(run, () => {
      seen++;
      for (let i = 0; i < values.length; i++) current[i] = (values[i] as Evaluate)(run);
      if (worst && compare(current, worst) >= 0) return true;
      let bytes = 0;
      for (let i = 0; i < sizers.length; i++) bytes += (sizers[i] as Sizer)(run, current[i] as Value);
      buffer.save(current, bytes);
      return buffer.rows.length < 2 * wanted + SPARE_ROWS || sortAndTrim();
    });
    return andThen(andThen(flow, sortAndTrim), () => {
      if (limit?.countsAll) run.fullCount += seen - buffer.rows.length;
      return buffer.replay(emit);
    });
  };
}

export function compileBarrier(carried: Carried): Stage {
  return (input) => (run, emit) => {
    const buffer = new RowBuffer(run, carried);
    const flow = input(run, () => {
      buffer.save([], 0);
      return true;
    });
    return andThen(flow, () => buffer.replay(emit));
  };
}
