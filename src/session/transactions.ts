import type { CollectionDefinition } from "../store/catalog.ts";
import { footprint, privateName, WRITES_ALL, type Footprint } from "../store/footprint.ts";
import { GRAPHS_COLLECTION } from "../store/graphs.ts";
import { Scope, type DeclaredCollections } from "../store/scope.ts";
import { Snapshot } from "../store/snapshot.ts";
import type { Store } from "../store/store.ts";
import { TransactionStatus, type TransactionInfo } from "../store/transaction-status.ts";
import type { Transaction } from "../store/transaction.ts";
import { ArangoError, badParameter, ErrorNum } from "../values/errors.ts";
import { silenceTimeout } from "../values/timers.ts";
import { describeValue } from "../values/value.ts";
import type { JobOptions, Work } from "./job.ts";
import type { Scheduler } from "./scheduler.ts";

export interface TransactionOptions {
  /** False forbids reading collections that are not declared. */
  readonly allowImplicit?: boolean | undefined;
  readonly waitForSync?: boolean | undefined;
  /** Seconds without a step after which the transaction is aborted. Default: 60, as on a server. */
  readonly idleTimeout?: number | undefined;
}

interface Running {
  readonly status: TransactionStatus;
  readonly idleTimeout: number;
  /** A transaction is not idle while it has calls that are not answered. */
  calls: number;
  cancelExpiry?: () => void;
}

/** Calls that begin or end a transaction share this name, and the one that lists them wants it for itself. */
const LIST = privateName("transactions");

/** How many ended transactions are remembered, so that a repeated commit gets the same answer. */
const REMEMBERED_ENDINGS = 1000;

/** The transactions that stay open over several calls, by id. */
export class Transactions {
  readonly #store: Store;
  readonly #scheduler: Scheduler;
  readonly #running = new Map<string, Running>();
  readonly #ended = new Map<string, TransactionStatus>();
  /** From the clock, so that an id from before a restart does not name a new transaction. */
  #lastId = Date.now() * 1000;

  constructor(store: Store, scheduler: Scheduler) {
    this.#store = store;
    this.#scheduler = scheduler;
  }

  async begin(collections: DeclaredCollections, options: TransactionOptions = {}): Promise<TransactionInfo> {
    const { idleTimeout = 60 } = options;
    if (!(typeof idleTimeout === "number" && idleTimeout > 0)) {
      throw badParameter(
        `idleTimeout must be a number of seconds above 0, not ${describeValue(idleTimeout)}`,
      );
    }
    const declared = { allowImplicit: options.allowImplicit ?? true, ...collections };
    const takeSnapshot = (database: Transaction): Snapshot =>
      new Snapshot(this.#store, new Scope(declared, (name) => database.collection(name).definition));
    const { read = [], write = [], exclusive = [], allowImplicit } = declared;
    const reads = allowImplicit === false ? [GRAPHS_COLLECTION, read, write, exclusive].flat() : "all";
    return this.#scheduler.hold(
      () => footprint([LIST], []),
      async (number) => {
        const snapshot = await this.#scheduler.run(takeSnapshot, {
          number,
          footprint: () => footprint(reads, []),
          discard: (taken) => taken.release(),
        });
        snapshot.waitForSync = options.waitForSync === true;
        const id = String(++this.#lastId);
        const running = { status: new TransactionStatus(id, snapshot), idleTimeout, calls: 0 };
        this.#running.set(id, running);
        this.#postponeExpiry(id, running);
        return running.status.info;
      },
    );
  }

  /** A step that fails takes back its own writes, and leaves the transaction running. */
  step<Result>(id: string, work: Work<Result>, options: JobOptions<Result>): Promise<Result> {
    return this.keepAlive(id, () =>
      this.#scheduler.run(work, {
        ...options,
        footprint: () => stepFootprint(id, options.footprint?.()),
        isIsolated: true,
        snapshot: () => this.#statusOf(id).requireRunning(),
      }),
    );
  }

  /** The transaction does not expire during `call`. */
  async keepAlive<Result>(id: string, call: () => Promise<Result>): Promise<Result> {
    const running = this.#running.get(id);
    if (!running) return call();
    running.calls++;
    running.cancelExpiry?.();
    try {
      return await call();
    } finally {
      if (--running.calls === 0 && this.#running.has(id)) this.#postponeExpiry(id, running);
    }
  }

  commit(id: string): Promise<TransactionInfo> {
    const scope = this.#running.get(id)?.status.snapshot?.scope;
    const namesOf = (collections: readonly CollectionDefinition[] = []): string[] =>
      collections.map(({ name }) => name);
    const apply = (database: Transaction): void => this.#statusOf(id).uncommitted()?.commitInto(database);
    const commitAt = async (number: number): Promise<TransactionInfo> => {
      try {
        const writes = [...namesOf(scope?.writable), privateName(id)];
        await this.#scheduler.run(apply, { number, footprint: () => footprint([LIST], writes) });
      } catch (error) {
        this.#end(id, "aborted");
        throw error;
      }
      this.#end(id, "committed");
      return this.#statusOf(id).info;
    };
    // Until it is stored, no later call can be told whether the transaction has committed.
    return this.keepAlive(id, () => this.#scheduler.hold(() => ending(id), commitAt));
  }

  abort(id: string): Promise<TransactionInfo> {
    return this.#inTurn(ending(id), () => {
      const info = this.#statusOf(id).abort();
      this.#end(id, "aborted");
      return info;
    });
  }

  status(id: string): Promise<TransactionInfo> {
    return this.#inTurn(footprint([privateName(id)], []), () => this.#statusOf(id).info);
  }

  list(): Promise<{ id: string; state: "running" }[]> {
    return this.#inTurn(footprint([], [LIST]), () =>
      [...this.#running.keys()].map((id) => ({ id, state: "running" })),
    );
  }

  abortAll(): void {
    for (const id of this.#running.keys()) this.#end(id, "aborted");
  }

  #inTurn<Result>(touched: Footprint, work: () => Result): Promise<Result> {
    return this.#scheduler.run(work, { footprint: () => touched, isIsolated: true });
  }

  #statusOf(id: string): TransactionStatus {
    const status = this.#running.get(id)?.status ?? this.#ended.get(id);
    if (status) return status;
    throw new ArangoError(ErrorNum.transactionNotFound, `transaction ${id} not found`);
  }

  #postponeExpiry(id: string, running: Running): void {
    running.cancelExpiry?.();
    const expire = (): void =>
      this.#end(id, "aborted", " because it was idle for longer than its idleTimeout");
    running.cancelExpiry = silenceTimeout(expire, running.idleTimeout * 1000);
  }

  #end(id: string, ended: "committed" | "aborted", cause?: string): void {
    const running = this.#running.get(id);
    if (!running) return;
    running.cancelExpiry?.();
    running.status.end(ended, cause);
    this.#running.delete(id);
    this.#ended.set(id, running.status);
    if (this.#ended.size > REMEMBERED_ENDINGS) this.#ended.delete(this.#ended.keys().next().value as string);
  }
}

/** A step reads only its snapshot, but looks in the store for conflicts with what it writes. */
export function stepFootprint(id: string, { writes }: Footprint = WRITES_ALL): Footprint {
  return { reads: writes, writes: [privateName(id)] };
}

function ending(id: string): Footprint {
  return footprint([LIST], [privateName(id)]);
}
