import type { Task } from "../values/task.ts";
import { inBatches } from "./batches.ts";

type Comparator = (a: number, b: number) => number;

/** Runs of this length are left to the engine's sort, which cannot pause. */
const RUN_LENGTH = 512;
const MERGED_AT_ONCE = 4096;

/** Sorts numbers in place by what they stand for. Stable, and linear on input that is in either order. */
export function* mergeSort(rows: Uint32Array, compare: Comparator): Task<void> {
  yield* inBatches(rows.length, RUN_LENGTH, (start, end) => {
    const run: number[] = [];
    for (let i = start; i < end; i++) run.push(rows[i] as number);
    // A plain array's sort, unlike a typed one's, makes use of the order that is already there.
    rows.set(run.sort(compare), start);
  });
  for (let length = RUN_LENGTH; length < rows.length; length *= 2) {
    for (let start = 0; start + length < rows.length; start += 2 * length) {
      yield;
      yield* merge(rows.subarray(start, start + 2 * length), length, compare);
    }
  }
}

/** Merges the sorted parts before and from `middle`. */
function* merge(rows: Uint32Array, middle: number, compare: Comparator): Task<void> {
  if (compare(rows[middle - 1] as number, rows[middle] as number) <= 0) return;
  const left = rows.slice(0, middle);
  let taken = 0;
  let right = middle;
  if (compare(left[0] as number, rows.at(-1) as number) > 0) {
    rows.copyWithin(0, middle);
    right = rows.length;
  }
  const mergeSome = (): void => {
    let i = taken;
    let j = right;
    for (let steps = MERGED_AT_ONCE; steps > 0 && i < middle && j < rows.length; steps--) {
      const to = i + j - middle;
      rows[to] = (compare(left[i] as number, rows[j] as number) <= 0 ? left[i++] : rows[j++]) as number;
    }
    taken = i;
    right = j;
  };
  for (mergeSome(); taken < middle && right < rows.length; mergeSome()) yield;
  rows.set(left.subarray(taken), taken + right - middle);
}
