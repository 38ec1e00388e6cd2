import type { DeclaredCollections } from "../store/scope.ts";
import { badParameter, ErrorNum } from "../values/errors.ts";
import type { TransactionInfo } from "../store/transaction-status.ts";
import type { Connection } from "./connection.ts";
import { exists } from "./exists.ts";
import { nameOf, type CollectionSelector } from "./types.ts";

type Collections = CollectionSelector | readonly CollectionSelector[];

interface CollectionsByUse {
  readonly read?: Collections;
  readonly write?: Collections;
  /** Like `write`, and the commit fails if anybody else has changed the collection meanwhile. */
  readonly exclusive?: Collections;
  readonly allowImplicit?: boolean;
}

/** The collections of a transaction. Given without a use, they are for writing. */
export type TransactionCollections = Collections | CollectionsByUse;

export function declareCollections(collections: TransactionCollections): DeclaredCollections {
  if (!collections) throw badParameter("a transaction needs its collections, such as { write: [notes] }");
  const isBare =
    typeof collections === "string" || Array.isArray(collections) || "isArangoCollection" in collections;
  const { read, write, exclusive, allowImplicit } = (
    isBare ? { write: collections } : collections
  ) as CollectionsByUse;
  const names = (selectors: Collections = []): string[] => [selectors].flat().map(nameOf);
  return { read: names(read), write: names(write), exclusive: names(exclusive), allowImplicit };
}

/**
 * A transaction over several calls. It sees the database as it was when it began, and nobody else sees
 * its writes before `commit`.
 */
export class Transaction {
  readonly isArangoTransaction = true;
  readonly id: string;
  readonly #connection: Connection;

  constructor(connection: Connection, id: string) {
    this.#connection = connection;
    this.id = id;
  }

  /**
   * Makes the calls that `callback` starts, up to its first `await`, part of the transaction.
   *
   * @example
   * await transaction.step(() => accounts.update("ada", { balance: 90 }));
   */
  step<T>(callback: () => Promise<T>): Promise<T> {
    const outer = this.#connection.transactionId;
    this.#connection.transactionId = this.id;
    try {
      const started: Promise<T> | undefined = callback();
      if (started === undefined)
        throw badParameter("the callback of a transaction step must return its call's promise");
      return Promise.resolve(started);
    } finally {
      this.#connection.transactionId = outer;
    }
  }

  /** Rejects with error 1200, and aborts, if somebody else has since written one of the same documents. */
  commit(): Promise<TransactionInfo> {
    return this.#connection.call("commitTransaction", this.id);
  }

  abort(): Promise<TransactionInfo> {
    return this.#connection.call("abortTransaction", this.id);
  }

  get(): Promise<TransactionInfo> {
    return this.#connection.call("transactionStatus", this.id);
  }

  exists(): Promise<boolean> {
    return exists(this.get(), ErrorNum.transactionNotFound);
  }
}
