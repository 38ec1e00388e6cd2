import { openDB, unwrap } from "idb";
import { IS_CHROMIUM } from "../values/browser.ts";
import { ArangoError, ErrorNum } from "../values/errors.ts";
import { isQuotaError, requireIndexedDb, storageName } from "./databases.ts";
import { FORMAT_VERSION, newerFormatError } from "./records.ts";

type StoreName = "log" | "pages" | "stamp";

/** Outlasts the moment between a page's warning that it will be frozen and the freezing, which stops timers. */
const REST_MS = 500;

/**
 * Chromium aborts a transaction if a request fails after `commit()`, but Firefox stores the rest of it.
 * So all other browsers are left to commit by themselves, once every request has succeeded.
 */
const CAN_COMMIT_EARLY = IS_CHROMIUM;

export interface ConnectionEvents {
  /** Creates and fills the stores of a new database. */
  initialize(database: IDBDatabase): void;
  /** The connection was closed, so anything may happen to the database unnoticed. The next use reopens it. */
  interrupted(): void;
  /** The database is gone for good. */
  lost(reason: ArangoError): void;
}

/** All keys that begin with `prefix`. Arrays sort after every other kind of key. */
export function keysUnder(...prefix: IDBValidKey[]): IDBKeyRange {
  return IDBKeyRange.bound(prefix, [...prefix, []]);
}

export function clearedError(name: string): ArangoError {
  return new ArangoError(
    ErrorNum.databaseNotFound,
    `the stored data of "${name}" was deleted, or cleared by the browser or the user; ` +
      "open the database again to start anew",
  );
}

/**
 * A connection to IndexedDB that opens itself again when the browser drops it, as iOS does. A transaction
 * makes all its requests and commits in one go, because a tab that stops inside one blocks all others.
 */
export class Connection {
  readonly #name: string;
  readonly #events: ConnectionEvents;
  #database: IDBDatabase | undefined;
  #opening: Promise<IDBDatabase> | undefined;
  #resting: Promise<unknown> | undefined;
  #hasConnected = false;
  #closed: ArangoError | undefined;

  constructor(name: string, events: ConnectionEvents) {
    this.#name = name;
    this.#events = events;
  }

  /** `request` returns a function that collects the results once the transaction is complete. */
  async read<T>(stores: StoreName[], request: (transaction: IDBTransaction) => () => T): Promise<T> {
    const { requested, failure } = await this.#transact(stores, "readonly", "default", request);
    if (failure) throw this.#failWith(failure);
    return requested();
  }

  /** Returns false, with nothing written, if a key is taken in one of the requests that `request` returns. */
  async write(
    stores: StoreName[],
    isStrict: boolean,
    request: (transaction: IDBTransaction) => readonly IDBRequest[],
  ): Promise<boolean> {
    const durability = isStrict ? "strict" : "relaxed";
    const { requested, failure } = await this.#transact(stores, "readwrite", durability, request);
    if (!failure) return true;
    if (requested.some(isRefused)) return false;
    throw this.#failWith(failure);
  }

  /** Lets go of the database for a moment, so that the tab can be frozen without holding up others. */
  rest(): void {
    this.#resting = new Promise((resolve) => setTimeout(resolve, REST_MS));
    this.#interrupt();
  }

  close(reason: ArangoError): void {
    this.#closed ??= reason;
    this.#drop();
  }

  async #transact<T>(
    stores: StoreName[],
    mode: IDBTransactionMode,
    durability: IDBTransactionDurability,
    request: (transaction: IDBTransaction) => T,
  ): Promise<{ requested: T; failure: Error | undefined }> {
    let transaction: IDBTransaction;
    try {
      transaction = (this.#database ?? (await this.#open())).transaction(stores, mode, { durability });
    } catch (error) {
      if (!(error instanceof Error && error.name === "InvalidStateError")) throw error;
      this.#drop();
      transaction = (await this.#open()).transaction(stores, mode, { durability });
    }
    let requested: T;
    try {
      requested = request(transaction);
      if (CAN_COMMIT_EARLY) transaction.commit();
    } catch (error) {
      abort(transaction);
      throw this.#failWith(error);
    }
    return { requested, failure: await failureOf(transaction) };
  }

  /** Safari keeps a dead connection that fails every request, so a failure gets a new one. */
  #failWith(error: unknown): unknown {
    if (!isQuotaError(error)) this.#drop();
    return error;
  }

  #drop(): void {
    this.#database?.close();
    this.#database = undefined;
  }

  #interrupt(): void {
    this.#drop();
    this.#events.interrupted();
  }

  #lose(reason: ArangoError): ArangoError {
    this.close(reason);
    this.#events.lost(reason);
    return reason;
  }

  #open(): Promise<IDBDatabase> {
    return (this.#opening ??= this.#connect().finally(() => (this.#opening = undefined)));
  }

  async #connect(): Promise<IDBDatabase> {
    const resting = this.#resting;
    await resting;
    if (this.#closed) throw this.#closed;
    if (resting !== this.#resting) return this.#connect();
    const database = await this.#openDatabase();
    this.#hasConnected = true;
    if (!this.#closed && resting === this.#resting) return (this.#database = database);
    database.close();
    return this.#connect();
  }

  async #openDatabase(): Promise<IDBDatabase> {
    requireIndexedDb();
    let creation: IDBTransaction | undefined;
    let failure: unknown;
    let loss: ArangoError | undefined;
    try {
      const database = await openDB(storageName(this.#name), FORMAT_VERSION, {
        upgrade: (created, _oldVersion, _newVersion, transaction, event) => {
          loss = lossOf(event);
          transaction.done.catch(() => undefined);
          creation = unwrap(transaction);
          try {
            if (this.#hasConnected) throw this.#lose(clearedError(this.#name));
            this.#events.initialize(unwrap(created));
          } catch (error) {
            failure = error;
            abort(creation);
          }
        },
        blocking: (_version, newVersion) => {
          const deleted = new ArangoError(ErrorNum.databaseNotFound, `database "${this.#name}" was deleted`);
          // A write that is under way still ends before the newer release takes over.
          this.#lose(newVersion === null ? deleted : newerFormatError({ mayHaveBeenApplied: true }));
        },
        terminated: () => this.#interrupt(),
      });
      if (!loss) return unwrap(database);
      database.close();
      throw loss;
    } catch (error) {
      if (error instanceof Error && error.name === "VersionError") throw this.#lose(newerFormatError());
      // The request says only that creating the database was aborted, and not why.
      throw failure ?? creation?.error ?? error;
    }
  }
}

/** Chromium deletes storage that it finds corrupt, and tells only whoever opens a database next. */
function lossOf(event: IDBVersionChangeEvent): ArangoError | undefined {
  const { dataLoss, dataLossMessage } = event as { dataLoss?: string; dataLossMessage?: string };
  if (dataLoss !== "total") return undefined;
  return new ArangoError(
    ErrorNum.corruptedDatafile,
    `the browser found this site's storage corrupt and deleted it (${dataLossMessage}); ` +
      "open the database again to start anew, and restore a dump or sync",
  );
}

function isRefused(request: IDBRequest): boolean {
  return request.readyState === "done" && request.error?.name === "ConstraintError";
}

function failureOf(transaction: IDBTransaction): Promise<Error | undefined> {
  return new Promise((resolve) => {
    transaction.oncomplete = () => resolve(undefined);
    transaction.onabort = () => resolve(transaction.error ?? new Error("the transaction was aborted"));
  });
}

function abort(transaction: IDBTransaction): void {
  try {
    transaction.abort();
  } catch {
    // It has ended already.
  }
}
