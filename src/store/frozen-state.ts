import type { IndexDefinition } from "../indexes/index.ts";
import { ArangoError, ErrorNum } from "../values/errors.ts";
import type { CollectionDefinition } from "./catalog.ts";
import type { DocumentTable } from "./document-table.ts";
import { DatabaseState, type Keeper } from "./state.ts";
import { TableFork } from "./table-fork.ts";

/**
 * Another state as it is now, until `release`. Making one costs nothing: a table is forked when it is first read
 * here, or just before it changes there. One that is not in memory yet is therefore seen as it is at its load.
 */
export class FrozenState extends DatabaseState implements Keeper {
  readonly #origin: DatabaseState;
  /** Null for a collection that came later, or that went before it was loaded. */
  readonly #forks = new Map<string, TableFork | null>();
  #isReleased = false;

  constructor(origin: DatabaseState) {
    super(origin);
    this.#origin = origin;
    origin.keepers.add(this);
  }

  /** Takes effect once the states that were frozen from this one are released too. */
  release(): void {
    this.#isReleased = true;
    const origin = this.#origin;
    if (this.keepers.size > 0 || !origin.keepers.delete(this)) return;
    for (const fork of this.#forks.values()) fork?.release();
    this.#forks.clear();
    if (origin instanceof FrozenState && origin.#isReleased) origin.release();
  }

  override loadedTable(collectionId: string): TableFork | undefined {
    if (!this.#forks.has(collectionId)) this.keepTable(collectionId);
    return this.#forks.get(collectionId) ?? undefined;
  }

  override lastKey(collection: CollectionDefinition): number {
    return Math.max(super.lastKey(collection), this.#origin.lastKey(collection));
  }

  override absenceOf(collection: CollectionDefinition, index?: IndexDefinition): Error {
    if (this.#forks.get(collection.id) !== null) return this.#origin.absenceOf(collection, index);
    return new ArangoError(
      ErrorNum.conflict,
      `collection "${collection.name}" was dropped or renamed by another tab after this transaction or query ` +
        "began, and before it was read; run it again",
    );
  }

  override tableForWriting({ name }: CollectionDefinition, _key: string): DocumentTable {
    throw new ArangoError(
      ErrorNum.internal,
      `"${name}" cannot be written by a call that was frozen for reading`,
    );
  }

  keepTable(collectionId: string): void {
    if (this.#forks.has(collectionId)) return;
    if (!this.#origin.keepers.has(this)) {
      throw new ArangoError(
        ErrorNum.transactionAborted,
        "the transaction or query has ended; begin a new one",
      );
    }
    if (!this.catalog.collections.some(({ id }) => id === collectionId)) this.#forks.set(collectionId, null);
    else this.#fork(collectionId);
  }

  keepAll(): void {
    for (const { id, name } of this.catalog.collections) {
      if (this.#forks.has(id) || this.#fork(id)) continue;
      if (this.#origin.findDefinition(name)?.id !== id) this.#forks.set(id, null);
    }
  }

  /** Returns false if the collection is not in memory. */
  #fork(collectionId: string): boolean {
    const base = this.#origin.loadedTable(collectionId);
    if (base) this.#forks.set(collectionId, new TableFork(base));
    return base !== undefined;
  }
}
