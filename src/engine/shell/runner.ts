import { QueryEngine } from "../../aql/query-engine.ts";
import type { DatabaseState } from "../../store/state.ts";
import { Store } from "../../store/store.ts";
import type { Transaction, TransactionOptions } from "../../store/transaction.ts";
import { ArangoError, ErrorNum } from "../../values/errors.ts";
import { fromInput } from "../../values/from-input.ts";
import { finish } from "../../values/task.ts";
import { copyValue } from "../../values/value.ts";
import { Expiry } from "../expiry.ts";
import { WHOLE_ENGINE } from "../features/all.ts";
import { runOperation, type OperationName, type OperationResult } from "../operations/index.ts";

/** Runs operations for the shell's objects. Arguments and results are copies, so no caller holds stored data. */
export interface Runner {
  readonly store: DatabaseState;
  run<Name extends OperationName>(name: Name, ...args: unknown[]): OperationResult<Name>;
}

/** One database in memory. Each operation is a transaction of its own, or a step of the one under way. */
export class Engine implements Runner {
  readonly store: Store;
  readonly queries = new QueryEngine(WHOLE_ENGINE.aql);
  #enclosing: Transaction | undefined;
  #isInOperation = false;

  constructor(name: string) {
    this.store = new Store(name, WHOLE_ENGINE.store);
    // The store's subscription keeps it alive.
    new Expiry(this.store, (sweep) => this.store.transact((transaction) => finish(sweep(transaction))));
  }

  run<Name extends OperationName>(name: Name, ...args: unknown[]): OperationResult<Name> {
    const inputs = args.map((input) => (input === undefined ? undefined : fromInput(input, "input")));
    this.#requireNoOperation();
    const work = (database: Transaction): OperationResult<Name> =>
      runOperation({ database, queries: this.queries, operations: WHOLE_ENGINE.operations }, name, inputs);
    this.#isInOperation = true;
    try {
      return copyValue(this.#enclosing ? this.#enclosing.attempt(work) : this.store.transact(work));
    } finally {
      this.#isInOperation = false;
    }
  }

  /** Makes all operations that `work` runs one transaction. */
  enclose<T>(options: TransactionOptions, work: (transaction: Transaction) => T): T {
    this.#requireNoOperation();
    if (this.#enclosing) {
      throw new ArangoError(
        ErrorNum.transactionNested,
        "transactions cannot be nested; let the action of _executeTransaction() return first",
      );
    }
    try {
      return this.store.transact((transaction) => work((this.#enclosing = transaction)), options);
    } finally {
      this.#enclosing = undefined;
    }
  }

  /** Only a user function can call in the middle of an operation, whose scans must not be disturbed. */
  #requireNoOperation(): void {
    if (!this.#isInOperation) return;
    throw new ArangoError(
      ErrorNum.disallowedOperation,
      "a user function cannot call the database; pass it what it needs as arguments",
    );
  }
}
