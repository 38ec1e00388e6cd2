import type { Store } from "../store/store.ts";
import type { Transaction } from "../store/transaction.ts";

/** Keeps the database as it is now for a transaction that only reads, so that it need hold up no writer. */
export class FrozenRead {
  readonly transaction: Transaction;
  readonly #thaw: () => void;
  readonly #unsubscribe: () => void;
  /** What other tabs have changed while it was not in memory here. Its earlier state cannot be had any more. */
  readonly #lost = new Set<string>();

  constructor(store: Store, transaction: Transaction) {
    this.transaction = transaction;
    this.#thaw = transaction.freeze();
    this.#unsubscribe = store.subscribe(({ origin, changes }) => {
      if (origin !== "adopted") return;
      for (const change of changes) {
        if (change.kind === "unseen" || (change.kind === "table" && !change.before))
          this.#lost.add(change.collectionId);
      }
    });
  }

  /** Whether it has read one collection in a later state than the others. */
  get isTorn(): boolean {
    return [...this.#lost].some((id) => this.transaction.used.includes(id));
  }

  release(): void {
    this.#thaw();
    this.#unsubscribe();
  }
}
