import { compareValues, valuesEqual } from "../values/compare.ts";
import type { Task } from "../values/task.ts";
import type { Value } from "../values/value.ts";
import { BATCH_SIZE, inBatches } from "./batches.ts";
import { partitionPoint } from "./binary-search.ts";
import { sortRows } from "./bulk-sort.ts";
import type { Visitor } from "./index.ts";
import type { Key, KeyedSlots, KeyTable } from "./keys.ts";

/** A run of entries, never empty. The keys lie flat in `values`, so an entry is no object of its own. */
interface Chunk {
  readonly values: Value[];
  readonly slots: number[];
}

/**
 * A place between entries: chunk number × `CHUNK_CAPACITY` + offset. Each place has one number, since
 * the end of a chunk is always given as the start of the next. Any change makes places stale.
 */
type Place = number;

const OFFSET_BITS = 9;
/** A chunk is split when it reaches this length. */
const CHUNK_CAPACITY = 1 << OFFSET_BITS;
const OFFSET_MASK = CHUNK_CAPACITY - 1;
const HALF_CHUNK = CHUNK_CAPACITY / 2;

function gather({ columns, slots }: KeyTable, rows: Uint32Array): Chunk {
  const width = columns.length;
  const chunk = { values: Array<Value>(rows.length * width), slots: Array<number>(rows.length) };
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i] as number;
    for (let field = 0; field < width; field++)
      chunk.values[i * width + field] = columns[field]?.[row] as Value;
    chunk.slots[i] = slots[row] as number;
  }
  return chunk;
}

/** How many different keys lie in a chunk's values. */
function countRuns(values: readonly Value[], width: number): number {
  let runs = 1;
  for (let first = width; first < values.length; first += width) {
    let i = first;
    while (i < first + width && valuesEqual(values[i] as Value, values[i - width] as Value)) i++;
    if (i < first + width) runs++;
  }
  return runs;
}

/** Entries of a key and a slot, sorted by both, in chunks: a B+tree of two levels. */
export class SortedEntries implements KeyedSlots {
  readonly #chunks: Chunk[] = [];
  /** The number of values in a key. */
  readonly #width: number;
  #distinctKeys = 0;

  private constructor(width: number) {
    this.#width = width;
  }

  static *of(table: KeyTable): Task<SortedEntries> {
    const entries = new SortedEntries(table.columns.length);
    const rows = yield* sortRows(table.columns, table.slots.length);
    yield* inBatches(rows.length, BATCH_SIZE, (first, end) => {
      for (let start = first; start < end; start += HALF_CHUNK)
        entries.#append(gather(table, rows.subarray(start, Math.min(start + HALF_CHUNK, end))));
    });
    return entries;
  }

  get distinctKeys(): number {
    return this.#distinctKeys;
  }

  add(key: Key, slot: number): void {
    const place = this.#find(key, slot);
    if (!this.#touches(place, key)) this.#distinctKeys++;
    const chunks = this.#chunks;
    if (chunks.length === 0) chunks.push({ values: [], slots: [] });
    const number = Math.min(place >> OFFSET_BITS, chunks.length - 1);
    const { values, slots } = chunks[number] as Chunk;
    const offset = Math.min(place - (number << OFFSET_BITS), slots.length);
    key.forEach((value, field) => values.splice(offset * this.#width + field, 0, value));
    slots.splice(offset, 0, slot);
    if (slots.length < CHUNK_CAPACITY) return;
    const upperHalf = { values: values.splice(HALF_CHUNK * this.#width), slots: slots.splice(HALF_CHUNK) };
    chunks.splice(number + 1, 0, upperHalf);
  }

  /** The entry must be there. */
  remove(key: Key, slot: number): void {
    const place = this.#find(key, slot);
    const number = place >> OFFSET_BITS;
    const offset = place & OFFSET_MASK;
    const { values, slots } = this.#chunks[number] as Chunk;
    values.splice(offset * this.#width, this.#width);
    slots.splice(offset, 1);
    if (slots.length === 0) this.#chunks.splice(number, 1);
    const gap = offset > 0 && offset === slots.length ? (number + 1) << OFFSET_BITS : place;
    if (!this.#touches(gap, key)) this.#distinctKeys--;
  }

  /** The place before the entries whose keys start with `prefix`. */
  before(prefix: Key): Place {
    return this.#find(prefix, -1);
  }

  /** The place after the entries whose keys start with `prefix`. */
  after(prefix: Key): Place {
    return this.#find(prefix, Infinity);
  }

  /** Visits the slots of one key. It needs one search, where a range needs two. */
  visitKey(key: Key, visit: Visitor<number>): boolean {
    const start = this.before(key);
    if (!this.#holds(start, key)) return true;
    const next = this.#next(start);
    return this.visitAscending(start, this.#holds(next, key) ? this.after(key) : next, visit);
  }

  visitAscending(start: Place, end: Place, visit: Visitor<number>): boolean {
    for (let place = start; place < end; place = (place | OFFSET_MASK) + 1) {
      const { slots } = this.#chunks[place >> OFFSET_BITS] as Chunk;
      const stop = Math.min(slots.length, end - (place & ~OFFSET_MASK));
      for (let i = place & OFFSET_MASK; i < stop; i++) if (!visit(slots[i] as number)) return false;
    }
    return true;
  }

  /** Goes down the keys, but up the slots of each key. */
  visitDescending(start: Place, end: Place, visit: Visitor<number>): boolean {
    for (let runEnd = end; runEnd > start;) {
      const runStart = this.#startOfRun(this.#previous(runEnd));
      if (!this.visitAscending(runStart, runEnd, visit)) return false;
      runEnd = runStart;
    }
    return true;
  }

  #append(chunk: Chunk): void {
    const continuesRun = this.#touches(
      this.#chunks.length << OFFSET_BITS,
      chunk.values.slice(0, this.#width),
    );
    this.#distinctKeys += countRuns(chunk.values, this.#width) - Number(continuesRun);
    this.#chunks.push(chunk);
  }

  /** Where the entries begin that have the same key as the one at `place`. */
  #startOfRun(place: Place): Place {
    const first = (place & OFFSET_MASK) * this.#width;
    const key = (this.#chunks[place >> OFFSET_BITS] as Chunk).values.slice(first, first + this.#width);
    return place > 0 && this.#holds(this.#previous(place), key) ? this.before(key) : place;
  }

  /** The place of the first entry that is not less than `prefix` followed by `slot`. */
  #find(prefix: Key, slot: number): Place {
    const chunks = this.#chunks;
    const number = partitionPoint(chunks.length, (i) => {
      const chunk = chunks[i] as Chunk;
      return this.#isLess(chunk, chunk.slots.length - 1, prefix, slot);
    });
    const chunk = chunks[number];
    const offset = chunk
      ? partitionPoint(chunk.slots.length, (i) => this.#isLess(chunk, i, prefix, slot))
      : 0;
    return (number << OFFSET_BITS) + offset;
  }

  #isLess({ values, slots }: Chunk, offset: number, prefix: Key, slot: number): boolean {
    for (let field = 0; field < prefix.length; field++) {
      const order = compareValues(values[offset * this.#width + field] as Value, prefix[field] as Value);
      if (order !== 0) return order < 0;
    }
    return (slots[offset] as number) < slot;
  }

  /** Whether there is an entry at `place`, with this key. */
  #holds(place: Place, key: Key): boolean {
    const chunk = this.#chunks[place >> OFFSET_BITS];
    if (!chunk) return false;
    const first = (place & OFFSET_MASK) * this.#width;
    return key.every((value, field) => valuesEqual(value, chunk.values[first + field] as Value));
  }

  /** Whether the entry on either side of `place` has this key. */
  #touches(place: Place, key: Key): boolean {
    return this.#holds(place, key) || (place > 0 && this.#holds(this.#previous(place), key));
  }

  #next(place: Place): Place {
    const { slots } = this.#chunks[place >> OFFSET_BITS] as Chunk;
    return ((place & OFFSET_MASK) + 1 < slots.length ? place : place | OFFSET_MASK) + 1;
  }

  #previous(place: Place): Place {
    if (place & OFFSET_MASK) return place - 1;
    return place - CHUNK_CAPACITY + (this.#chunks[(place >> OFFSET_BITS) - 1] as Chunk).slots.length - 1;
  }
}
