import { Scope } from "../../store/scope.ts";
import { Snapshot } from "../../store/snapshot.ts";
import { TransactionStatus, type TransactionInfo } from "../../store/transaction-status.ts";
import { badParameter, type ArangoError } from "../../values/errors.ts";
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
  readonly #status: TransactionStatus;
  readonly #runner: Runner;

  constructor(engine: Engine, id: string, options: TransactionOptions) {
    const snapshot = engine.enclose({}, () => new Snapshot(engine.store, scopeOf(engine, options)));
    this.#engine = engine;
    this.#status = new TransactionStatus(id, snapshot);
    this.#runner = {
      store: snapshot,
      run: (name, ...args) =>
        engine.enclose({ snapshot: this.#status.requireRunning() }, () => engine.run(name, ...args)),
    };
  }

  id(): string {
    return this.#status.id;
  }

  running(): boolean {
    return this.#status.snapshot !== undefined;
  }

  status(): TransactionInfo {
    return this.#status.info;
  }

  /** A handle whose calls belong to this transaction. */
  collection<Data extends object = AnyData>(name: string): ShellCollection<Data> {
    return new ShellCollection(this.#runner, this.#runner.store.definition(name));
  }

  query<Row = unknown>(...args: QueryArguments): ShellCursor<Row> {
    return new ShellStatement<Row>(this.#runner, ...args).execute();
  }

  /** Fails with error 1200, and aborts, if a document that it wrote has been changed since it began. */
  commit(): TransactionInfo {
    const snapshot = this.#status.uncommitted();
    if (!snapshot) return this.status();
    this.#engine.enclose({}, (transaction) => {
      try {
        snapshot.commitInto(transaction);
      } catch (error) {
        this.#status.end("aborted");
        throw error;
      }
    });
    return this.#status.end("committed");
  }

  abort(): TransactionInfo {
    return this.#status.abort();
  }
}
