import { Scope } from "../../store/scope.ts";
import { Snapshot } from "../../store/snapshot.ts";
import { ArangoError, badParameter, ErrorNum } from "../../values/errors.ts";
import { CollectionStructure } from "./collection-structure.ts";
import { ShellCollection } from "./collection.ts";
import type { ShellCursor } from "./cursor.ts";
import type { Engine, Runner } from "./runner.ts";
import { ShellStatement, type QueryArguments } from "./statement.ts";
import type { AnyData } from "./types.ts";

type Named = string | CollectionStructure;

export interface TransactionOptions {
  readonly collections: Partial<Record<"read" | "write" | "exclusive", Named | readonly Named[]>> & {
    readonly allowImplicit?: boolean;
  };
  /** False forbids reading collections that are not declared. */
  readonly allowImplicit?: boolean;
  // These tune a server, and are ignored.
  readonly waitForSync?: boolean;
  readonly lockTimeout?: number;
  readonly maxTransactionSize?: number;
}

export interface ActionOptions<Result, Params> extends TransactionOptions {
  /** Synchronous. Returning commits; throwing takes back all that it wrote. */
  readonly action: (params: Params) => Result;
  readonly params?: Params;
}

export interface TransactionStatus {
  id: string;
  status: "running" | "committed" | "aborted";
}

function scopeOf({ store }: Engine, options: TransactionOptions): Scope {
  if (typeof options?.collections !== "object" || options.collections === null) {
    throw badParameter(
      'a transaction must declare its collections, as in { collections: { write: ["users"] } }',
    );
  }
  const { read, write, exclusive, allowImplicit = options.allowImplicit } = options.collections;
  const namesOf = (list: Named | readonly Named[] = []): string[] =>
    [list].flat().map((item) => (item instanceof CollectionStructure ? item.name() : item));
  const declared = {
    read: namesOf(read),
    write: namesOf(write),
    exclusive: namesOf(exclusive),
    allowImplicit,
  };
  return new Scope(declared, (name) => store.definition(name));
}

function asynchronousAction(): ArangoError {
  return badParameter(
    "a transaction's action must be synchronous; use _createTransaction() for work that waits",
  );
}

export function executeTransaction<Result, Params>(
  engine: Engine,
  options: ActionOptions<Result, Params>,
): Result {
  const scope = scopeOf(engine, options);
  const { action, params } = options;
  if (typeof action !== "function") {
    throw badParameter("a transaction's action must be a function; source text is never evaluated");
  }
  // Refused unstarted, since what follows its first `await` would write outside the transaction.
  if (Object.prototype.toString.call(action) === "[object AsyncFunction]") throw asynchronousAction();
  return engine.enclose({ scope }, () => {
    const result = action(params as Params);
    if (result instanceof Promise) throw asynchronousAction();
    return result;
  });
}

/** A transaction that stays open over many calls. It sees the database as it was at its start. */
export class ShellTransaction {
  readonly #engine: Engine;
  readonly #id: string;
  readonly #snapshot: Snapshot;
  readonly #runner: Runner;
  #status: TransactionStatus["status"] = "running";

  constructor(engine: Engine, id: string, options: TransactionOptions) {
    const snapshot = engine.enclose({}, () => new Snapshot(engine.store, scopeOf(engine, options)));
    this.#engine = engine;
    this.#id = id;
    this.#snapshot = snapshot;
    this.#runner = {
      store: snapshot,
      run: (name, ...args) => {
        this.#requireRunning();
        return engine.enclose({ snapshot }, () => engine.run(name, ...args));
      },
    };
  }

  id(): string {
    return this.#id;
  }

  running(): boolean {
    return this.#status === "running";
  }

  status(): TransactionStatus {
    return { id: this.#id, status: this.#status };
  }

  /** A handle whose calls belong to this transaction. */
  collection<Data extends object = AnyData>(name: string): ShellCollection<Data> {
    return new ShellCollection(this.#runner, this.#snapshot.definition(name));
  }

  query<Row = unknown>(...args: QueryArguments): ShellCursor<Row> {
    return new ShellStatement<Row>(this.#runner, ...args).execute();
  }

  /** Fails with error 1200, and aborts, if a document that it wrote has been changed since it began. */
  commit(): TransactionStatus {
    if (this.#status === "committed") return this.status();
    this.#requireRunning();
    this.#engine.enclose({}, (transaction) => {
      this.#status = "aborted";
      try {
        this.#snapshot.commitInto(transaction);
      } finally {
        this.#snapshot.release();
      }
      this.#status = "committed";
    });
    return this.status();
  }

  abort(): TransactionStatus {
    if (this.#status !== "aborted") this.#requireRunning();
    this.#status = "aborted";
    this.#snapshot.release();
    return this.status();
  }

  #requireRunning(): void {
    if (this.running()) return;
    const errorNum = this.#status === "aborted" ? ErrorNum.transactionAborted : ErrorNum.disallowedOperation;
    throw new ArangoError(errorNum, `transaction ${this.#id} has been ${this.#status}; begin a new one`);
  }
}
