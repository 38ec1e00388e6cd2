import { partFor } from "../indexes/build-index.ts";
import type { IndexDefinition, IndexQuery } from "../indexes/index.ts";
import { answers } from "../indexes/kinds.ts";
import { expiryTime } from "../indexes/ttl.ts";
import type { CollectionDefinition } from "../store/catalog.ts";
import type { Commit } from "../store/changes.ts";
import type { Store } from "../store/store.ts";
import type { Transaction } from "../store/transaction.ts";
import type { Task } from "../values/task.ts";
import { backgroundTimeout } from "../values/timers.ts";

/** Each sweep is a commit, so sweeps keep at least this far apart. */
const MIN_INTERVAL_MS = 1000;
const REMOVALS_AT_ONCE = 256;
const SOONEST_FIRST: IndexQuery = { kind: "expiry" };

type Sweep = (transaction: Transaction) => Task<void>;

function ttlIndexOf(collection: CollectionDefinition): IndexDefinition | undefined {
  return collection.indexes.find((index) => answers(index, "expiry"));
}

/** Removes the documents that a TTL index says have expired, from the collections in memory. */
export class Expiry {
  readonly #store: Store;
  readonly #run: (sweep: Sweep) => void;
  readonly #unsubscribe: () => void;
  #dueAt = Infinity;
  #isStopped = false;
  #cancel: (() => void) | undefined;

  /** `run` executes a sweep in a transaction, whenever the database is ready for one. */
  constructor(store: Store, run: (sweep: Sweep) => void) {
    this.#store = store;
    this.#run = run;
    this.#unsubscribe = store.subscribe((commit) => this.#follow(commit));
  }

  sweepNow(): void {
    this.#cancel?.();
    this.#dueAt = Infinity;
    if (this.#store.catalog.collections.some(ttlIndexOf))
      this.#run((transaction) => this.#sweep(transaction));
  }

  stop(): void {
    this.#cancel?.();
    this.#unsubscribe();
    this.#isStopped = true;
  }

  *#sweep(transaction: Transaction): Task<void> {
    const now = Date.now();
    for (const collection of this.#store.catalog.collections) {
      const index = ttlIndexOf(collection);
      const table = this.#store.loadedTable(collection.id);
      if (!index || !table || table.damage !== undefined) continue;
      // Its removals could not be recorded for the server, and would fail the sweep of the others.
      if (collection.isTracked && !this.#store.parts.tracker) continue;
      yield* table.prepareIndex(partFor(index, SOONEST_FIRST));
      for (let isMore = true; isMore;) {
        const expired: string[] = [];
        table.scanIndex(index, SOONEST_FIRST, (document) => {
          const time = expiryTime(index, document) ?? Infinity;
          // What has expired asks for another sweep too, because this one may be taken back.
          this.#sweepBy(time);
          return time <= now && expired.push(document._key) < REMOVALS_AT_ONCE;
        });
        for (const key of expired) transaction.write(collection, key, undefined);
        if ((isMore = expired.length === REMOVALS_AT_ONCE)) yield;
      }
    }
  }

  #follow({ changes }: Commit): void {
    for (const collection of this.#store.catalog.collections) {
      const index = ttlIndexOf(collection);
      if (!index) continue;
      for (const change of changes) {
        if (change.kind === "catalog" || change.kind === "table") this.#sweepBy(0);
        if (change.kind === "document" && change.after && change.collectionId === collection.id) {
          this.#sweepBy(expiryTime(index, change.after) ?? Infinity);
        }
      }
    }
  }

  #sweepBy(time: number): void {
    if (time >= this.#dueAt || this.#isStopped) return;
    const dueAt = Math.max(time, Date.now() + MIN_INTERVAL_MS);
    if (dueAt >= this.#dueAt) return;
    this.#cancel?.();
    this.#dueAt = dueAt;
    this.#cancel = backgroundTimeout(() => this.sweepNow(), dueAt - Date.now());
  }
}
