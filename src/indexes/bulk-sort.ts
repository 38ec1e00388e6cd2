import type { Task } from "../values/task.ts";
import { ValueMap } from "../values/value-map.ts";
import type { Value } from "../values/value.ts";
import { BATCH_SIZE, inBatches } from "./batches.ts";
import { mergeSort } from "./merge-sort.ts";

/** Row numbers, in some order. */
type Rows = Uint32Array;

/** For passes that take a few nanoseconds a row. */
const ROWS_AT_ONCE = 65_536;

/** The row numbers in AQL's order of the columns' values. Equal rows keep their order. */
export function* sortRows(columns: readonly (readonly Value[])[], rowCount: number): Task<Rows> {
  const rows = countUpTo(rowCount);
  // Each pass is stable, so sorting by the last column first leaves the first one deciding.
  for (const column of columns.toReversed()) yield* sortByColumn(rows, column);
  return rows;
}

function countUpTo(count: number): Rows {
  const rows = new Uint32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}

const LESSER = 0;
const NUMBER = 1;
const GREATER = 2;

/** Sets the numbers apart, so that a few nulls or strings do not cost them their fast sort. */
function* sortByColumn(rows: Rows, column: readonly Value[]): Task<void> {
  const kinds = new Uint32Array(column.length);
  yield* inBatches(column.length, ROWS_AT_ONCE, (start, end) => classify(column, kinds, start, end));
  const ends = yield* sortByDigit(rows, kinds, 0);
  yield* sortByComparing(rows.subarray(0, ends[LESSER]), column);
  yield* sortNumbers(rows.subarray(ends[LESSER], ends[NUMBER]), column as readonly number[]);
  yield* sortByComparing(rows.subarray(ends[NUMBER]), column);
}

function classify(column: readonly Value[], kinds: Uint32Array, start: number, end: number): void {
  for (let row = start; row < end; row++) {
    const value = column[row];
    kinds[row] =
      typeof value === "number" ? NUMBER : value === null || typeof value === "boolean" ? LESSER : GREATER;
  }
}

const DIGIT_BITS = 11;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;

/**
 * One stable pass of a radix sort, by the digit of each row's word that starts at bit `shift`.
 * Returns where the rows of each digit end.
 */
function* sortByDigit(rows: Rows, words: Uint32Array, shift: number): Task<Uint32Array> {
  const places = new Uint32Array(DIGIT_MASK + 1);
  const digits = new Uint16Array(rows.length);
  yield* inBatches(rows.length, ROWS_AT_ONCE, (start, end) =>
    countDigits(rows.subarray(start, end), words, shift, digits.subarray(start, end), places),
  );
  if (places.includes(rows.length)) return places.fill(rows.length, digits[0]);
  for (let digit = 0, start = 0; digit <= DIGIT_MASK; digit++) {
    const count = places[digit] as number;
    places[digit] = start;
    start += count;
  }
  const unsorted = rows.slice();
  yield* inBatches(rows.length, ROWS_AT_ONCE, (start, end) =>
    distribute(unsorted.subarray(start, end), digits.subarray(start, end), places, rows),
  );
  return places;
}

function countDigits(
  rows: Rows,
  words: Uint32Array,
  shift: number,
  digits: Uint16Array,
  counts: Uint32Array,
): void {
  for (let i = 0; i < rows.length; i++) {
    const digit = ((words[rows[i] as number] as number) >>> shift) & DIGIT_MASK;
    digits[i] = digit;
    (counts[digit] as number)++;
  }
}

function distribute(rows: Rows, digits: Uint16Array, places: Uint32Array, target: Rows): void {
  for (let i = 0; i < rows.length; i++) target[(places[digits[i] as number] as number)++] = rows[i] as number;
}

function* sortNumbers(rows: Rows, column: readonly number[]): Task<void> {
  if (rows.length < 2) return;
  const high = new Uint32Array(column.length);
  const low = new Uint32Array(column.length);
  yield* inBatches(rows.length, ROWS_AT_ONCE, (start, end) =>
    toWords(rows.subarray(start, end), column, high, low),
  );
  for (const words of [low, high]) {
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      yield* sortByDigit(rows, words, shift);
      if (rows.length > BATCH_SIZE) yield;
    }
  }
}

/** The bits of a double sort as an integer once the sign is flipped, and for a negative one all bits. */
function toWords(rows: Rows, column: readonly number[], high: Uint32Array, low: Uint32Array): void {
  const bits = new DataView(new ArrayBuffer(8));
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i] as number;
    bits.setFloat64(0, (column[row] as number) + 0);
    const flip = bits.getInt32(0) >> 31;
    high[row] = bits.getInt32(0) ^ (flip | (1 << 31));
    low[row] = bits.getInt32(4) ^ flip;
  }
}

function* sortByComparing(rows: Rows, column: readonly Value[]): Task<void> {
  const groups = new ValueMap<number[]>();
  for (let start = 0; start < rows.length; start += BATCH_SIZE) {
    if (start > 0) yield;
    // Grouping leaves only the distinct values to be compared. It does not pay if they repeat too little.
    if (!addToGroups(rows.subarray(start, start + BATCH_SIZE), column, groups, rows.length / 16))
      return yield* mergeSort(rows, column);
  }
  const members = [...groups.values()];
  const order = countUpTo(members.length);
  yield* mergeSort(order, [...groups.keys()]);
  let place = 0;
  yield* inBatches(order.length, BATCH_SIZE, (start, end) => {
    for (const position of order.subarray(start, end)) {
      const group = members[position] as number[];
      rows.set(group, place);
      place += group.length;
    }
  });
}

/** Returns false if there would be more than `most` groups. */
function addToGroups(
  rows: Rows,
  column: readonly Value[],
  groups: ValueMap<number[]>,
  most: number,
): boolean {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i] as number;
    const group = groups.get(column[row] as Value);
    if (group) group.push(row);
    else if (groups.size > most) return false;
    else groups.set(column[row] as Value, [row]);
  }
  return true;
}
