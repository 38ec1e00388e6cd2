import { ErrorNum } from "../../values/errors.ts";
import { describeValue, type Value } from "../../values/value.ts";
import { andThen, type Flow } from "../flow.ts";
import { addDuration, parseDuration } from "../functions/date/duration.ts";
import type { WindowStep } from "../plan/plan.ts";
import { literal } from "../syntax/ast.ts";
import { queryError } from "../syntax/query-error.ts";
import { accumulatorsFor, setAggregates } from "./collect.ts";
import type { Compiler, Stage } from "./compiler.ts";
import { Holding, sizerFor } from "./memory.ts";
import { RowBuffer, type Carried, type SavedRow } from "./row-buffer.ts";

/** Moves a range value to the start or the end of its window. */
function compileShift(step: WindowStep, bound: number | string, sign: 1 | -1): (value: number) => number {
  if (typeof bound === "number") return (value) => value + sign * bound;
  const duration = parseDuration(bound);
  if (duration) return (value) => addDuration(value, duration, sign);
  const message = `WINDOW needs an ISO duration such as "PT30M", not ${describeValue(bound)}`;
  throw queryError(ErrorNum.badParameter, message, step.position);
}

/** The first index whose row satisfies `isPast`, which must hold for all rows after it too. */
function firstPast(rows: readonly SavedRow[], isPast: (rangeValue: Value) => boolean): number {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(rows[middle]?.[0] ?? null)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Strings, arrays and objects are sorted behind all numbers; null and booleans before them. */
function placeOf(value: Value): number {
  if (typeof value === "number") return value;
  return value === null || typeof value === "boolean" ? -Infinity : Infinity;
}

export function compileWindow(compiler: Compiler, step: WindowStep, carried: Carried): Stage {
  const { aggregates, rangeValue } = step;
  const columns = [rangeValue ?? literal(null, step.position), ...aggregates.map(({ value }) => value)];
  const [values, sizers] = [compiler.expressions(columns), columns.map(sizerFor)];
  const [toStart, toEnd] = [compileShift(step, step.preceding, -1), compileShift(step, step.following, 1)];
  const prepareAccumulators = accumulatorsFor(aggregates);
  const frameOf = (rows: readonly SavedRow[], index: number): [number, number] | undefined => {
    if (!rangeValue)
      return [Math.max(0, Math.ceil(toStart(index))), Math.min(rows.length, Math.floor(toEnd(index)) + 1)];
    const value = rows[index]?.[0];
    if (typeof value !== "number") return undefined;
    const [least, most] = [
      Math.max(toStart(value), -Number.MAX_VALUE),
      Math.min(toEnd(value), Number.MAX_VALUE),
    ];
    return [
      firstPast(rows, (other) => placeOf(other) >= least),
      firstPast(rows, (other) => placeOf(other) > most),
    ];
  };
  return (input) => (run, emit) => {
    const buffer = new RowBuffer(run, carried);
    const { rows } = buffer;
    const flow = input(run, () => {
      const row = values.map((value) => value(run));
      buffer.save(
        row,
        sizers.reduce((bytes, sizeOf, i) => bytes + sizeOf(run, row[i] as Value), 0),
      );
      return true;
    });
    const holding = new Holding(run);
    const newAccumulators = prepareAccumulators(run, holding);
    let [accumulators, start, end] = [newAccumulators(), 0, 0];
    const addNextRow = (): true => {
      const row = rows[end++] as SavedRow;
      accumulators.forEach((accumulator, i) => accumulator.add(row[i + 1] as Value));
      return true;
    };
    const emitAggregates = (): Flow => {
      setAggregates(run, aggregates, accumulators);
      return emit();
    };
    const emitRow = (index: number): Flow => {
      const frame = frameOf(rows, index);
      if (!frame) {
        run.warn(
          ErrorNum.invalidArithmeticValue,
          `WINDOW needs a number, not ${describeValue(rows[index]?.[0])}`,
        );
        for (const { variable } of aggregates) run.registers[variable.id] = null;
        return emit();
      }
      // A frame that only grows, as for a running total, goes on from the one before.
      if (frame[0] !== start || frame[1] < end) {
        holding.release();
        [accumulators, start, end] = [newAccumulators(), frame[0], frame[0]];
      }
      return andThen(run.clock.repeat(frame[1] - end, addNextRow), emitAggregates);
    };
    return holding.releaseAfter(andThen(flow, () => buffer.replay(emitRow)));
  };
}
