import type { QueryExtra, QueryOptions, QueryResult } from "../aql/query-types.ts";
import { ArangoError, badParameter, ErrorNum } from "../values/errors.ts";
import { backgroundTimeout } from "../values/timers.ts";
import { describeValue, type Value } from "../values/value.ts";

export interface CursorOptions extends QueryOptions {
  /** Rows per batch. Default: 1,000. */
  readonly batchSize?: number | undefined;
  /** Reports the number of rows in `cursor.count`. */
  readonly count?: boolean | undefined;
  /** Seconds that the cursor outlives its last use. Default: 30. */
  readonly ttl?: number | undefined;
  /** Accepted for programs that also run on a server. Here a query always runs to its end first. */
  readonly stream?: boolean | undefined;
}

export interface Batch {
  result: Value[];
  hasMore: boolean;
  /** Only while there is more. */
  id?: string;
  count?: number;
  extra: QueryExtra;
}

interface OpenCursor extends QueryResult {
  readonly options: CursorOptions;
  position: number;
  cancelExpiry?: () => void;
}

export function checkCursorOptions({ batchSize }: CursorOptions): void {
  if (batchSize !== undefined && !(typeof batchSize === "number" && batchSize >= 1)) {
    throw badParameter(`batchSize must be a number of at least 1, not ${describeValue(batchSize)}`);
  }
}

/** Query results that are being fetched. Documents never change in place, so later writes cannot disturb them. */
export class Cursors {
  readonly #open = new Map<string, OpenCursor>();
  #lastId = 0;

  /** Returns the first batch. */
  open({ rows, extra }: QueryResult, options: CursorOptions): Batch {
    return this.#take(String(++this.#lastId), { rows, extra, options, position: 0 });
  }

  next(id: string): Batch {
    return this.#take(id, this.#remove(id));
  }

  /** Ends the cursor and returns the rows that were not fetched yet. */
  drain(id: string): Value[] {
    const { rows, position } = this.#remove(id);
    return rows.slice(position);
  }

  kill(id: string): void {
    this.#remove(id);
  }

  clear(): void {
    for (const id of this.#open.keys()) this.#remove(id);
  }

  #take(id: string, cursor: OpenCursor): Batch {
    const { rows, extra, options } = cursor;
    const result = rows.slice(cursor.position, (cursor.position += Math.floor(options.batchSize ?? 1000)));
    const batch: Batch = { result, hasMore: cursor.position < rows.length, extra };
    if (options.count) batch.count = rows.length;
    if (batch.hasMore) {
      batch.id = id;
      cursor.cancelExpiry = backgroundTimeout(() => this.#open.delete(id), (options.ttl || 30) * 1000);
      this.#open.set(id, cursor);
    }
    return batch;
  }

  #remove(id: string): OpenCursor {
    const cursor = this.#open.get(id);
    if (!cursor) {
      throw new ArangoError(
        ErrorNum.cursorNotFound,
        `cursor ${id} not found: it was read to its end, killed, or expired (see the ttl option); run the query again`,
      );
    }
    cursor.cancelExpiry?.();
    this.#open.delete(id);
    return cursor;
  }
}
