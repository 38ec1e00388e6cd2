import type { QueryEngine } from "../aql/query-engine.ts";
import type { QueryExtra, QueryOptions, RowStream } from "../aql/query-types.ts";
import type { Reach } from "../aql/reach.ts";
import { NOTHING } from "../store/footprint.ts";
import type { Store } from "../store/store.ts";
import { Transaction } from "../store/transaction.ts";
import { ArangoError, ErrorNum } from "../values/errors.ts";
import type { Task } from "../values/task.ts";
import { copyValue, type Value } from "../values/value.ts";
import { FrozenRead } from "./frozen-read.ts";
import type { Scheduler } from "./scheduler.ts";

/** How many rows that were delivered before are held at a time, while a query that began again passes them. */
const SKIPPED_AT_ONCE = 1000;

export interface StreamedQuery {
  readonly text: Value;
  readonly bindVars: Value;
  readonly options: QueryOptions;
  readonly reach: Reach;
}

/** A query whose rows are computed as they are fetched, from the database as it was when it was called. */
export class Stream {
  readonly #scheduler: Scheduler;
  readonly #frozen: FrozenRead;
  readonly #start: () => RowStream;
  readonly #ending = new AbortController();
  #rows: RowStream | undefined;
  #delivered = 0;

  /** To be made in a job, which is run again if this throws `NotLoaded`. */
  constructor(
    store: Store,
    scheduler: Scheduler,
    queries: QueryEngine,
    database: Transaction,
    { text, bindVars, options, reach }: StreamedQuery,
  ) {
    // A collection that turns out to be needed makes the query begin again, which it must do with the same rows.
    const { reads, isVolatile } = reach;
    for (const collection of database.store.catalog.collections) {
      if (reads === "all" ? isVolatile : reads.includes(collection.name))
        database.store.tableEvenIfDamaged(collection);
    }
    const transaction = new Transaction(store, { snapshot: database.snapshot });
    this.#scheduler = scheduler;
    this.#frozen = new FrozenRead(store, transaction);
    this.#start = (): RowStream => queries.stream(transaction, text, bindVars, options);
  }

  get isDone(): boolean {
    return this.#rows?.isDone === true;
  }

  /** Known after the first take. */
  get extra(): QueryExtra {
    return copyValue((this.#rows as RowStream).extra);
  }

  get isTorn(): boolean {
    return this.#frozen.isTorn;
  }

  /** One at a time, and none after one has failed. */
  take(count: number): Promise<Value[]> {
    const options = { isIsolated: true, footprint: () => NOTHING, signal: this.#ending.signal };
    return this.#scheduler.run(() => this.#take(count), options);
  }

  /** A take that is under way or comes later rejects, with `reason` if that is an `ArangoError`. */
  close(reason?: unknown): void {
    this.#ending.abort(reason);
    this.#frozen.release();
  }

  *#take(count: number): Task<Value[]> {
    let rows = this.#rows;
    // It stays unset if this ends early, as for a load.
    this.#rows = undefined;
    if (!rows) {
      rows = this.#start();
      for (let left = this.#delivered; left > 0; left -= SKIPPED_AT_ONCE)
        yield* rows.take(Math.min(left, SKIPPED_AT_ONCE));
    }
    const taken = yield* rows.take(count);
    if (this.isTorn) {
      throw new ArangoError(
        ErrorNum.conflict,
        "another tab changed a collection before this streaming query had loaded it; run the query again",
      );
    }
    this.#rows = rows;
    this.#delivered += taken.length;
    return taken;
  }
}
