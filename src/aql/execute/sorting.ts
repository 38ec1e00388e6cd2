import { inBatches } from "../../indexes/batches.ts";
import { sortRows } from "../../indexes/bulk-sort.ts";
import { compareValues } from "../../values/compare.ts";
import type { Task } from "../../values/task.ts";
import type { Value } from "../../values/value.ts";
import type { Clock } from "./clock.ts";
import type { SavedRow } from "./row-buffer.ts";

/** So many rows are sorted by comparing, without a pause. For more, the radix sort that builds indexes is quicker. */
export const FEW_ROWS = 1024;
const ROWS_COPIED_AT_ONCE = 16_384;

/** The order of rows that begin with their sort keys. All sorts are stable. */
export class RowOrder {
  /** For each key 1, or -1 if it is descending. */
  readonly #signs: readonly number[];

  constructor(signs: readonly number[]) {
    this.#signs = signs;
  }

  readonly compare = (a: SavedRow, b: SavedRow): number => {
    const signs = this.#signs;
    for (let i = 0; i < signs.length; i++) {
      const order = compareValues(a[i] as Value, b[i] as Value);
      if (order !== 0) return order * (signs[i] as number);
    }
    return 0;
  };

  /** Sorts by one key, and then each run of rows that tie on it by the next. */
  *sort(rows: SavedRow[], clock: Clock, key = 0): Task<SavedRow[]> {
    if (rows.length <= FEW_ROWS) return rows.sort(this.compare);
    const sorted = yield* sortByKey(rows, key, this.#signs[key] === -1);
    for (let start = 0, end = 1; key + 1 < this.#signs.length && start < sorted.length; end++) {
      if (clock.tick()) yield;
      if (
        end < sorted.length &&
        compareValues(sorted[start]?.[key] as Value, sorted[end]?.[key] as Value) === 0
      )
        continue;
      if (end - start > 1) {
        const ties = yield* this.sort(sorted.slice(start, end), clock, key + 1);
        for (let i = 0; i < ties.length; i++) sorted[start + i] = ties[i] as SavedRow;
      }
      start = end;
    }
    return sorted;
  }
}

/** Reversing before and after an ascending sort gives a descending one that is still stable. */
function* sortByKey(rows: SavedRow[], key: number, descending: boolean): Task<SavedRow[]> {
  if (descending) rows.reverse();
  const column = yield* arrayOf(rows.length, (i) => rows[i]?.[key] as Value);
  const order = yield* sortRows([column], rows.length);
  if (descending) order.reverse();
  return yield* arrayOf(rows.length, (i) => rows[order[i] as number] as SavedRow);
}

function* arrayOf<T>(length: number, valueAt: (index: number) => T): Task<T[]> {
  const values = new Array<T>(length);
  yield* inBatches(length, ROWS_COPIED_AT_ONCE, (start, end) => {
    for (let i = start; i < end; i++) values[i] = valueAt(i);
  });
  return values;
}
