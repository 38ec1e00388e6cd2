import { compareValues } from "../values/compare.ts";
import type { Task } from "../values/task.ts";
import type { Value } from "../values/value.ts";

/** Runs of this length are left to the engine's sort, which cannot pause. */
const RUN_LENGTH = 512;
const MERGED_AT_ONCE = 4096;

/**
 * Sorts row numbers in place by their values. Stable, and linear on input that is in either order.
 * It goes depth first, so that most comparisons are of values that are still in the processor's cache.
 */
export function* mergeSort(rows: Uint32Array, column: readonly Value[]): Task<void> {
  if (rows.length <= RUN_LENGTH) return sortRun(rows, column);
  const middle = rows.length >> 1;
  yield* mergeSort(rows.subarray(0, middle), column);
  yield* mergeSort(rows.subarray(middle), column);
  yield;
  const compare = (a: number, b: number): number =>
    compareValues(column[rows[a] as number] as Value, column[rows[b] as number] as Value);
  if (compare(middle - 1, middle) <= 0) return;
  const merge: Merge = { left: rows.slice(0, middle), taken: 0, right: middle };
  if (compare(0, rows.length - 1) > 0) {
    rows.copyWithin(0, middle);
    merge.right = rows.length;
  }
  while (mergeSome(rows, column, merge)) yield;
  rows.set(merge.left.subarray(merge.taken), merge.taken + merge.right - middle);
}

function sortRun(rows: Uint32Array, column: readonly Value[]): void {
  const run: number[] = [];
  for (let i = 0; i < rows.length; i++) run.push(rows[i] as number);
  // A plain array's sort, unlike a typed one's, makes use of the order that is already there.
  rows.set(run.sort((a, b) => compareValues(column[a] as Value, column[b] as Value)));
}

/** A copy of the left half, how much of it is taken, and where the rest of the right half begins. */
interface Merge {
  readonly left: Uint32Array;
  taken: number;
  right: number;
}

/** Returns whether both halves still have rows. */
function mergeSome(rows: Uint32Array, column: readonly Value[], merge: Merge): boolean {
  const { left } = merge;
  let { taken, right } = merge;
  let to = taken + right - left.length;
  for (const stop = to + MERGED_AT_ONCE; to < stop && taken < left.length && right < rows.length; to++) {
    const a = left[taken] as number;
    const b = rows[right] as number;
    const isLeftFirst = compareValues(column[a] as Value, column[b] as Value) <= 0;
    rows[to] = isLeftFirst ? a : b;
    if (isLeftFirst) taken++;
    else right++;
  }
  merge.taken = taken;
  merge.right = right;
  return taken < left.length && right < rows.length;
}
