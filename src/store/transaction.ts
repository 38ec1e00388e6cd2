import { finish } from "../values/task.ts";
import type { ValueObject } from "../values/value.ts";
import type { DatabaseAccess } from "./access.ts";
import { createCollection, ensureIndex, type EnsuredIndex } from "./catalog-changes.ts";
import type { CollectionDefinition } from "./catalog.ts";
import { Collection } from "./collection.ts";
import { FrozenState } from "./frozen-state.ts";
import type { Scope } from "./scope.ts";
import type { Snapshot } from "./snapshot.ts";
import type { DatabaseState } from "./state.ts";
import { isLedgerName } from "./sync-records.ts";
import { Writer, type StoreParts } from "./writer.ts";

export interface TransactionOptions {
  /** Limits the collections that may be used, and forbids changes to the catalog. */
  readonly scope?: Scope | undefined;
  /** Reads and writes this snapshot instead of the current state. */
  readonly snapshot?: Snapshot | undefined;
}

const NONE: readonly never[] = [];

/** Most transactions use one collection. A map, or an array that has been pushed to, takes room for many. */
function plus<Item>(items: readonly Item[], item: Item): readonly Item[] {
  return items.length === 0 ? [item] : [...items, item];
}

/** One unit of work: all its writes are committed, or none. */
export class Transaction extends Writer implements DatabaseAccess {
  readonly snapshot: Snapshot | undefined;
  /** The ids of the collections that were used, which is what a live query depends on. */
  used: readonly string[] = NONE;
  /** Whether it also matters which other collections there are. */
  usedCatalog = false;
  #collections: readonly Collection[] = NONE;

  constructor(
    store: DatabaseState & { readonly parts: StoreParts },
    { snapshot, scope = snapshot?.scope }: TransactionOptions,
  ) {
    super(snapshot ?? store, store.parts, scope);
    this.snapshot = snapshot;
  }

  get databaseName(): string {
    return this.store.name;
  }

  get catalogVersion(): number {
    return this.store.catalogVersion;
  }

  findCollection(name: string): Collection | undefined {
    for (const collection of this.#collections) if (collection.name === name) return collection;
    const definition = this.store.findDefinition(name);
    this.usedCatalog ||= !definition;
    return definition && this.#open(definition);
  }

  collection(name: string): Collection {
    return this.findCollection(name) ?? this.#open(this.store.definition(name));
  }

  /** Leaves out the ledgers of sync, which belong to this device and must not travel in a dump. */
  listCollections(): readonly CollectionDefinition[] {
    this.usedCatalog = true;
    return this.store.catalog.collections.filter(({ name }) => !isLedgerName(name));
  }

  createCollection(name: string, options: ValueObject = {}): Collection {
    return this.collection(createCollection(this, name, options).name);
  }

  /** Without pauses. */
  ensureIndex(collection: string, options: ValueObject): EnsuredIndex {
    return finish(ensureIndex(this, this.collection(collection).definition, options));
  }

  /**
   * For a transaction that only reads: from now on it sees the database as it is now, also through the
   * collections and chunks that it already holds. Returns the function that ends this.
   */
  freeze(): () => void {
    const live = this.store;
    const frozen = new FrozenState(live);
    const moveTo = (state: DatabaseState): void => {
      for (const collection of this.#collections) collection.moveTo(state);
      this.store = state;
    };
    moveTo(frozen);
    return () => {
      if (this.store === frozen) moveTo(live);
      frozen.release();
    };
  }

  protected override afterRestructuring(): void {
    this.#collections = NONE;
  }

  #open(definition: CollectionDefinition): Collection {
    this.scope?.checkRead(definition);
    if (!this.used.includes(definition.id)) this.used = plus(this.used, definition.id);
    const collection = new Collection(this, definition);
    this.#collections = plus(this.#collections, collection);
    return collection;
  }
}
