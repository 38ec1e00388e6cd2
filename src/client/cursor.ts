import type { QueryExtra } from "../aql/query-types.ts";
import type { Batch, CursorOptions } from "../session/cursors.ts";
import type { Connection } from "./connection.ts";

export interface QueryOptions extends CursorOptions {
  /** Stops the query, and the fetching of its batches, with error 1500. A cancelled write leaves nothing. */
  readonly signal?: AbortSignal | undefined;
}

/** What a cursor of rows and a cursor of batches have in common. */
abstract class Sequence<Item> {
  abstract get hasNext(): boolean;
  /** The next item, or undefined at the end. */
  abstract next(): Promise<Item | undefined>;
  /** Frees the rows that were not read. A cursor that is simply left expires after its `ttl`. */
  abstract kill(): Promise<void>;

  /** Leaving the loop early keeps the cursor open, so that reading can go on later. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Item, undefined, undefined> {
    for (let item; (item = await this.next()) !== undefined;) yield item;
    return undefined;
  }

  all(): Promise<Item[]> {
    return this.map((item) => item);
  }

  /** Stops, and resolves with false, when `callback` returns false. */
  async forEach(callback: (item: Item, index: number, self: this) => unknown): Promise<boolean> {
    for (let index = 0, item; (item = await this.next()) !== undefined; index++) {
      if (callback(item, index, this) === false) return false;
    }
    return true;
  }

  async map<Result>(callback: (item: Item, index: number, self: this) => Result): Promise<Result[]> {
    const results: Result[] = [];
    await this.forEach((item, index) => results.push(callback(item, index, this)));
    return results;
  }

  async flatMap<Result>(
    callback: (item: Item, index: number, self: this) => Result | Result[],
  ): Promise<Result[]> {
    return (await this.map(callback)).flat() as Result[];
  }

  reduce<Result>(
    reducer: (sum: Result, item: Item, index: number, self: this) => Result,
    initial: Result,
  ): Promise<Result>;
  reduce(reducer: (sum: Item, item: Item, index: number, self: this) => Item): Promise<Item | undefined>;
  async reduce(
    reducer: (sum: never, item: Item, index: number, self: this) => unknown,
    initial?: unknown,
  ): Promise<unknown> {
    let sum = initial;
    await this.forEach((item, index) => {
      sum = index === 0 && initial === undefined ? item : reducer(sum as never, item, index, this);
    });
    return sum;
  }
}

/** The rows of a query, a batch at a time. */
export class BatchCursor<Row = unknown> extends Sequence<Row[]> {
  readonly id: string | undefined;
  /** The number of rows, if the query had the `count` option. */
  readonly count: number | undefined;
  /** Warnings and statistics. With `stream`, each batch brings them up to date. */
  readonly extra: QueryExtra;
  /** The same cursor, row by row. */
  readonly items: Cursor<Row>;
  readonly #connection: Connection;
  readonly #signal: AbortSignal | undefined;
  readonly #isStream: boolean;
  /** Fetched and not read; none is empty. */
  #batches: Row[][];
  /** How many rows of the first batch have been read. */
  #offset = 0;
  #hasMore: boolean;
  #fetching: Promise<void> | undefined;
  #isAbandoned = false;

  constructor(connection: Connection, first: Batch, options?: QueryOptions) {
    super();
    this.#connection = connection;
    // A query that wrote is stored by now, and an error would say that it is not.
    this.#signal = first.extra.stats.writesExecuted > 0 ? undefined : options?.signal;
    this.#isStream = Boolean(options?.stream);
    this.#batches = first.result.length > 0 ? [first.result as Row[]] : [];
    this.#hasMore = first.hasMore;
    ({ id: this.id, count: this.count, extra: this.extra } = first);
    this.items = new Cursor(this, { nextRow: () => this.#nextRow(), allRows: () => this.#allRows() });
  }

  /** Whether the worker holds more batches. */
  get hasMore(): boolean {
    return this.#hasMore;
  }

  get hasNext(): boolean {
    return this.#hasMore || this.#batches.length > 0;
  }

  async next(): Promise<Row[] | undefined> {
    while (this.#batches.length === 0 && this.#hasMore) await this.#fetch(false);
    return this.#shiftBatch();
  }

  /** Fetches all batches, so that the cursor cannot expire. */
  async loadAll(): Promise<void> {
    while (this.#hasMore) await this.#fetch(false);
  }

  async kill(): Promise<void> {
    // A stream's next batch may take any time.
    if (this.#isStream && this.#fetching) this.#abandon();
    await this.#fetching?.catch(() => undefined);
    const wasOpen = this.#hasMore && !this.#isAbandoned;
    [this.#batches, this.#hasMore] = [[], false];
    if (wasOpen) await this.#connection.call("killCursor", this.id as string);
  }

  /** Frees the cursor in the worker, which may have done so already. */
  #abandon(): void {
    if (!this.#isAbandoned) this.#connection.call("killCursor", this.id as string).catch(() => undefined);
    this.#isAbandoned = true;
  }

  #shiftBatch(): Row[] | undefined {
    const batch = this.#offset > 0 ? this.#batches.shift()?.slice(this.#offset) : this.#batches.shift();
    this.#offset = 0;
    return batch;
  }

  async #nextRow(): Promise<Row | undefined> {
    while (this.#batches.length === 0 && this.#hasMore) await this.#fetch(false);
    const batch = this.#batches[0];
    const row = batch?.[this.#offset++];
    if (this.#offset >= (batch?.length ?? 0)) this.#shiftBatch();
    return row;
  }

  async #allRows(): Promise<Row[]> {
    // A stream stays in batches, so that the worker never holds all of it.
    while (this.#hasMore) await this.#fetch(!this.#isStream);
    const rows = this.#shiftBatch() ?? [];
    for (const batch of this.#batches.splice(0)) for (const row of batch) rows.push(row);
    return rows;
  }

  /** Readers that overlap share one fetch. */
  #fetch(everything: boolean): Promise<void> {
    const fetch = async (): Promise<void> => {
      const [id, signal] = [this.id as string, this.#signal];
      try {
        const method = everything ? "drainCursor" : "readCursor";
        const { result, hasMore, extra } = await this.#connection.callWith({ signal }, method, id);
        if (result.length > 0) this.#batches.push(result as Row[]);
        this.#hasMore = hasMore;
        Object.assign(this.extra, extra);
      } catch (error) {
        this.#abandon();
        throw error;
      }
    };
    return (this.#fetching ??= fetch().finally(() => (this.#fetching = undefined)));
  }
}

interface RowReader<Row> {
  nextRow(): Promise<Row | undefined>;
  allRows(): Promise<Row[]>;
}

/**
 * The rows of a query.
 *
 * @example
 * for await (const note of await db.query<Note>("FOR n IN notes RETURN n")) show(note);
 */
export class Cursor<Row = unknown> extends Sequence<Row> {
  /** The same cursor, batch by batch. */
  readonly batches: BatchCursor<Row>;
  readonly #reader: RowReader<Row>;

  constructor(batches: BatchCursor<Row>, reader: RowReader<Row>) {
    super();
    this.batches = batches;
    this.#reader = reader;
  }

  get id(): string | undefined {
    return this.batches.id;
  }

  /** The number of rows, if the query had the `count` option. */
  get count(): number | undefined {
    return this.batches.count;
  }

  /** Warnings and statistics. */
  get extra(): QueryExtra {
    return this.batches.extra;
  }

  get hasNext(): boolean {
    return this.batches.hasNext;
  }

  next(): Promise<Row | undefined> {
    return this.#reader.nextRow();
  }

  override all(): Promise<Row[]> {
    return this.#reader.allRows();
  }

  kill(): Promise<void> {
    return this.batches.kill();
  }
}
