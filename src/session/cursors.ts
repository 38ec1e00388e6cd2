import type { QueryExtra, QueryOptions, QueryResult } from "../aql/query-types.ts";
import { ArangoError, badParameter, ErrorNum } from "../values/errors.ts";
import { silenceTimeout } from "../values/timers.ts";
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
  /** Keeps the latest batch, so that it can be fetched again over HTTP. */
  readonly allowRetry?: boolean | undefined;
}

export interface Batch {
  result: Value[];
  hasMore: boolean;
  /** Only while the cursor is open. */
  id?: string;
  nextBatchId?: string;
  count?: number;
  extra: QueryExtra;
}

interface OpenCursor extends QueryResult {
  readonly options: CursorOptions;
  /** The number of the latest batch, from 1. */
  batchNumber: number;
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
  /** From the clock, so that an id from before a restart does not name a new cursor. */
  #lastId = Date.now() * 1000;

  /** Returns the first batch. */
  open({ rows, extra }: QueryResult, options: CursorOptions): Batch {
    if (rows.length <= batchSizeOf(options)) {
      const batch = { result: rows, hasMore: false, extra };
      return options.count && !options.stream ? { ...batch, count: rows.length } : batch;
    }
    return this.#take(String(++this.#lastId), { rows, extra, options, batchNumber: 1 });
  }

  /** `batchId` may name the next batch or, with `allowRetry`, the latest. */
  next(id: string, batchId?: string): Batch {
    const cursor = this.#require(id);
    const { rows, options, batchNumber } = cursor;
    if (options.allowRetry && batchId === String(batchNumber)) return this.#take(id, cursor);
    const isNext = batchId === undefined || batchId === String(batchNumber + 1);
    if (!isNext || batchNumber * batchSizeOf(options) >= rows.length) {
      const message = `cursor ${id} has no such batch; only the next, or with allowRetry the latest, can be fetched`;
      throw new ArangoError(ErrorNum.httpNotFound, message, { code: 404 });
    }
    cursor.batchNumber++;
    return this.#take(id, cursor);
  }

  /** Ends the cursor and returns the rows that were not fetched yet. */
  drain(id: string): Value[] {
    const { rows, options, batchNumber } = this.#remove(id);
    return rows.slice(batchNumber * batchSizeOf(options));
  }

  kill(id: string): void {
    this.#remove(id);
  }

  clear(): void {
    for (const id of this.#open.keys()) this.#remove(id);
  }

  #take(id: string, cursor: OpenCursor): Batch {
    const { rows, extra, options, batchNumber } = cursor;
    const size = batchSizeOf(options);
    const end = batchNumber * size;
    const batch: Batch = { result: rows.slice(end - size, end), hasMore: end < rows.length, extra };
    if (options.count && !options.stream) batch.count = rows.length;
    if (batch.hasMore) batch.nextBatchId = String(batchNumber + 1);
    cursor.cancelExpiry?.();
    if (batch.hasMore || (options.allowRetry && batchNumber > 1)) {
      batch.id = id;
      cursor.cancelExpiry = silenceTimeout(() => this.#open.delete(id), (options.ttl || 30) * 1000);
      this.#open.set(id, cursor);
    } else {
      this.#open.delete(id);
    }
    return batch;
  }

  #require(id: string): OpenCursor {
    const cursor = this.#open.get(id);
    if (cursor) return cursor;
    throw new ArangoError(
      ErrorNum.cursorNotFound,
      `cursor ${id} not found: it was read to its end, killed, or expired (see the ttl option); run the query again`,
    );
  }

  #remove(id: string): OpenCursor {
    const cursor = this.#require(id);
    cursor.cancelExpiry?.();
    this.#open.delete(id);
    return cursor;
  }
}

function batchSizeOf({ batchSize = 1000 }: CursorOptions): number {
  return Math.min(Math.floor(batchSize), 2 ** 32);
}
