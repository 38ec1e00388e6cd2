import type { QueryExtra, QueryResult } from "../../aql/query-types.ts";
import { ArangoError, ErrorNum } from "../../values/errors.ts";

/** Rows that are read once, from first to last. */
export abstract class Rows<Row> implements Iterable<Row> {
  #rows: Row[] | undefined;
  #position = 0;
  #isDisposed = false;

  /** Called once, when the rows are first needed. */
  protected abstract fetch(): Row[];

  protected get rows(): Row[] {
    if (!this.#isDisposed) return (this.#rows ??= this.fetch());
    throw new ArangoError(ErrorNum.cursorNotFound, "the cursor has been disposed of; run the query again");
  }

  hasNext(): boolean {
    return !this.#isDisposed && this.#position < this.rows.length;
  }

  /** The next row, or undefined at the end. */
  next(): Row | undefined {
    return this.#position < this.rows.length ? this.rows[this.#position++] : undefined;
  }

  /** The rows that have not been read yet. */
  toArray(): Row[] {
    return this.rows.slice(this.#position, (this.#position = this.rows.length));
  }

  dispose(): void {
    this.#isDisposed = true;
    this.#rows?.splice(0);
  }

  *[Symbol.iterator](): Generator<Row, void, undefined> {
    while (this.#position < this.rows.length) yield this.next() as Row;
  }
}

/** The result of an AQL query, which later writes do not change. */
export class ShellCursor<Row = unknown> extends Rows<Row> {
  readonly #result: QueryResult;

  constructor(result: QueryResult) {
    super();
    this.#result = result;
  }

  protected fetch(): Row[] {
    return this.#result.rows as Row[];
  }

  /** How many rows there are, read or not. */
  count(): number {
    return this.rows.length;
  }

  /** Warnings and statistics. */
  getExtra(): QueryExtra {
    return this.#result.extra;
  }
}
