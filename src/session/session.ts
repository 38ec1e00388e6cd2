import type { UserFunction } from "../aql/functions/user-functions.ts";
import { QueryEngine } from "../aql/query-engine.ts";
import { Expiry } from "../engine/expiry.ts";
import type { OperationContext } from "../engine/operations/context.ts";
import { runOperation } from "../engine/operations/index.ts";
import type { OperationArguments, OperationName, OperationResult } from "../engine/operations/index.ts";
import { referencedKey } from "../engine/operations/selectors.ts";
import { ALL_STORE_PARTS } from "../engine/store-parts.ts";
import { Store } from "../store/store.ts";
import type { Transaction } from "../store/transaction.ts";
import { ArangoError, ErrorNum, toArangoError } from "../values/errors.ts";
import type { Value } from "../values/value.ts";
import { checkCursorOptions, Cursors, type Batch, type CursorOptions } from "./cursors.ts";
import { Scheduler, type JobOptions } from "./scheduler.ts";
import { Transactions } from "./transactions.ts";

/** JavaScript functions for AQL, by names such as `MYAPP::SLUG`. */
export type AqlFunctions = Readonly<Record<string, UserFunction>>;

export interface SessionOptions {
  readonly storage?: "indexeddb" | "memory" | undefined;
  /** The app's data version. A database with a higher one is refused. */
  readonly version?: number | undefined;
  readonly functions?: AqlFunctions | undefined;
  /** Called if the database is deleted, cleared or upgraded from outside. The session is closed by then. */
  readonly onLost?: (reason: ArangoError) => void;
}

/** One open database: the engine, its storage, and the cursors and transactions of its callers. */
export class Session {
  readonly store: Store;
  readonly cursors = new Cursors();
  readonly transactions: Transactions;
  readonly #queries = new QueryEngine();
  readonly #scheduler: Scheduler;
  readonly #expiry: Expiry;
  readonly #options: SessionOptions;
  #isStopped = false;

  private constructor(name: string, options: SessionOptions) {
    this.#options = options;
    this.store = new Store(name, ALL_STORE_PARTS);
    this.#scheduler = new Scheduler({
      loaded: () => this.#expiry.sweepNow(),
      lost: (reason) => this.#lose(reason),
    });
    this.transactions = new Transactions(this.store, this.#scheduler);
    // A sweep that cannot be stored is undone, and the undoing schedules the next.
    this.#expiry = new Expiry(
      this.store,
      (sweep) => void this.transact(({ database }) => sweep(database)).catch(() => null),
    );
    for (const [functionName, implementation] of Object.entries(options.functions ?? {})) {
      this.#queries.functions.register(functionName, implementation);
    }
  }

  static async open(name: string, options: SessionOptions): Promise<Session> {
    const session = new Session(name, options);
    try {
      if (options.storage !== "memory") await session.#scheduler.attachStorage(session.store);
      const outdated = session.#versionError();
      if (outdated) throw outdated;
    } catch (error) {
      session.stop(toArangoError(error));
      throw error;
    }
    session.store.subscribe(() => {
      const outdated = session.#versionError();
      if (outdated) session.#lose(outdated);
    });
    return session;
  }

  /**
   * Runs `work` atomically, and resolves once all that it wrote or could have seen is stored. It may be
   * run more than once, so it must change nothing but the database.
   */
  transact<T>(
    work: (context: OperationContext) => T,
    transactionId?: string,
    options?: JobOptions<T>,
  ): Promise<T> {
    const withContext = (database: Transaction): T => work({ database, queries: this.#queries });
    if (transactionId !== undefined) return this.transactions.step(transactionId, withContext);
    return this.#scheduler.run(() => this.store.transact(withContext), options);
  }

  run<Name extends OperationName>(
    name: Name,
    args: OperationArguments<Name>,
    transactionId?: string,
  ): Promise<OperationResult<Name>> {
    const { 0: collection, 1: selector } = args as unknown as OperationArguments<"readDocument">;
    const readsByKey = name === "readDocument" || name === "readDocumentHeader";
    const options = readsByKey ? { soleKey: (): string => referencedKey(selector, collection) } : undefined;
    return this.transact((context) => runOperation(context, name, args), transactionId, options);
  }

  /** Runs a query and returns the first batch of its cursor. */
  async query(text: Value, bindVars: Value, options: CursorOptions, transactionId?: string): Promise<Batch> {
    checkCursorOptions(options);
    return this.cursors.open(await this.run("runQuery", [text, bindVars, options], transactionId), options);
  }

  /** Looks for the writes of other tabs. */
  refresh(): void {
    this.#scheduler.refresh();
  }

  /** Lets go of storage until the tab has been frozen and thawed. */
  rest(): void {
    this.#scheduler.rest();
  }

  /** Returns the stored version. Until `endUpgrade`, calls are answered at once and nothing is stored. */
  async beginUpgrade(): Promise<number> {
    this.transactions.abortAll();
    await this.#scheduler.suspend();
    return this.store.catalog.appVersion;
  }

  /** Stores the upgrade in one commit. Returns false if another tab has written first. */
  async endUpgrade(): Promise<boolean> {
    const { version: appVersion = 0 } = this.#options;
    this.transactions.abortAll();
    await this.transact(({ database }) => {
      const { catalog } = this.store;
      if (catalog.appVersion < appVersion) database.setCatalog({ ...catalog, appVersion });
    });
    return this.#scheduler.resume();
  }

  /** Ends the session at once. Calls that are still waiting reject with `reason`. */
  stop(reason = new ArangoError(ErrorNum.shuttingDown, `database "${this.store.name}" is closed`)): void {
    this.#isStopped = true;
    this.#scheduler.stop(reason);
    this.#expiry.stop();
    this.transactions.abortAll();
    this.cursors.clear();
  }

  #lose(reason: ArangoError): void {
    if (this.#isStopped) return;
    this.stop(reason);
    this.#options.onLost?.(reason);
  }

  #versionError(): ArangoError | undefined {
    const { version = Infinity } = this.#options;
    const stored = this.store.catalog.appVersion;
    if (stored <= version) return undefined;
    return new ArangoError(
      ErrorNum.incompatibleVersion,
      `database "${this.store.name}" has been upgraded to version ${stored}, but this code expects ${version}; ` +
        "reload the page to get the newer app",
    );
  }
}
