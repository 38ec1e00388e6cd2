import { compareValues } from "../values/compare.ts";
import { ValueMap } from "../values/value-map.ts";
import type { Value } from "../values/value.ts";

/** Row numbers, in some order. */
type Rows = Uint32Array;

/** The row numbers in AQL's order of the columns' values. Equal rows keep their order. */
export function sortRows(columns: readonly (readonly Value[])[], rowCount: number): Rows {
  const rows = new Uint32Array(rowCount);
  for (let row = 0; row < rowCount; row++) rows[row] = row;
  // Each pass is stable, so sorting by the last column first leaves the first one deciding.
  for (const column of columns.toReversed()) sortByColumn(rows, column);
  return rows;
}

/** Sets the numbers apart, so that a few nulls or strings do not cost them their fast sort. */
function sortByColumn(rows: Rows, column: readonly Value[]): void {
  const kinds = new Uint32Array(column.length);
  let lesser = 0;
  let numbers = 0;
  for (let row = 0; row < column.length; row++) {
    const value = column[row];
    if (typeof value === "number") {
      kinds[row] = 1;
      numbers++;
    } else if (value === null || typeof value === "boolean") lesser++;
    else kinds[row] = 2;
  }
  sortByDigit(rows, kinds, 0);
  sortByComparing(rows.subarray(0, lesser), column);
  sortNumbers(rows.subarray(lesser, lesser + numbers), column as readonly number[]);
  sortByComparing(rows.subarray(lesser + numbers), column);
}

const DIGIT_BITS = 11;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;

/** One stable pass of a radix sort, by the digit of each row's word that starts at bit `shift`. */
function sortByDigit(rows: Rows, words: Uint32Array, shift: number): void {
  const starts = new Uint32Array(DIGIT_MASK + 1);
  const digits = new Uint16Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const digit = ((words[rows[i] as number] as number) >>> shift) & DIGIT_MASK;
    digits[i] = digit;
    (starts[digit] as number)++;
  }
  for (let digit = 0, start = 0; digit <= DIGIT_MASK; digit++) {
    const count = starts[digit] as number;
    if (count === rows.length) return;
    starts[digit] = start;
    start += count;
  }
  const unsorted = rows.slice();
  for (let i = 0; i < rows.length; i++)
    rows[(starts[digits[i] as number] as number)++] = unsorted[i] as number;
}

/** The bits of a double sort as an integer once the sign is flipped, and for a negative one all bits. */
function sortNumbers(rows: Rows, column: readonly number[]): void {
  if (rows.length < 2) return;
  const high = new Uint32Array(column.length);
  const low = new Uint32Array(column.length);
  const bits = new DataView(new ArrayBuffer(8));
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i] as number;
    bits.setFloat64(0, (column[row] as number) + 0);
    const flip = bits.getInt32(0) >> 31;
    high[row] = bits.getInt32(0) ^ (flip | (1 << 31));
    low[row] = bits.getInt32(4) ^ flip;
  }
  for (const words of [low, high]) {
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) sortByDigit(rows, words, shift);
  }
}

function sortByComparing(rows: Rows, column: readonly Value[]): void {
  const groups = groupRows(rows, column);
  if (!groups) {
    // A plain array's sort, unlike a typed one's, takes linear time on input that is already in order.
    rows.set(Array.from(rows).sort((a, b) => compareValues(column[a] as Value, column[b] as Value)));
    return;
  }
  let start = 0;
  for (const [, group] of [...groups.entries()].sort((a, b) => compareValues(a[0], b[0]))) {
    rows.set(group, start);
    start += group.length;
  }
}

/** Grouping leaves only the distinct values to be compared. It gives up if they repeat too little. */
function groupRows(rows: Rows, column: readonly Value[]): ValueMap<number[]> | undefined {
  const groups = new ValueMap<number[]>();
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i] as number;
    const group = groups.get(column[row] as Value);
    if (group) group.push(row);
    else if (groups.size * 16 > rows.length) return undefined;
    else groups.set(column[row] as Value, [row]);
  }
  return groups;
}
