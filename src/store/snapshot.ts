import { ArangoError, ErrorNum } from "../values/errors.ts";
import type { StoredDocument } from "../values/value.ts";
import type { CollectionDefinition } from "./catalog.ts";
import type { DocumentTable } from "./document-table.ts";
import { FrozenState } from "./frozen-state.ts";
import type { KeyCounter } from "./key-generators.ts";
import { isSameVersion } from "./revisions.ts";
import type { Scope } from "./scope.ts";
import type { DatabaseState } from "./state.ts";
import { checkUnique } from "./uniqueness.ts";
import type { Writer } from "./writer.ts";

/**
 * The state of a transaction that stays open over many calls. It sees the database as it was at its start and
 * keeps its writes to itself until `commitInto`. It locks nothing: of two that write a document, the first to
 * commit wins.
 */
export class Snapshot extends FrozenState {
  readonly scope: Scope;
  waitForSync = false;
  readonly #store: DatabaseState;
  /** Without the transaction's writes, which go to forks of its tables. */
  readonly #start: FrozenState;

  constructor(store: DatabaseState, scope: Scope) {
    const start = freezeLoaded(store, scope.declared);
    super(start);
    this.scope = scope;
    this.#store = store;
    this.#start = start;
    // It lasts as long as this state does.
    start.release();
  }

  /** Fails early if the commit would fail. */
  override tableForWriting(collection: CollectionDefinition, key: string): DocumentTable {
    this.#requireUnchanged(collection, key);
    return this.table(collection);
  }

  /** Shared with all other writers, so that no two of them take the same key. */
  override keyCounter(collection: CollectionDefinition): KeyCounter {
    return this.#store.table(this.#current(collection));
  }

  /** Repeats the snapshot's writes on the current state, or throws if they no longer fit it. */
  commitInto(writer: Writer): void {
    const written = [...new Set(this.scope.writable)]
      .map((collection) => ({ collection, writes: this.#writesTo(collection) }))
      .filter(({ writes }) => writes.length > 0);
    if (written.length === 0) return;
    for (const collection of this.scope.exclusive) this.#requireUntouched(collection);
    for (const { collection, writes } of written) {
      for (const [key] of writes) this.#requireUnchanged(collection, key);
      const current = this.#current(collection);
      for (const [key, document] of writes) writer.write(current, key, document, this.waitForSync);
      // Checked last, because documents may have swapped their unique values.
      const table = this.#store.table(current);
      for (const [, document] of writes) if (document) checkUnique(table, current.indexes, document);
    }
  }

  /** In slot order, so a key that was removed comes before its return. */
  #writesTo(collection: CollectionDefinition): (readonly [string, StoredDocument | undefined])[] {
    const [original, own] = [this.#start.tableEvenIfDamaged(collection), this.tableEvenIfDamaged(collection)];
    return [...own.changed]
      .filter((slot) => own.at(slot) !== original.at(slot))
      .sort((a, b) => a - b)
      .map((slot) => [((own.at(slot) ?? original.at(slot)) as StoredDocument)._key, own.at(slot)]);
  }

  /** The collection's present definition. Throws if it was dropped, renamed or given other documents wholesale. */
  #current({ id, name }: CollectionDefinition): CollectionDefinition {
    const current = this.#store.findDefinition(name);
    if (current?.id === id && this.#store.table(current) === this.#start.loadedTable(id)?.base)
      return current;
    throw conflict(`collection "${name}"`);
  }

  #requireUnchanged(collection: CollectionDefinition, key: string): void {
    const current = this.#store.table(this.#current(collection));
    if (!isSameVersion(this.#start.table(collection).get(key), current.get(key)))
      throw conflict(`document "${collection.name}/${key}"`);
  }

  #requireUntouched(collection: CollectionDefinition): void {
    const [original, current] = [this.#start.table(collection), this.#store.table(this.#current(collection))];
    for (const slot of original.changed) {
      if (!isSameVersion(original.at(slot), current.at(slot)))
        throw conflict(`collection "${collection.name}", which was declared exclusive,`);
    }
  }
}

function freezeLoaded(store: DatabaseState, collections: readonly CollectionDefinition[]): FrozenState {
  for (const collection of collections) store.table(collection);
  return new FrozenState(store);
}

function conflict(subject: string): ArangoError {
  return new ArangoError(
    ErrorNum.conflict,
    `write-write conflict: ${subject} was changed after this transaction began; run the transaction again`,
  );
}
