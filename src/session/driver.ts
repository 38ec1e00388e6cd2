import type { Store } from "../store/store.ts";
import type { Transaction } from "../store/transaction.ts";
import { isTask, type Task } from "../values/task.ts";
import { afterPendingEvents } from "../values/timers.ts";

/** How long all paused runs together keep the thread before other calls get a turn. */
export const pacing = { sliceMs: 8 };

/** One attempt at a piece of work, driven in slices if it is a task. */
export class JobRun {
  /** How many commits the store had made when it began. */
  readonly commitsSeen: number;
  readonly startedAt = Date.now();
  /** Unset before the first slice, and once it is committed. */
  transaction: Transaction | undefined;
  result: unknown;
  /** Set if it has ended by throwing. */
  failure: { readonly thrown: unknown } | undefined;
  /** Set from when its pause is over until it proceeds. */
  isDue = false;
  readonly #begin: () => Transaction;
  readonly #work: (database: Transaction) => unknown;
  #task: Task<unknown> | undefined;
  #idleMs = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #hasEnded = false;

  /** If `begin` throws, that is the run's failure. */
  constructor(begin: () => Transaction, work: (database: Transaction) => unknown, commitsSeen: number) {
    this.#begin = begin;
    this.#work = work;
    this.commitsSeen = commitsSeen;
  }

  get hasChanges(): boolean {
    return Boolean(this.transaction?.changes.length);
  }

  /** Works for that share of a slice. Returns whether it has ended. */
  proceed(share: number): boolean {
    this.isDue = false;
    try {
      if (!this.#task) {
        this.result = this.#work((this.transaction = this.#begin()));
        if (!isTask(this.result)) return true;
        this.#task = this.result;
      }
      const end = performance.now() + pacing.sliceMs * share;
      for (;;) {
        const next = this.#task.next();
        if (next.done) {
          this.result = next.value;
          return true;
        }
        this.#idleMs = next.value ?? 0;
        if (this.#idleMs > 0 || performance.now() >= end) return false;
      }
    } catch (thrown) {
      this.failure = { thrown };
      return true;
    }
  }

  /** Returns to the event loop, and calls back when the run is due again. */
  pause(onDue: () => void): void {
    const wake = (): void => {
      this.isDue = true;
      if (!this.#hasEnded) onDue();
    };
    if (this.#idleMs > 0) this.#timer = setTimeout(wake, Math.min(this.#idleMs, 60_000));
    else afterPendingEvents(wake);
  }

  commitTo(store: Store): void {
    const transaction = this.transaction as Transaction;
    this.transaction = undefined;
    store.commit(transaction);
  }

  /** Stops it wherever it is, and takes back the changes that are not committed. */
  end(): void {
    this.#hasEnded = true;
    if (this.#timer) clearTimeout(this.#timer);
    this.#task?.return(undefined);
    this.transaction?.rollBack();
  }
}
