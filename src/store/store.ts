import { ArangoError, ErrorNum } from "../values/errors.ts";
import { EMPTY_CATALOG, type Catalog, type CollectionDefinition } from "./catalog.ts";
import { invert, type Change, type Commit } from "./changes.ts";
import type { DocumentTable } from "./document-table.ts";
import { Transaction, type TransactionOptions } from "./transaction.ts";

/** Thrown when a call needs documents that are still in storage. Load them, then run the call again. */
export class NotLoaded extends Error {
  readonly collectionId: string;

  constructor({ id, name }: CollectionDefinition) {
    super(`collection "${name}" is not in memory yet`);
    this.collectionId = id;
  }
}

/** The state of one database in memory: its catalog, and a table for each loaded collection. */
export class Store {
  readonly name: string;
  catalogVersion = 0;
  /** Set by storage, which knows the size of a collection without reading it. */
  countInStorage: ((collectionId: string) => number | undefined) | undefined;
  #catalog = EMPTY_CATALOG;
  #definitions = new Map<string, CollectionDefinition>();
  readonly #tables = new Map<string, DocumentTable>();
  readonly #listeners = new Set<(commit: Commit) => void>();

  constructor(name: string) {
    this.name = name;
  }

  get catalog(): Catalog {
    return this.#catalog;
  }

  findDefinition(name: string): CollectionDefinition | undefined {
    return this.#definitions.get(name);
  }

  loadedTable(collectionId: string): DocumentTable | undefined {
    return this.#tables.get(collectionId);
  }

  unloadedCount(collectionId: string): number | undefined {
    return this.#tables.has(collectionId) ? undefined : this.countInStorage?.(collectionId);
  }

  tableEvenIfDamaged(collection: CollectionDefinition): DocumentTable {
    const table = this.#tables.get(collection.id);
    if (!table) throw new NotLoaded(collection);
    return table;
  }

  table(collection: CollectionDefinition): DocumentTable {
    const table = this.tableEvenIfDamaged(collection);
    if (table.damage === undefined) return table;
    throw new ArangoError(
      ErrorNum.corruptedCollection,
      `collection "${collection.name}" is damaged in storage: ${table.damage}. ` +
        "Open the database with { salvage: true } to keep what is intact",
    );
  }

  /** Runs `work` atomically: all its writes are committed, or, if it throws, none. */
  transact<T>(work: (transaction: Transaction) => T, options: TransactionOptions = {}): T {
    const transaction = new Transaction(this, options);
    const result = transaction.attempt(work);
    const { changes, waitForSync } = transaction;
    if (options.snapshot) options.snapshot.waitForSync ||= waitForSync;
    else this.#announce({ changes, origin: "local", waitForSync });
    return result;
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

  /** Returns a function that ends the subscription. */
  subscribe(listener: (commit: Commit) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** Makes one change without telling anybody. */
  apply(change: Change): void {
    if (change.kind === "document") {
      change.table.put(change.slot, change.after);
    } else if (change.kind === "table") {
      if (change.after) this.#tables.set(change.collectionId, change.after);
      else this.#tables.delete(change.collectionId);
    } else if (change.kind === "catalog") {
      this.#catalog = change.after;
      this.catalogVersion++;
      this.#definitions = new Map(
        change.after.collections.map((collection) => [collection.name, collection]),
      );
      for (const { id, indexes } of change.after.collections) this.#tables.get(id)?.keepIndexes(indexes);
    }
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
