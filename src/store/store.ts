import { invert, type Change, type Commit } from "./changes.ts";
import { DatabaseState } from "./state.ts";
import { Transaction, type TransactionOptions } from "./transaction.ts";
import type { StoreParts } from "./writer.ts";

export { NotLoaded, type StoredSummary } from "./state.ts";

/** The present state of one database in memory. It runs transactions, and announces their commits. */
export class Store extends DatabaseState {
  readonly parts: StoreParts;
  readonly #listeners = new Set<(commit: Commit) => void>();

  constructor(name: string, parts: StoreParts = {}) {
    super(name);
    this.parts = parts;
  }

  /** Runs `work` atomically: all its writes are committed, or, if it throws, none. */
  transact<T>(work: (transaction: Transaction) => T, options: TransactionOptions = {}): T {
    const transaction = new Transaction(this, options);
    const result = transaction.attempt(work);
    this.commit(transaction);
    return result;
  }

  /** Ends a transaction that was driven in steps, with pauses between them. `rollBack` is its other ending. */
  commit(transaction: Transaction): void {
    const { changes, waitForSync, snapshot } = transaction;
    transaction.releaseEarlierStates();
    if (snapshot) snapshot.waitForSync ||= waitForSync;
    else this.#announce({ changes, origin: "local", waitForSync });
  }

  /** Applies changes that another tab has committed. Each is applied before the next is asked for. */
  adopt(changes: Iterable<Change>): void {
    this.#applyAll(changes, "adopted");
  }

  /** Takes back the latest commits, given oldest first. */
  undo(commits: readonly Commit[]): void {
    const changes = commits.flatMap((commit) => commit.changes);
    this.#applyAll(changes.reverse().map(invert), "undone");
  }

  /** Repeats commits that were undone. What they touch must be as it was when they were made. */
  redo(commits: readonly Commit[]): void {
    for (const commit of commits) {
      for (const change of commit.changes) this.apply(change);
      this.#announce(commit);
    }
  }

  /** Returns a function that ends the subscription. */
  subscribe(listener: (commit: Commit) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  #applyAll(changes: Iterable<Change>, origin: Commit["origin"]): void {
    const applied: Change[] = [];
    for (const change of changes) {
      this.apply(change);
      applied.push(change);
    }
    this.#announce({ changes: applied, origin, waitForSync: false });
  }

  #announce(commit: Commit): void {
    if (commit.changes.length > 0) for (const listener of this.#listeners) listener(commit);
  }
}
