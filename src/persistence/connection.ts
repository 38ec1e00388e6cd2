import { openDB, type IDBPDatabase, type IDBPTransaction } from "idb";
import { ArangoError, ErrorNum } from "../values/errors.ts";
import { requireIndexedDb, storageName } from "./databases.ts";
import { FORMAT_VERSION, newerFormatError } from "./records.ts";

export type StoreName = "log" | "pages";
export type StorageTransaction<Mode extends IDBTransactionMode> = IDBPTransaction<
  unknown,
  ArrayLike<string>,
  Mode
>;

export interface ConnectionEvents {
  /** Fills the stores of a new database. */
  initialize(transaction: StorageTransaction<"versionchange">): void;
  /** The connection was closed from outside. The next use opens it again. */
  interrupted(): void;
  /** The database is gone for good. */
  lost(reason: ArangoError): void;
}

export function clearedError(name: string): ArangoError {
  return new ArangoError(
    ErrorNum.databaseNotFound,
    `the stored data of "${name}" was cleared by the browser or the user; open the database again to start anew`,
  );
}

/** A connection to IndexedDB that opens itself again when the browser drops it, as iOS does. */
export class Connection {
  /** Counts the connections made, so that a user can tell when to doubt what it knew. */
  generation = 0;
  readonly #name: string;
  readonly #events: ConnectionEvents;
  #database: IDBPDatabase | undefined;
  #opening: Promise<IDBPDatabase> | undefined;
  #closed: ArangoError | undefined;

  constructor(name: string, events: ConnectionEvents) {
    this.#name = name;
    this.#events = events;
  }

  /** Calls `use` in the task that creates the transaction, while it is certainly active. */
  async transact<Mode extends IDBTransactionMode, T>(
    stores: StoreName[],
    mode: Mode,
    durability: IDBTransactionDurability,
    use: (transaction: StorageTransaction<Mode>) => Promise<T>,
  ): Promise<T> {
    const begin = (database: IDBPDatabase): StorageTransaction<Mode> =>
      database.transaction(stores, mode, { durability });
    let transaction: StorageTransaction<Mode>;
    try {
      transaction = begin(this.#database ?? (await this.#open()));
    } catch (error) {
      if (!(error instanceof Error && error.name === "InvalidStateError")) throw error;
      this.#drop();
      transaction = begin(await this.#open());
    }
    // `use` reports failures; `done` would repeat them as an unhandled rejection.
    transaction.done.catch(() => undefined);
    try {
      return await use(transaction);
    } catch (error) {
      abort(transaction);
      // Safari keeps a dead connection that fails every request, so a failure gets a new one.
      this.#drop();
      throw error;
    }
  }

  close(reason: ArangoError): void {
    this.#closed ??= reason;
    this.#drop();
  }

  #drop(): void {
    this.#database?.close();
    this.#database = undefined;
  }

  #lose(reason: ArangoError): ArangoError {
    this.close(reason);
    this.#events.lost(reason);
    return reason;
  }

  #open(): Promise<IDBPDatabase> {
    return (this.#opening ??= this.#connect().finally(() => (this.#opening = undefined)));
  }

  async #connect(): Promise<IDBPDatabase> {
    if (this.#closed) throw this.#closed;
    requireIndexedDb();
    let wasCleared = false;
    try {
      const database = await openDB(storageName(this.#name), FORMAT_VERSION, {
        upgrade: (created, _oldVersion, _newVersion, transaction) => {
          transaction.done.catch(() => undefined);
          wasCleared = this.generation > 0;
          if (wasCleared) return transaction.abort();
          created.createObjectStore("log");
          created.createObjectStore("pages");
          this.#events.initialize(transaction);
        },
        blocking: (_version, newVersion) => {
          const deleted = new ArangoError(ErrorNum.databaseNotFound, `database "${this.#name}" was deleted`);
          this.#lose(newVersion === null ? deleted : newerFormatError());
        },
        terminated: () => {
          this.#drop();
          this.#events.interrupted();
        },
      });
      this.generation++;
      this.#database = database;
      if (this.#closed) this.#drop();
      return database;
    } catch (error) {
      if (wasCleared) throw this.#lose(clearedError(this.#name));
      if (error instanceof Error && error.name === "VersionError") throw this.#lose(newerFormatError());
      throw error;
    }
  }
}

function abort(transaction: { abort(): void }): void {
  try {
    transaction.abort();
  } catch {
    // It has ended already.
  }
}
