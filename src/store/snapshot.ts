import { ArangoError, ErrorNum } from "../values/errors.ts";
import type { StoredDocument } from "../values/value.ts";
import type { CollectionDefinition } from "./catalog.ts";
import type { Change, Commit } from "./changes.ts";
import type { DocumentTable } from "./document-table.ts";
import { Overlay } from "./overlay.ts";
import type { Scope } from "./scope.ts";
import type { Store } from "./store.ts";
import type { Transaction } from "./transaction.ts";
import { checkUnique } from "./uniqueness.ts";

/**
 * A transaction that stays open over many calls. It sees the database as it was at its start and keeps
 * its writes to itself until `commitInto`. It locks nothing: of two that write a document, the first
 * to commit wins.
 */
export class Snapshot {
  readonly scope: Scope;
  waitForSync = false;
  /** Stops following the store. The snapshot must not be used afterwards. */
  readonly release: () => void;
  readonly #store: Store;
  readonly #overlays = new Map<string, Overlay>();

  constructor(store: Store, scope: Scope) {
    this.#store = store;
    this.scope = scope;
    for (const collection of scope.declared) this.overlayOf(collection);
    for (const collection of store.catalog.collections) {
      const table = store.loadedTable(collection.id);
      if (table && table.damage === undefined) this.overlayOf(collection);
    }
    const unsubscribe = store.subscribe((commit) => this.#preserve(commit));
    store.snapshotCount++;
    this.release = (): void => {
      store.snapshotCount--;
      unsubscribe();
    };
  }

  /** An undeclared collection that was not in memory at the start is frozen when first used or changed. */
  overlayOf(collection: CollectionDefinition): Overlay {
    let overlay = this.#overlays.get(collection.id);
    if (!overlay) this.#overlays.set(collection.id, (overlay = new Overlay(this.#store.table(collection))));
    return overlay;
  }

  /** The table that takes this snapshot's write to `key`. Fails early if the commit would fail. */
  tableForWriting(collection: CollectionDefinition, key: string): DocumentTable {
    const overlay = this.overlayOf(collection);
    if (overlay.isStale(key)) throw conflict(`document "${collection.name}/${key}"`);
    overlay.pin(key, overlay.base.get(key));
    return overlay.own;
  }

  /** Repeats the snapshot's writes on the current state, or throws if they no longer fit it. */
  commitInto(transaction: Transaction): void {
    const written = [...this.#overlays]
      .map(([id, overlay]) => ({ id, overlay, writes: writesOf(overlay) }))
      .filter(({ writes }) => writes.length > 0);
    if (written.length === 0) return;
    for (const collection of this.scope.exclusive) {
      const overlay = this.overlayOf(collection);
      this.#unreplaced(collection.id, overlay);
      if ([...overlay.pinned.keys()].some((key) => overlay.isStale(key))) {
        throw conflict(`collection "${collection.name}", which was declared exclusive,`);
      }
    }
    for (const { id, overlay, writes } of written) {
      const collection = this.#unreplaced(id, overlay);
      for (const [key, document] of writes) {
        if (overlay.isStale(key)) throw conflict(`document "${collection.name}/${key}"`);
        transaction.write(collection, key, document, this.waitForSync);
      }
      // Checked last, because documents may have swapped their unique values.
      for (const [, document] of writes)
        if (document) checkUnique(overlay.base, collection.indexes, document);
    }
  }

  #unreplaced(id: string, overlay: Overlay): CollectionDefinition {
    const collection = this.#store.catalog.collections.find((candidate) => candidate.id === id);
    if (collection && this.#store.table(collection) === overlay.base) return collection;
    throw conflict(`collection "${this.scope.declared.find((declared) => declared.id === id)?.name}"`);
  }

  #preserve({ changes }: Commit): void {
    for (const change of changes) {
      if (change.kind !== "document") continue;
      let overlay = this.#overlays.get(change.collectionId);
      if (!overlay) {
        overlay = new Overlay(change.table, change.table.size - growthOf(change.table, changes));
        this.#overlays.set(change.collectionId, overlay);
      }
      const document = change.before ?? change.after;
      if (document && overlay.base === change.table) overlay.pin(document._key, change.before);
    }
  }
}

function growthOf(table: DocumentTable, changes: readonly Change[]): number {
  let growth = 0;
  for (const change of changes) {
    if (change.kind === "document" && change.table === table)
      growth += (change.after ? 1 : 0) - (change.before ? 1 : 0);
  }
  return growth;
}

function writesOf(overlay: Overlay): (readonly [string, StoredDocument | undefined])[] {
  return [...overlay.pinned]
    .filter(([key, original]) => overlay.own.get(key) !== original)
    .map(([key]) => [key, overlay.own.get(key)] as const);
}

function conflict(subject: string): ArangoError {
  return new ArangoError(
    ErrorNum.conflict,
    `write-write conflict: ${subject} was changed after this transaction began; run the transaction again`,
  );
}
