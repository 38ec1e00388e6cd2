import { ArangoError, ErrorNum } from "../values/errors.ts";
import { missingFeature, type FeatureName } from "../values/features.ts";
import type { StoredDocument } from "../values/value.ts";
import type { Catalog, CollectionDefinition } from "./catalog.ts";
import { invert, type Change } from "./changes.ts";
import type { SchemaValidator } from "./collection-schema.ts";
import type { DocumentTable } from "./document-table.ts";
import { FrozenState } from "./frozen-state.ts";
import type { KeyCounter } from "./key-generators.ts";
import type { Scope } from "./scope.ts";
import type { DatabaseState } from "./state.ts";

/** Follows the writes to the collections that are marked `isTracked`, in the commit that makes them. */
export interface Tracker {
  beforeWrite(
    writer: Writer,
    collection: CollectionDefinition,
    key: string,
    before: StoredDocument | undefined,
    after: StoredDocument | undefined,
  ): void;
  /** Documents were lost, not removed: forgets all that was recorded. */
  reset(writer: Writer, collection: CollectionDefinition): void;
}

/** What a store can do without. It then refuses the writes that would need the missing part. */
export interface StoreParts {
  /** Says which kinds of index may be created. */
  readonly features?: readonly FeatureName[] | undefined;
  readonly tracker?: Tracker | undefined;
  readonly schemas?: SchemaValidator | undefined;
}

/** The writing half of a transaction. It writes in place and remembers each change, so that it can be undone. */
export class Writer {
  /** The state that it reads and writes: the store itself, or a snapshot of it. */
  store: DatabaseState;
  readonly parts: StoreParts;
  readonly changes: Change[] = [];
  waitForSync = false;
  protected readonly scope: Scope | undefined;
  readonly #earlierStates: FrozenState[] = [];
  #countersAtStart: Map<KeyCounter, number> | undefined;

  constructor(store: DatabaseState, parts: StoreParts, scope: Scope | undefined) {
    this.store = store;
    this.parts = parts;
    this.scope = scope;
  }

  /** Whether the transaction was begun by the user, with declared collections. */
  get isExplicit(): boolean {
    return this.scope !== undefined;
  }

  /** Runs `work`, and takes back what it wrote if it throws. */
  attempt<T>(work: (writer: this) => T): T {
    const changes = this.changes.length;
    const states = this.#earlierStates.length;
    try {
      return work(this);
    } catch (error) {
      this.#undo(changes);
      throw error;
    } finally {
      this.releaseEarlierStates(states);
    }
  }

  /** Ends the transaction, and takes back all its changes. */
  rollBack(): void {
    this.releaseEarlierStates();
    this.#undo(0);
    for (const [counter, lastKey] of this.#countersAtStart ?? []) counter.lastKey = lastKey;
  }

  /** Work that is rolled back to run again takes the same keys, unless other snapshots draw on the counter. */
  keyCounter(collection: CollectionDefinition): KeyCounter {
    const counter = this.store.keyCounter(collection);
    if (collection.keyOptions.type !== "autoincrement" || this.isExplicit) return counter;
    this.#countersAtStart ??= new Map();
    if (!this.#countersAtStart.has(counter)) this.#countersAtStart.set(counter, counter.lastKey);
    return counter;
  }

  /** A state without all but the first `kept` changes to a collection, until the transaction or `attempt` ends. */
  rewound(collection: CollectionDefinition, kept: number): DatabaseState {
    const state = new FrozenState(this.store);
    this.#earlierStates.push(state);
    for (const change of this.changes.slice(kept).reverse()) {
      if (change.kind === "document" && change.collectionId === collection.id)
        state.table(collection).put(change.slot, change.before);
    }
    return state;
  }

  releaseEarlierStates(kept = 0): void {
    while (this.#earlierStates.length > kept) this.#earlierStates.pop()?.release();
  }

  /** Stores or removes a document without checking it. */
  write(
    collection: CollectionDefinition,
    key: string,
    after: StoredDocument | undefined,
    waitForSync = false,
  ): void {
    this.scope?.checkWrite(collection);
    const table = this.store.tableForWriting(collection, key);
    if (collection.isTracked) {
      const tracker = this.trackerOf(collection);
      // A snapshot's writes come by here again when it commits.
      if (!(this.store instanceof FrozenState))
        tracker.beforeWrite(this, collection, key, table.get(key), after);
    }
    this.put(collection.id, table, key, after);
    if (waitForSync || collection.waitForSync) this.waitForSync = true;
  }

  /** A write that is not the user's, and so is neither held to the scope nor tracked. */
  put(collectionId: string, table: DocumentTable, key: string, after: StoredDocument | undefined): void {
    const slot = table.slotOf(key) ?? table.nextSlot;
    this.store.beforeChange(collectionId);
    const before = table.put(slot, after);
    this.changes.push({ kind: "document", collectionId, table, slot, before, after });
  }

  trackerOf({ name }: CollectionDefinition): Tracker {
    if (this.parts.tracker) return this.parts.tracker;
    throw missingFeature("sync", `changing the synced collection "${name}"`);
  }

  setCatalog(after: Catalog): void {
    this.#changeStructure({ kind: "catalog", before: this.store.catalog, after });
  }

  setTable(collectionId: string, after: DocumentTable | undefined): void {
    const before = this.store.loadedTable(collectionId);
    this.#changeStructure({ kind: "table", collectionId, before, after });
  }

  checkStructureMayChange(): void {
    if (!this.isExplicit) return;
    throw new ArangoError(
      ErrorNum.disallowedOperation,
      "collections and indexes cannot be created, changed or dropped inside a transaction; do that before it",
    );
  }

  /** Definitions and tables that were looked up earlier may be out of date. */
  protected afterRestructuring?(): void;

  #changeStructure(change: Change): void {
    this.checkStructureMayChange();
    this.store.apply(change);
    this.changes.push(change);
    this.afterRestructuring?.();
  }

  #undo(kept: number): void {
    for (const change of this.changes.splice(kept).reverse()) this.store.apply(invert(change));
    this.afterRestructuring?.();
  }
}
