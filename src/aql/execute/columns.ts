import { columnPath, type Chunk, type ColumnPath } from "../../store/chunk.ts";
import { getPath, type StoredDocument, type Value } from "../../values/value.ts";

/** A column pays off only if many rows of its chunk are asked for it, so the first few do without. */
const READS_BEFORE_COLUMN = 4;

/** An attribute path of the variable of a full scan. */
export interface ScannedAttribute extends ColumnPath {
  /** The variable's register. */
  readonly register: number;
  /** Its number among the attributes of this scan. */
  readonly index: number;
}

/** The attributes that a plan reads of one scan's documents. */
export class ScannedAttributes {
  readonly #register: number;
  readonly #byId = new Map<string, ScannedAttribute>();

  constructor(register: number) {
    this.#register = register;
  }

  get size(): number {
    return this.#byId.size;
  }

  include(names: readonly string[]): ScannedAttribute {
    const { id } = columnPath(names);
    const attribute = this.#byId.get(id) ?? { names, id, register: this.#register, index: this.#byId.size };
    this.#byId.set(id, attribute);
    return attribute;
  }
}

/** Some documents of a chunk: those in the first `count` of `rows`. */
export interface Batch {
  readonly chunk: Chunk;
  readonly rows: readonly number[];
  readonly count: number;
}

export type BatchSink = (batch: Batch) => void;

/** Where a running scan is in one chunk. */
export class ScanPosition {
  row = 0;
  /** How many rows of the batch it has sent on. */
  sent = 0;
  /** Of no use, except that it keeps `countTexts` from being optimised away. */
  textsFetched = 0;
  readonly #batch: Batch;
  /** For each attribute its column, or until then the number of reads. */
  readonly #columns: (readonly Value[] | number)[] = [];

  constructor(batch: Batch, attributeCount: number) {
    this.#batch = batch;
    for (let i = 0; i < attributeCount; i++) this.#columns.push(0);
  }

  read(attribute: ScannedAttribute): Value {
    const column = this.#columns[attribute.index] as readonly Value[] | number;
    return typeof column === "number" ? this.#readEarly(attribute, column + 1) : (column[this.row] as Value);
  }

  #readEarly(attribute: ScannedAttribute, reads: number): Value {
    const { chunk } = this.#batch;
    if (reads < READS_BEFORE_COLUMN && !chunk.hasColumn(attribute)) {
      this.#columns[attribute.index] = reads;
      return getPath(chunk.documents[this.row] as StoredDocument, attribute.names);
    }
    const column = (this.#columns[attribute.index] = chunk.values(attribute));
    this.textsFetched += countTexts(column, this.#batch);
    return column[this.row] as Value;
  }
}

/** In so short a loop the processor fetches many strings from memory at once, and the rows then find them cached. */
function countTexts(column: readonly Value[], { rows, count }: Batch): number {
  let texts = 0;
  for (let i = 0; i < count; i++) if (typeof column[rows[i] as number] === "string") texts++;
  return texts;
}
