import type { Change } from "../store/changes.ts";
import type { Store } from "../store/store.ts";
import type { LogTail } from "./log-tail.ts";
import { pagesOf, type Manifest, type PageEntry, type StoredCollection } from "./manifest.ts";
import { PageBuilder } from "./pages.ts";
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

/**
 * Encodes the store's present state: the `previous` manifest, plus the log, plus `changes`.
 * Every collection that those two touch must be in memory.
 */
export function encodeCheckpoint(
  store: Store,
  previous: Manifest,
  tail: LogTail,
  changes: readonly Change[],
  commitId: string,
): Checkpoint {
  const replaced = new Set<string>();
  const dirtySlots = new Map([...tail.collections].map(([id, { writes }]) => [id, [...writes.keys()]]));
  for (const change of changes) {
    if (change.kind === "table") replaced.add(change.collectionId);
    if (change.kind !== "document") continue;
    const slots = dirtySlots.get(change.collectionId);
    if (slots) slots.push(change.slot);
    else dirtySlots.set(change.collectionId, [change.slot]);
  }

  const builder = new PageBuilder(previous.nextPageId);
  const collections: Record<string, StoredCollection> = {};
  for (const definition of store.catalog.collections.filter(({ isVolatile }) => !isVolatile)) {
    const { id } = definition;
    const stored = replaced.has(id) ? undefined : previous.collections[id];
    const dirty = dirtySlots.get(id);
    if (stored && !dirty) {
      collections[id] = stored;
      continue;
    }
    const table = store.tableEvenIfDamaged(definition);
    const pages =
      stored && dirty ? builder.rewrite(table, stored.pages, dirty) : builder.write(table, 0, Infinity);
    collections[id] = { pages, lastKey: table.lastKey, damage: table.damage ?? null };
  }

  const manifest: Manifest = {
    databaseId: previous.databaseId,
    sequence: tail.sequence + 1,
    nextPageId: builder.nextPageId,
    catalog: store.catalog,
    collections,
  };
  const kept = new Set(pagesOf(manifest));
  return {
    manifest,
    manifestRecords: valueToRecords(manifest),
    stamp: commitId,
    pages: builder.written,
    obsoletePages: pagesOf(previous).filter((page) => !kept.has(page)),
  };
}
