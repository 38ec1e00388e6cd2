import type { CollectionDefinition } from "../store/catalog.ts";
import type { Change } from "../store/changes.ts";
import type { DocumentTable } from "../store/document-table.ts";
import type { Store } from "../store/store.ts";
import { joinDamage, type LogTail } from "./log-tail.ts";
import { pagesOf, type Manifest, type PageEntry, type StoredCollection } from "./manifest.ts";
import { PageBuilder, splitForRewriting } from "./pages.ts";
import { valueToRecords } from "./records.ts";

/** Everything that a checkpoint writes, encoded before its IndexedDB transaction begins. */
export interface Checkpoint {
  readonly manifest: Manifest;
  readonly manifestRecords: readonly Uint8Array[];
  /** Differs for each checkpoint, so that one cheap read tells whether there was another. */
  readonly stamp: string;
  readonly pages: ReadonlyMap<number, readonly Uint8Array[]>;
  readonly obsoletePages: readonly PageEntry[];
}

/** Fills a table from pages, and says what was damaged. Undefined if this tab has to catch up first. */
export type ReadPages = (
  entries: readonly PageEntry[],
  name: string,
) => Promise<{ table: DocumentTable; damage: string | undefined } | undefined>;

/** How many pages of a collection that is not loaded are in memory at a time. */
const PAGES_PER_FOLD = 16;

/** The making of a checkpoint: the `previous` manifest, plus the log, plus the unstored changes. */
export class CheckpointDraft {
  readonly #store: Store;
  readonly #previous: Manifest;
  readonly #tail: LogTail;
  readonly #builder: PageBuilder;
  readonly #folded = new Map<string, StoredCollection>();

  constructor(store: Store, previous: Manifest, tail: LogTail) {
    this.#store = store;
    this.#previous = previous;
    this.#tail = tail;
    this.#builder = new PageBuilder(previous.nextPageId);
  }

  /**
   * Works the log into the collections that are not loaded, by reading only the pages that it changes.
   * Returns false if this tab has to catch up first.
   */
  async foldUnloaded(read: ReadPages): Promise<boolean> {
    for (const { id, name } of this.#store.catalog.collections) {
      const [stored, tail] = [this.#previous.collections[id], this.#tail.collections.get(id)];
      if (!stored || !tail || this.#store.loadedTable(id)) continue;
      const pages: PageEntry[] = [];
      let damage = joinDamage(stored.damage, tail.damage);
      for (const { entries, end } of splitForRewriting(stored.pages, tail.writes.keys(), PAGES_PER_FOLD)) {
        if (end === undefined) {
          pages.push(...entries);
          continue;
        }
        const found = await read(entries, name);
        if (!found) return false;
        const [, first] = entries[0];
        for (const [slot, document] of tail.writes)
          if (slot >= first && slot < end) found.table.put(slot, document);
        pages.push(...this.#builder.write(found.table, first, end));
        damage = joinDamage(damage, found.damage);
      }
      const lastKey = Math.max(stored.lastKey, tail.lastKey ?? 0);
      this.#folded.set(id, { pages, lastKey, damage: damage ?? null });
    }
    return true;
  }

  /** Encodes the store's present state. */
  encode(changes: readonly Change[], commitId: string): Checkpoint {
    const { catalog } = this.#store;
    const replaced = new Set<string>();
    const dirtySlots = new Map(
      [...this.#tail.collections].map(([id, { writes }]) => [id, [...writes.keys()]]),
    );
    for (const change of changes) {
      if (change.kind === "table") replaced.add(change.collectionId);
      if (change.kind !== "document") continue;
      const slots = dirtySlots.get(change.collectionId);
      if (slots) slots.push(change.slot);
      else dirtySlots.set(change.collectionId, [change.slot]);
    }
    const collections: Record<string, StoredCollection> = {};
    for (const definition of catalog.collections.filter(({ isVolatile }) => !isVolatile)) {
      const { id } = definition;
      const stored = replaced.has(id) ? undefined : this.#previous.collections[id];
      collections[id] = this.#encodeCollection(definition, stored, dirtySlots.get(id));
    }

    const manifest: Manifest = {
      databaseId: this.#previous.databaseId,
      sequence: this.#tail.sequence + 1,
      nextPageId: this.#builder.nextPageId,
      catalog,
      collections,
    };
    const kept = new Set(pagesOf(manifest).map(([id]) => id));
    return {
      manifest,
      manifestRecords: valueToRecords(manifest),
      stamp: commitId,
      // A collection may have been loaded or dropped since it was folded.
      pages: new Map([...this.#builder.written].filter(([id]) => kept.has(id))),
      obsoletePages: pagesOf(this.#previous).filter(([id]) => !kept.has(id)),
    };
  }

  #encodeCollection(
    definition: CollectionDefinition,
    stored: StoredCollection | undefined,
    dirtySlots: readonly number[] | undefined,
  ): StoredCollection {
    if (stored && !dirtySlots) return stored;
    const folded = !this.#store.loadedTable(definition.id) && this.#folded.get(definition.id);
    if (folded) return folded;
    const table = this.#store.tableEvenIfDamaged(definition);
    const pages =
      stored && dirtySlots
        ? splitForRewriting(stored.pages, dirtySlots, Infinity).flatMap(({ entries, end }) =>
            end === undefined ? entries : this.#builder.write(table, entries[0][1], end),
          )
        : this.#builder.write(table, 0, Infinity);
    return { pages, lastKey: table.lastKey, damage: table.damage ?? null };
  }
}
