import { Scope, type DeclaredCollections } from "../store/scope.ts";
import { Snapshot } from "../store/snapshot.ts";
import type { Store } from "../store/store.ts";
import type { Transaction } from "../store/transaction.ts";
import { ArangoError, badParameter, ErrorNum } from "../values/errors.ts";
import { silenceTimeout } from "../values/timers.ts";
import { describeValue } from "../values/value.ts";
import type { Scheduler } from "./scheduler.ts";

export interface TransactionOptions {
  /** False forbids reading collections that are not declared. */
  readonly allowImplicit?: boolean | undefined;
  readonly waitForSync?: boolean | undefined;
  /** Seconds without a step after which the transaction is aborted. Default: 60, as on a server. */
  readonly idleTimeout?: number | undefined;
}

export interface TransactionInfo {
  id: string;
  status: "running" | "committed" | "aborted";
}

interface Running {
  readonly snapshot: Snapshot;
  readonly idleTimeout: number;
  cancelExpiry?: () => void;
  /** Set by a commit that waits for storage. */
  isCommitting?: boolean;
}

/** How many ended transactions are remembered, so that a repeated commit gets the same answer. */
const REMEMBERED_ENDINGS = 1000;

/** The transactions that stay open over several calls, by id. */
export class Transactions {
  readonly #store: Store;
  readonly #scheduler: Scheduler;
  readonly #running = new Map<string, Running>();
  readonly #ended = new Map<string, "committed" | "aborted" | "expired">();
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
    const snapshot = await this.#scheduler.run(() => this.#store.transact(takeSnapshot), {
      discard: (taken) => taken.release(),
    });
    snapshot.waitForSync = options.waitForSync === true;
    const id = String(++this.#lastId);
    const running = { snapshot, idleTimeout };
    this.#running.set(id, running);
    this.#postponeExpiry(id, running);
    return { id, status: "running" };
  }

  /** A step that fails takes back its own writes, and leaves the transaction running. */
  step<T>(id: string, work: (database: Transaction) => T): Promise<T> {
    const runStep = (): T => {
      const running = this.#requireRunning(id);
      try {
        return this.#store.transact(work, { snapshot: running.snapshot });
      } finally {
        this.#postponeExpiry(id, running);
      }
    };
    return this.#scheduler.run(runStep, { isolated: true });
  }

  async commit(id: string): Promise<TransactionInfo> {
    let mine: Running | undefined;
    const apply = (): void => {
      if (!mine && this.#ended.get(id) === "committed") return;
      const { snapshot, cancelExpiry } = (mine ??= this.#requireRunning(id));
      mine.isCommitting = true;
      cancelExpiry?.();
      this.#store.transact((database) => snapshot.commitInto(database));
    };
    try {
      await this.#scheduler.run(apply);
    } catch (error) {
      if (mine) this.#end(id, "aborted");
      throw error;
    }
    this.#end(id, "committed");
    return { id, status: "committed" };
  }

  abort(id: string): Promise<TransactionInfo> {
    const abort = (): TransactionInfo => {
      if (this.status(id).status !== "aborted") this.#requireRunning(id);
      this.#end(id, "aborted");
      return { id, status: "aborted" };
    };
    return this.#scheduler.run(abort, { isolated: true });
  }

  status(id: string): TransactionInfo {
    const ending = this.#ended.get(id);
    if (ending) return { id, status: ending === "expired" ? "aborted" : ending };
    if (this.#running.has(id)) return { id, status: "running" };
    throw new ArangoError(ErrorNum.transactionNotFound, `transaction ${id} not found`);
  }

  list(): { id: string; state: "running" }[] {
    return [...this.#running.keys()].map((id) => ({ id, state: "running" }));
  }

  abortAll(): void {
    for (const id of this.#running.keys()) this.#end(id, "aborted");
  }

  #requireRunning(id: string): Running {
    const running = this.#running.get(id);
    if (running && !running.isCommitting) return running;
    if (this.status(id).status !== "aborted") {
      throw new ArangoError(
        ErrorNum.disallowedOperation,
        `transaction ${id} has been committed; begin a new one`,
      );
    }
    const cause =
      this.#ended.get(id) === "expired" ? " because it was idle for longer than its idleTimeout" : "";
    throw new ArangoError(
      ErrorNum.transactionAborted,
      `transaction ${id} was aborted${cause}; begin a new one`,
    );
  }

  #postponeExpiry(id: string, running: Running): void {
    running.cancelExpiry?.();
    running.cancelExpiry = silenceTimeout(() => this.#end(id, "expired"), running.idleTimeout * 1000);
  }

  #end(id: string, ending: "committed" | "aborted" | "expired"): void {
    const running = this.#running.get(id);
    if (!running) return;
    running.cancelExpiry?.();
    running.snapshot.release();
    this.#running.delete(id);
    this.#ended.set(id, ending);
    if (this.#ended.size > REMEMBERED_ENDINGS) this.#ended.delete(this.#ended.keys().next().value as string);
  }
}
