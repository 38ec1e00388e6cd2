import type { Database } from "../client/database.ts";
import type { Subscription } from "../client/live-query.ts";
import { CONFLICTS_COLLECTION } from "../store/sync-records.ts";
import { ArangoError, badParameter, ErrorNum } from "../values/errors.ts";
import { CheckedRemote, Setback, toError } from "./checked-remote.ts";
import { Exchange, type ExchangeContext } from "./exchange.ts";
import { LocalCollection, type Summary } from "./local-collection.ts";
import { collectionNames, positiveInteger } from "./options.ts";
import { isSameStatus, statusOf } from "./status.ts";
import { takeTurn } from "./turns.ts";
import type { Conflict, SyncLink, SyncOptions, SyncStatus } from "./types.ts";
import { unlessAborted } from "./waiting.ts";

const FIRST_BACKOFF_MS = 250;
const MAX_BACKOFF_MS = 30_000;
/** How often documents that are set aside are tried again, apart from `flush`. */
const RETRY_SET_ASIDE_MS = 60_000;
const NETWORK_EVENTS = ["online", "offline"];

interface Flush {
  readonly resolve: () => void;
  readonly reject: (error: Error) => void;
}

/** Decides when to sync, and tells how it goes. */
export class Link implements SyncLink {
  status: SyncStatus;
  readonly #db: Database;
  readonly #interval: number;
  readonly #collections: readonly LocalCollection[];
  readonly #context: ExchangeContext;
  readonly #stopper = new AbortController();
  readonly #listeners = new Set<(status: SyncStatus) => void>();
  readonly #flushes = new Set<Flush>();
  readonly #running: Promise<void>;
  /** Unlike the state in `status`, this stays `idle` when changes are waiting. */
  #state: SyncStatus["state"] = "syncing";
  /** Why the next attempt should not wait. An `edit` does not cut a backoff short. */
  #urge: "edit" | "now" | undefined;
  #onUrge: (() => void) | undefined;
  #retrySetAsideAt = 0;

  constructor(db: Database, { collections, remote, resolve, interval = 5000 }: SyncOptions) {
    if (typeof remote?.pull !== "function" || typeof remote.push !== "function")
      throw badParameter("remote must be an object with pull and push, such as arangoRemote() returns");
    if (resolve !== undefined && typeof resolve !== "function")
      throw badParameter("resolve must be a function");
    const stopped = this.#stopper.signal;
    this.#db = db;
    this.#interval = positiveInteger("interval", interval);
    this.#collections = collectionNames(collections).map(
      (name) => new LocalCollection(db, name, stopped, (summary) => this.#follow(summary)),
    );
    const onTraffic = (): void => this.#report("syncing", null);
    this.#context = { remote: new CheckedRemote(remote, stopped), resolve, stopped, onTraffic };
    this.status = statusOf("syncing", null, this.#summaries());
    this.#running = this.#run();
    void db.closed.then(() => this.stop());
  }

  subscribe(next: (status: SyncStatus) => void): Subscription {
    const listener = (status: SyncStatus): void => {
      if (this.#listeners.has(listener)) next(status);
    };
    this.#listeners.add(listener);
    listener(this.status);
    return { unsubscribe: () => void this.#listeners.delete(listener) };
  }

  async flush({ signal }: { readonly signal?: AbortSignal } = {}): Promise<void> {
    this.#stopper.signal.throwIfAborted();
    let flush: Flush | undefined;
    const done = new Promise<void>((resolve, reject) => this.#flushes.add((flush = { resolve, reject })));
    this.#wake("now");
    try {
      await (signal ? unlessAborted(done, signal) : done);
    } finally {
      this.#flushes.delete(flush as Flush);
    }
  }

  async conflicts(): Promise<Conflict[]> {
    return (await Promise.all(this.#collections.map((collection) => collection.conflicts()))).flat();
  }

  async dismiss({ id, reason, collection, key }: Conflict): Promise<void> {
    if (reason !== "conflict") {
      throw badParameter(
        `document "${collection}/${key}" is listed until it is in step with the server; fix it or remove it`,
      );
    }
    // This reports an entry that is already gone in its result, and not as an error.
    await this.#db.collection(CONFLICTS_COLLECTION).removeAll([id]);
  }

  stop(): Promise<void> {
    const { signal } = this.#stopper;
    this.#report("stopped", null);
    this.#stopper.abort(new ArangoError(ErrorNum.requestCanceled, "the sync link has been stopped"));
    for (const { reject } of this.#flushes) reject(signal.reason as Error);
    this.#wake("now");
    return this.#running;
  }

  async #run(): Promise<void> {
    const wake = (): void => this.#wake("now");
    const events = globalThis as Partial<EventTarget>;
    for (const type of NETWORK_EVENTS) events.addEventListener?.(type, wake);
    for (let setbacks = 0; !this.#stopper.signal.aborted;) {
      const failure = await this.#attempt();
      setbacks = failure instanceof Setback ? setbacks + 1 : 0;
      await this.#pause(setbacks);
    }
    for (const type of NETWORK_EVENTS) events.removeEventListener?.(type, wake);
  }

  /** Syncs every collection once, and answers the flushes that were waiting before. */
  async #attempt(): Promise<Error | undefined> {
    this.#urge = undefined;
    const flushes = [...this.#flushes];
    const retrySetAside = flushes.length > 0 || Date.now() >= this.#retrySetAsideAt;
    if (this.#state === "idle" && flushes.length > 0) this.#report("syncing", null);
    const failures = await Promise.all(
      this.#collections.map((collection) => this.#exchange(collection, retrySetAside).catch(toError)),
    );
    if (retrySetAside) this.#retrySetAsideAt = Date.now() + RETRY_SET_ASIDE_MS;
    const failure = failures.find((error) => error && !(error instanceof Setback)) ?? failures.find(Boolean);
    if (failure instanceof Setback) {
      this.#report(failure.state, failure.cause);
    } else {
      this.#report(failure ? "error" : "idle", failure ?? null);
      for (const { resolve, reject } of flushes) {
        if (failure) reject(failure);
        else resolve();
      }
    }
    return failure;
  }

  async #exchange(collection: LocalCollection, retrySetAside: boolean): Promise<undefined> {
    await collection.begin();
    await takeTurn(
      `zutano-sync:${this.#db.name}/${collection.name}`,
      this.#stopper.signal,
      () => collection.summary?.state?._rev,
      () => new Exchange(collection, this.#context).run(retrySetAside),
    );
  }

  #pause(setbacks: number): Promise<void> {
    // The random share keeps the devices from all coming back at the same moment.
    const backoff =
      Math.min(MAX_BACKOFF_MS, FIRST_BACKOFF_MS * 2 ** (setbacks - 1)) * (1 - Math.random() / 2);
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, setbacks > 0 ? backoff : this.#interval);
      this.#onUrge = (): void => {
        if (this.#urge !== "now" && (this.#urge !== "edit" || setbacks > 0)) return;
        clearTimeout(timer);
        resolve();
      };
      this.#onUrge();
    });
  }

  #wake(urge: "edit" | "now"): void {
    if (this.#urge !== "now") this.#urge = urge;
    this.#onUrge?.();
  }

  #follow({ pending }: Summary): void {
    this.#report(this.#state, this.status.error);
    if (pending > 0) this.#wake("edit");
  }

  #summaries(): (Summary | undefined)[] {
    return this.#collections.map(({ summary }) => summary);
  }

  #report(state: SyncStatus["state"], error: Error | null): void {
    if (this.#stopper.signal.aborted) return;
    this.#state = state;
    const status = statusOf(state, error, this.#summaries());
    if (isSameStatus(status, this.status)) return;
    this.status = status;
    // Each in a microtask of its own, so that a listener that throws stops neither sync nor the others.
    for (const listener of this.#listeners) queueMicrotask(() => listener(status));
  }
}
