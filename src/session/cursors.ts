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
  /** Computes the rows as they are fetched. A query that writes runs to its end all the same. */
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

/** Where a cursor's rows come from: a finished query, or a `Stream`. */
export interface Rows {
  readonly isDone: boolean;
  readonly extra: QueryExtra;
  take(count: number): Value[] | Promise<Value[]>;
  close?(reason?: unknown): void;
}

interface OpenCursor {
  readonly id: string;
  readonly rows: Rows;
  readonly options: CursorOptions;
  readonly count: number | undefined;
  /** The number of the latest batch, from 1. */
  batchNumber: number;
  /** Kept for `allowRetry`. */
  latest?: Batch;
  isBusy?: boolean;
  cancelExpiry?: () => void;
  onEnd?: () => void;
}

export function checkCursorOptions({ batchSize }: CursorOptions): void {
  if (batchSize !== undefined && !(typeof batchSize === "number" && batchSize >= 1)) {
    throw badParameter(`batchSize must be a number of at least 1, not ${describeValue(batchSize)}`);
  }
}

/** Query results that are being fetched. Later writes cannot disturb them. */
export class Cursors {
  readonly #open = new Map<string, OpenCursor>();
  /** From the clock, so that an id from before a restart does not name a new cursor. */
  #lastId = Date.now() * 1000;

  /** Returns the first batch. */
  open({ rows, extra }: QueryResult, options: CursorOptions): Batch {
    const count = options.count && !options.stream ? rows.length : undefined;
    if (rows.length <= batchSizeOf(options)) {
      const batch = { result: rows, hasMore: false, extra };
      return count === undefined ? batch : { ...batch, count };
    }
    const finished = new FinishedRows(rows, extra);
    return this.#batchOf(this.#add(finished, options, count), finished.take(batchSizeOf(options)));
  }

  /** Returns the first batch. `signal` can end the stream for as long as it is open. */
  openStream(rows: Rows, options: CursorOptions, signal: AbortSignal | undefined): Promise<Batch> {
    const cursor = this.#add(rows, options, undefined);
    cursor.onEnd = closeOnAbort(rows, signal);
    return this.#fetch(cursor, batchSizeOf(options));
  }

  /** `batchId` may name the next batch or, with `allowRetry`, the latest. */
  async next(id: string, batchId?: string, signal?: AbortSignal): Promise<Batch> {
    const cursor = this.#requireIdle(id);
    const { rows, options, batchNumber, latest } = cursor;
    if (latest && batchId === String(batchNumber)) {
      this.#postponeExpiry(cursor);
      return latest;
    }
    if (rows.isDone || (batchId !== undefined && batchId !== String(batchNumber + 1))) {
      const message = `cursor ${id} has no such batch; only the next, or with allowRetry the latest, can be fetched`;
      throw new ArangoError(ErrorNum.httpNotFound, message, { code: 404 });
    }
    return this.#fetch(cursor, batchSizeOf(options), signal);
  }

  /** Ends the cursor with one batch of all the rows that were not fetched yet. */
  async drain(id: string, signal?: AbortSignal): Promise<Batch> {
    const cursor = this.#requireIdle(id);
    const batch = await this.#fetch(cursor, Infinity, signal);
    this.#remove(cursor);
    return batch;
  }

  kill(id: string): void {
    this.#remove(this.#require(id));
  }

  /** Resolves when the cursor has ended, in whatever way. */
  ended(id: string): Promise<void> {
    return new Promise((resolve) => {
      const cursor = this.#open.get(id);
      if (!cursor) return resolve();
      const { onEnd } = cursor;
      cursor.onEnd = (): void => resolve(onEnd?.());
    });
  }

  clear(): void {
    for (const cursor of this.#open.values()) this.#remove(cursor);
  }

  #add(rows: Rows, options: CursorOptions, count: number | undefined): OpenCursor {
    const cursor = { id: String(++this.#lastId), rows, options, count, batchNumber: 0 };
    this.#open.set(cursor.id, cursor);
    return cursor;
  }

  async #fetch(cursor: OpenCursor, count: number, signal?: AbortSignal): Promise<Batch> {
    const stopListening = closeOnAbort(cursor.rows, signal);
    cursor.cancelExpiry?.();
    cursor.isBusy = true;
    try {
      const taken = cursor.rows.take(count);
      return this.#batchOf(cursor, Array.isArray(taken) ? taken : await taken);
    } catch (error) {
      this.#remove(cursor);
      throw error;
    } finally {
      cursor.isBusy = false;
      stopListening();
    }
  }

  #batchOf(cursor: OpenCursor, result: Value[]): Batch {
    const { id, rows, options, count } = cursor;
    const batchNumber = ++cursor.batchNumber;
    const batch: Batch = { result, hasMore: !rows.isDone, extra: rows.extra };
    if (count !== undefined) batch.count = count;
    if (batch.hasMore) batch.nextBatchId = String(batchNumber + 1);
    if (options.allowRetry) cursor.latest = batch;
    if (batch.hasMore || (options.allowRetry && batchNumber > 1)) {
      batch.id = id;
      this.#postponeExpiry(cursor);
    } else {
      this.#remove(cursor);
    }
    return batch;
  }

  #postponeExpiry(cursor: OpenCursor): void {
    cursor.cancelExpiry?.();
    cursor.cancelExpiry = silenceTimeout(() => this.#remove(cursor), (cursor.options.ttl || 30) * 1000);
  }

  #require(id: string): OpenCursor {
    const cursor = this.#open.get(id);
    if (cursor) return cursor;
    throw new ArangoError(
      ErrorNum.cursorNotFound,
      `cursor ${id} not found: it was read to its end, killed, or expired (see the ttl option); run the query again`,
    );
  }

  #requireIdle(id: string): OpenCursor {
    const cursor = this.#require(id);
    if (!cursor.isBusy) return cursor;
    const message = `cursor ${id} is still computing the batch that was asked for before; wait for that one`;
    throw new ArangoError(ErrorNum.cursorBusy, message, { code: 409 });
  }

  #remove(cursor: OpenCursor): void {
    if (!this.#open.delete(cursor.id)) return;
    cursor.cancelExpiry?.();
    cursor.rows.close?.();
    cursor.onEnd?.();
  }
}

class FinishedRows implements Rows {
  readonly extra: QueryExtra;
  readonly #rows: Value[];
  #taken = 0;

  constructor(rows: Value[], extra: QueryExtra) {
    this.#rows = rows;
    this.extra = extra;
  }

  get isDone(): boolean {
    return this.#taken >= this.#rows.length;
  }

  take(count: number): Value[] {
    return this.#rows.slice(this.#taken, (this.#taken += count));
  }
}

/** Returns a function that ends the listening. */
function closeOnAbort(rows: Rows, signal: AbortSignal | undefined): () => void {
  const close = (): void => rows.close?.(signal?.reason);
  if (signal?.aborted) close();
  signal?.addEventListener("abort", close);
  return () => signal?.removeEventListener("abort", close);
}

function batchSizeOf({ batchSize = 1000 }: CursorOptions): number {
  return Math.min(Math.floor(batchSize), 2 ** 32);
}
