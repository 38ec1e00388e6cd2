import type { IndexDefinition } from "../indexes/index.ts";
import { ArangoError, ErrorNum } from "../values/errors.ts";
import { describeValue } from "../values/value.ts";
import { EMPTY_CATALOG, type Catalog, type CollectionDefinition } from "./catalog.ts";
import type { Change } from "./changes.ts";
import type { DocumentTable } from "./document-table.ts";
import type { KeyCounter } from "./key-generators.ts";
import type { CollectionReader } from "./reader.ts";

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

/** Keeps a state as it was, by forking each table before it changes. */
export interface Keeper {
  keepTable(collectionId: string): void;
  /** Called after the catalog has changed. */
  keepAll(): void;
}

/** A database at one point in time, now or earlier: its catalog, and a table for each loaded collection. */
export class DatabaseState {
  readonly name: string;
  /** Each number stands for one catalog, and is never used for another. */
  catalogVersion = 0;
  /** Set by storage. */
  summarize: ((collectionId: string) => StoredSummary | undefined) | undefined;
  readonly keepers = new Set<Keeper>();
  #catalog = EMPTY_CATALOG;
  #definitions: ReadonlyMap<string, CollectionDefinition> | undefined;
  readonly #tables = new Map<string, DocumentTable>();
  #preview: { readonly collectionId: string; readonly view: CollectionReader } | undefined;

  /** Given another state, it starts with that one's catalog. */
  constructor(origin: string | DatabaseState) {
    this.name = typeof origin === "string" ? origin : origin.name;
    if (typeof origin === "string") return;
    this.catalogVersion = origin.catalogVersion;
    this.#catalog = origin.#catalog;
    this.#definitions = origin.#definitions;
  }

  get catalog(): Catalog {
    return this.#catalog;
  }

  findDefinition(name: string): CollectionDefinition | undefined {
    return this.#definitions?.get(name);
  }

  /** Throws 1203 if there is none. */
  definition(name: string): CollectionDefinition {
    const definition = this.findDefinition(name);
    if (definition) return definition;
    throw new ArangoError(
      ErrorNum.collectionNotFound,
      `collection not found: ${describeValue(name)}; check the name, or create it first`,
    );
  }

  loadedTable(collectionId: string): DocumentTable | undefined {
    return this.#tables.get(collectionId);
  }

  unloadedCount(collectionId: string): number | undefined {
    return this.loadedTable(collectionId) ? undefined : this.summarize?.(collectionId)?.count;
  }

  /** The state of a collection's `autoincrement` generator, loaded or not. */
  lastKey({ id }: CollectionDefinition): number {
    return (this.loadedTable(id) ?? this.summarize?.(id))?.lastKey ?? 0;
  }

  /** What to throw for a collection that has no table here. */
  absenceOf(collection: CollectionDefinition, index?: IndexDefinition): Error {
    return new NotLoaded(collection, index);
  }

  tableEvenIfDamaged(collection: CollectionDefinition): DocumentTable {
    const table = this.loadedTable(collection.id);
    if (!table) throw this.absenceOf(collection);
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
  view(collection: CollectionDefinition, index?: IndexDefinition): CollectionReader {
    const table = this.loadedTable(collection.id);
    if (table) return table.damage === undefined ? table : this.table(collection);
    if (this.#preview?.collectionId === collection.id) return this.#preview.view;
    throw this.absenceOf(collection, index);
  }

  /** During `use`, reads of a collection that is not loaded go to `view`. Writes still need the load. */
  withPreview(collectionId: string, view: CollectionReader, use: () => void): void {
    this.#preview = { collectionId, view };
    try {
      use();
    } finally {
      this.#preview = undefined;
    }
  }

  /** The table that takes a write to that key. */
  tableForWriting(collection: CollectionDefinition, _key: string): DocumentTable {
    return this.table(collection);
  }

  keyCounter(collection: CollectionDefinition): KeyCounter {
    return this.table(collection);
  }

  /** Must precede every change to a table, so that earlier states stay as they were. */
  beforeChange(collectionId: string): void {
    if (this.keepers.size > 0) for (const keeper of this.keepers) keeper.keepTable(collectionId);
  }

  /** Makes one change without announcing it. */
  apply(change: Change): void {
    if (change.kind === "document") {
      this.beforeChange(change.collectionId);
      change.table.put(change.slot, change.after);
    } else if (change.kind === "table") {
      const { collectionId, after } = change;
      this.beforeChange(collectionId);
      if (after) this.#tables.set(collectionId, after);
      else this.#tables.delete(collectionId);
      const definition = this.#catalog.collections.find(({ id }) => id === collectionId);
      if (definition) after?.indexes.keepOnly(definition.indexes);
    } else if (change.kind === "catalog") {
      const { collections } = (this.#catalog = change.after);
      this.catalogVersion++;
      this.#definitions = new Map(collections.map((collection) => [collection.name, collection]));
      for (const keeper of this.keepers) keeper.keepAll();
      for (const { id, indexes } of collections) this.#tables.get(id)?.indexes.keepOnly(indexes);
    }
  }
}
