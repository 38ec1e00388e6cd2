import type { IndexDefinition } from "../indexes/index.ts";
import { ArangoError, ErrorNum } from "../values/errors.ts";
import { describeValue, type StoredDocument, type ValueObject } from "../values/value.ts";
import type { DatabaseAccess } from "./access.ts";
import { createCollection, ensureIndex } from "./catalog-changes.ts";
import type { Catalog, CollectionDefinition } from "./catalog.ts";
import { invert, type Change } from "./changes.ts";
import { Collection } from "./collection.ts";
import type { DocumentTable } from "./document-table.ts";
import type { DocumentView } from "./document-view.ts";
import type { Scope } from "./scope.ts";
import type { Snapshot } from "./snapshot.ts";
import type { Store } from "./store.ts";
import { isLedgerName, ledgerName } from "./sync-records.ts";
import { trackWrite } from "./tracking.ts";

export interface TransactionOptions {
  /** Limits the collections that may be used, and forbids changes to the catalog. */
  readonly scope?: Scope | undefined;
  /** Reads and writes this snapshot instead of the current state. */
  readonly snapshot?: Snapshot | undefined;
}

/** One synchronous unit of work. It writes in place and remembers each change, so that it can be undone. */
export class Transaction implements DatabaseAccess {
  readonly store: Store;
  readonly changes: Change[] = [];
  waitForSync = false;
  readonly #scope: Scope | undefined;
  readonly snapshot: Snapshot | undefined;
  readonly #collections = new Map<string, Collection>();
  /** The ids of the collections that were used, which is what a live query depends on. */
  readonly used = new Set<string>();
  /** Whether it also matters which other collections there are. */
  usedCatalog = false;

  constructor(store: Store, { snapshot, scope = snapshot?.scope }: TransactionOptions) {
    this.store = store;
    this.#scope = scope;
    this.snapshot = snapshot;
  }

  get databaseName(): string {
    return this.store.name;
  }

  get catalogVersion(): number {
    return this.store.catalogVersion;
  }

  findCollection(name: string): Collection | undefined {
    let collection = this.#collections.get(name);
    if (collection) return collection;
    const definition = this.store.findDefinition(name);
    this.usedCatalog ||= !definition;
    if (!definition) return undefined;
    this.#scope?.checkRead(definition);
    this.used.add(definition.id);
    this.#collections.set(name, (collection = new Collection(this, definition)));
    return collection;
  }

  collection(name: string): Collection {
    const collection = this.findCollection(name);
    if (collection) return collection;
    throw new ArangoError(
      ErrorNum.collectionNotFound,
      `collection not found: ${describeValue(name)}; check the name, or create it first`,
    );
  }

  /** Leaves out the ledgers of sync, which belong to this device and must not travel in a dump. */
  listCollections(): readonly CollectionDefinition[] {
    this.usedCatalog = true;
    return this.store.catalog.collections.filter(({ name }) => !isLedgerName(name));
  }

  createCollection(name: string, options: ValueObject = {}): Collection {
    return this.collection(createCollection(this, name, options).name);
  }

  ensureIndex(collection: string, options: ValueObject): ReturnType<typeof ensureIndex> {
    return ensureIndex(this, this.collection(collection).definition, options);
  }

  /** Runs `work`, and takes back what it wrote if it throws. */
  attempt<T>(work: (transaction: Transaction) => T): T {
    const mark = this.changes.length;
    try {
      return work(this);
    } catch (error) {
      this.rollBack(mark);
      throw error;
    }
  }

  /** Takes back all changes but the first `kept`. */
  rollBack(kept = 0): void {
    for (const change of this.changes.splice(kept).reverse()) this.store.apply(invert(change));
    this.#collections.clear();
  }

  viewOf(collection: CollectionDefinition, index?: IndexDefinition): DocumentView {
    // Reads wait for the ledger as writes do, or they would overtake those while it loads.
    const ledger = collection.isTracked && this.store.findDefinition(ledgerName(collection.id, "pending"));
    if (ledger) this.store.tableEvenIfDamaged(ledger);
    return this.snapshot?.overlayOf(collection) ?? this.store.view(collection, index);
  }

  /** Stores or removes a document without checking it. */
  write(
    collection: CollectionDefinition,
    key: string,
    after: StoredDocument | undefined,
    waitForSync = false,
  ): void {
    this.#scope?.checkWrite(collection);
    const table = this.snapshot?.tableForWriting(collection, key) ?? this.store.table(collection);
    // A snapshot's writes come by here again when it commits.
    if (collection.isTracked && !this.snapshot) trackWrite(this, collection, key, table.get(key), after);
    this.put(collection.id, table, key, after);
    if (waitForSync || collection.waitForSync) this.waitForSync = true;
  }

  /** A write that is not the user's, and so is neither held to the scope nor recorded for sync. */
  put(collectionId: string, table: DocumentTable, key: string, after: StoredDocument | undefined): void {
    const slot = table.slotOf(key) ?? table.nextSlot;
    const before = table.put(slot, after);
    this.changes.push({ kind: "document", collectionId, table, slot, before, after });
  }

  /** Whether the transaction was begun by the user, with declared collections. */
  get isExplicit(): boolean {
    return this.#scope !== undefined;
  }

  setCatalog(after: Catalog): void {
    this.#changeStructure({ kind: "catalog", before: this.store.catalog, after });
  }

  setTable(collectionId: string, after: DocumentTable | undefined): void {
    this.#changeStructure({
      kind: "table",
      collectionId,
      before: this.store.loadedTable(collectionId),
      after,
    });
  }

  #changeStructure(change: Change): void {
    if (this.isExplicit) {
      throw new ArangoError(
        ErrorNum.disallowedOperation,
        "collections and indexes cannot be created, changed or dropped inside a transaction; do that before it",
      );
    }
    this.store.apply(change);
    this.changes.push(change);
    this.#collections.clear();
  }
}
