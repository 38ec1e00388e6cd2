import { compareValues } from "../values/compare.ts";
import { getPath, type StoredDocument, type Value } from "../values/value.ts";

export const CHUNK_BITS = 8;
export const CHUNK_SIZE = 1 << CHUNK_BITS;
/** Beyond this many, the oldest column of a chunk makes room. */
const MAX_COLUMNS = 12;

export interface ColumnPath {
  readonly names: readonly string[];
  /** The same for equal paths, and only for those. */
  readonly id: string;
}

interface Column {
  readonly values: Value[];
  least?: Value;
  greatest?: Value;
}

export function columnPath(names: readonly string[]): ColumnPath {
  return { names, id: JSON.stringify(names) };
}

/**
 * The documents of neighbouring slots. They lie scattered over the heap, and a scan spends most of its time
 * waiting for them. So the attributes that scans read are also kept side by side, until the next write.
 */
export class Chunk {
  readonly documents: (StoredDocument | undefined)[];
  count: number;
  /** Tells a table whether the chunk is its alone; see `SlotTable`. */
  readonly epoch: number;
  #columns: Map<string, Column> | undefined;

  constructor(epoch: number, original?: Chunk) {
    this.documents = original ? original.documents.slice() : [];
    this.count = original ? original.count : 0;
    this.epoch = epoch;
  }

  set(row: number, document: StoredDocument | undefined): void {
    this.count += (document ? 1 : 0) - (this.documents[row] ? 1 : 0);
    this.documents[row] = document;
    this.#columns = undefined;
  }

  /** Writes the rows that hold a document to the front of `rows`, and returns their number. */
  listRows(rows: number[]): number {
    const { documents } = this;
    let count = 0;
    for (let row = 0; row < documents.length; row++) if (documents[row] !== undefined) rows[count++] = row;
    return count;
  }

  countUpTo(lastRow: number): number {
    let count = 0;
    for (let row = 0; row <= lastRow; row++) if (this.documents[row] !== undefined) count++;
    return count;
  }

  hasColumn({ id }: ColumnPath): boolean {
    return this.#columns?.has(id) ?? false;
  }

  columnIds(): string[] {
    return [...(this.#columns?.keys() ?? [])];
  }

  /** One attribute of each document, by row. A value may be exchanged only for an identical one. */
  values(path: ColumnPath): Value[] {
    return this.#column(path).values;
  }

  /** The value that a sort by this attribute would put first. */
  first(path: ColumnPath, descending: boolean): Value {
    const column = this.#column(path);
    return descending
      ? (column.greatest ??= this.#extreme(column.values, -1))
      : (column.least ??= this.#extreme(column.values, 1));
  }

  #extreme(values: readonly Value[], sign: number): Value {
    let best: Value | undefined;
    for (let row = 0; row < values.length; row++) {
      const value = values[row] as Value;
      if (this.documents[row] && (best === undefined || compareValues(value, best) * sign < 0)) best = value;
    }
    return best ?? null;
  }

  #column({ names, id }: ColumnPath): Column {
    const columns = (this.#columns ??= new Map<string, Column>());
    let column = columns.get(id);
    if (column) return column;
    if (columns.size >= MAX_COLUMNS) columns.delete(columns.keys().next().value as string);
    columns.set(id, (column = { values: gather(this.documents, names) }));
    return column;
  }
}

function gather(documents: readonly (StoredDocument | undefined)[], names: readonly string[]): Value[] {
  const values = Array<Value>(documents.length).fill(null);
  for (let row = 0; row < documents.length; row++) {
    const value = getPath(documents[row] ?? null, names);
    // A fraction is an object of its own. Calculating it anew puts the copy next to those of its neighbours.
    values[row] = typeof value === "number" ? value + 0 : value;
  }
  return values;
}
