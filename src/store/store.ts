import type { IndexDefinition } from "../indexes/index.ts";
import { ArangoError, ErrorNum } from "../values/errors.ts";
import { EMPTY_CATALOG, type Catalog, type CollectionDefinition } from "./catalog.ts";
import { invert, type Change, type Commit } from "./changes.ts";
import type { DocumentTable } from "./document-table.ts";
import type { DocumentView } from "./document-view.ts";
import { Transaction, type TransactionOptions } from "./transaction.ts";

/** Thrown when a call needs documents that are still in storage. Load them, then run the call again. */
export class NotLoaded extends Error {
  readonly collectionId: string;
  /** Set if the call was about to look into this index. */
  readonly index: IndexDefinition | undefined;

  constructor({ id, name }: CollectionDefinition, index?: IndexDefinition) {
    super(`collection "${name}" is not in memory yet`);
    this.collectionId = id;
    this.index = index;
  }
}

/** What storage knows of a collection without reading it. */
export interface StoredSummary {
  /** Undefined if the collection is damaged. */
  readonly count: number | undefined;
  readonly lastKey: number;
}

/** The state of one database in memory: its catalog, and a table for each loaded collection. */
export class Store {
  readonly name: string;
  catalogVersion = 0;
  /** Set by storage. */
  summarize: ((collectionId: string) => StoredSummary | undefined) | undefined;
  /** How many snapshots are open. They may yet read a collection that is not loaded. */
  snapshotCount = 0;
  #catalog = EMPTY_CATALOG;
  #definitions = new Map<string, CollectionDefinition>();
  readonly #tables = new Map<string, DocumentTable>();
  readonly #listeners = new Set<(commit: Commit) => void>();
  #preview: { readonly collectionId: string; readonly view: DocumentView } | undefined;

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
    return this.#tables.has(collectionId) ? undefined : this.summarize?.(collectionId)?.count;
  }

  /** The state of a collection's `autoincrement` generator, loaded or not. */
  lastKey({ id }: CollectionDefinition): number {
    return (this.#tables.get(id) ?? this.summarize?.(id))?.lastKey ?? 0;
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

  /** For reading. `index` says what is wanted of it first. */
  view(collection: CollectionDefinition, index?: IndexDefinition): DocumentView {
    if (this.#tables.has(collection.id)) return this.table(collection);
    if (this.#preview?.collectionId === collection.id) return this.#preview.view;
    throw new NotLoaded(collection, index);
  }

  /** During `use`, reads of a collection that is not loaded go to `view`. Writes still need the load. */
  withPreview(collectionId: string, view: DocumentView, use: () => void): void {
    this.#preview = { collectionId, view };
    try {
      use();
    } finally {
      this.#preview = undefined;
    }
  }

  /** Runs `work` atomically: all its writes are committed, or, if it throws, none. */
  transact<T>(work: (transaction: Transaction) => T, options: TransactionOptions = {}): T {
    const transaction = new Transaction(this, options);
    const result = transaction.attempt(work);
    this.commit(transaction);
    return result;
  }

  /** Ends a transaction that was driven in steps, with pauses between them. `rollBack` is its other ending. */
  commit({ changes, waitForSync, snapshot }: Transaction): void {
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
