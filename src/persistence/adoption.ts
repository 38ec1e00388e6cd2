/** Turns what other tabs have stored into changes for this tab's store. */
import type { Change } from "../store/changes.ts";
import { DocumentTable } from "../store/document-table.ts";
import { isSameVersion } from "../store/revisions.ts";
import type { Store } from "../store/store.ts";
import type { StoredDocument } from "../values/value.ts";
import { joinDamage, type LogTail } from "./log-tail.ts";
import type { LogEntry } from "./log.ts";
import { hasSamePages, type Manifest, type PageEntry, type StoredCollection } from "./manifest.ts";
import { withId, type Page } from "./pages.ts";

/** The pages of a loaded collection that a newer manifest has and this tab's does not. */
export interface NewPages {
  readonly pages: ReadonlyMap<number, Page>;
  readonly damage: string | undefined;
}

export function newPageEntries(stored: StoredCollection, known: StoredCollection | undefined): PageEntry[] {
  const knownIds = new Set(known?.pages.map(([id]) => id));
  return stored.pages.filter(([id]) => !knownIds.has(id));
}

export function* changesOfEntries(
  store: Store,
  tail: LogTail,
  entries: readonly LogEntry[],
): Generator<Change> {
  for (const entry of entries) {
    tail.add(entry);
    for (const { collectionId, lastKey, slots, documents } of entry.sections) {
      const table = store.loadedTable(collectionId);
      if (!table) {
        yield { kind: "unseen", collectionId };
        continue;
      }
      table.lastKey = Math.max(table.lastKey, lastKey);
      for (const [i, slot] of slots.entries()) {
        yield { kind: "document", collectionId, table, slot, before: table.at(slot), after: documents[i] };
      }
    }
    for (const collectionId of entry.damaged) {
      const table = store.loadedTable(collectionId);
      if (table) table.damage = joinDamage(table.damage, tail.collections.get(collectionId)?.damage);
      yield { kind: "unseen", collectionId };
    }
  }
}

/**
 * The same for the log of a new manifest. After an amendment the store has seen some of it before, and must not
 * go through those states again.
 */
export function* changesOfWholeLog(
  store: Store,
  tail: LogTail,
  entries: readonly LogEntry[],
): Generator<Change> {
  for (const change of changesOfEntries(store, tail, entries)) if (change.kind !== "document") yield change;
  for (const [collectionId, { writes }] of tail.collections) {
    const table = store.loadedTable(collectionId);
    if (!table) continue;
    for (const [slot, after] of writes) {
      const before = table.at(slot);
      if (before && before._key !== after?._key)
        yield { kind: "document", collectionId, table, slot, before, after: undefined };
    }
    for (const [slot, after] of writes) {
      const before = table.at(slot);
      if (after && !isSameVersion(before, after))
        yield { kind: "document", collectionId, table, slot, before, after };
    }
  }
}

/** Brings the store from `known` plus its log to `manifest`, touching only what differs. */
export function* changesOfManifest(
  store: Store,
  known: Manifest | undefined,
  manifest: Manifest,
  fetched: ReadonlyMap<string, NewPages>,
): Generator<Change> {
  const { catalog } = manifest;
  for (const { id: collectionId } of store.catalog.collections) {
    if (catalog.collections.some(({ id }) => id === collectionId)) continue;
    yield { kind: "table", collectionId, before: store.loadedTable(collectionId), after: undefined };
  }
  const oldNames = new Map(store.catalog.collections.map(({ id, name }) => [id, name]));
  if (JSON.stringify(catalog) !== JSON.stringify(store.catalog)) {
    yield { kind: "catalog", before: store.catalog, after: catalog };
  }
  for (const { id: collectionId, name } of catalog.collections) {
    const stored = manifest.collections[collectionId];
    const table = store.loadedTable(collectionId);
    const news = fetched.get(collectionId);
    if (!stored) {
      // A volatile collection: each tab has documents of its own, which follow a renaming.
      if (table && oldNames.get(collectionId) === name) continue;
      const after = table?.derive((document) => withId({ ...document }, name)) ?? new DocumentTable();
      yield { kind: "table", collectionId, before: table, after };
    } else if (table && news) {
      const before = table.damage;
      const fresh = newPageEntries(stored, known?.collections[collectionId]);
      table.damage = joinDamage(
        fresh.length < stored.pages.length ? before : null,
        stored.damage,
        news.damage,
      );
      table.lastKey = Math.max(table.lastKey, stored.lastKey);
      if (table.damage !== before) yield { kind: "unseen", collectionId };
      yield* changesOfPages(collectionId, table, stored, new Set(fresh), news.pages);
    } else if (!hasSamePages(stored, known?.collections[collectionId])) {
      yield { kind: "unseen", collectionId };
    }
  }
}

function* changesOfPages(
  collectionId: string,
  table: DocumentTable,
  stored: StoredCollection,
  fresh: ReadonlySet<PageEntry>,
  pages: ReadonlyMap<number, Page>,
): Generator<Change> {
  const incoming = new Map<number, StoredDocument>();
  const removals: Change[] = [];
  stored.pages.forEach((entry, i) => {
    const page = pages.get(entry[0]);
    if (!fresh.has(entry) || !page) return;
    page.slots.forEach((slot, position) => incoming.set(slot, page.documents[position] as StoredDocument));
    const compare = (before: StoredDocument, slot: number): void => {
      const after = incoming.get(slot);
      if (after?._key !== before._key) {
        removals.push({ kind: "document", collectionId, table, slot, before, after: undefined });
      } else if (isSameVersion(after, before)) {
        incoming.delete(slot);
      }
    };
    table.forEach(compare, entry[1], stored.pages[i + 1]?.[1]);
  });
  // Removals go first, because a key may have come back in another slot.
  yield* removals;
  for (const [slot, after] of incoming)
    yield { kind: "document", collectionId, table, slot, before: table.at(slot), after };
}
