/**
 * A checkpoint needs room for all that the log holds. An amendment needs next to none: it replaces the manifest
 * and some pages, but keeps the log and the manifest's sequence number, and adds one entry.
 */
import type { Change } from "../store/changes.ts";
import { DocumentTable } from "../store/document-table.ts";
import type { Checkpoint } from "./checkpoint.ts";
import type { LogTail } from "./log-tail.ts";
import { encodeEntry, MAX_LOG_BYTES, type Section } from "./log.ts";
import type { Manifest, PageEntry, StoredCollection } from "./manifest.ts";
import { PageBuilder, type Page } from "./pages.ts";
import { valueToRecords } from "./records.ts";

export interface Amendment extends Omit<Checkpoint, "obsoletePages"> {
  readonly sections: readonly Section[];
  readonly entryRecords: readonly Uint8Array[];
}

interface Writes extends Pick<Section, "slots" | "documents"> {
  readonly table: DocumentTable;
  /** The table has replaced the stored one. */
  readonly isNew?: boolean;
}

/** How many documents a table held before `changes`, which are the latest. */
export function sizeBefore(table: DocumentTable, changes: readonly Change[]): number {
  let { size } = table;
  for (const change of changes) {
    if (change.kind === "document" && change.table === table)
      size += (change.before ? 1 : 0) - (change.after ? 1 : 0);
  }
  return size;
}

/** Encodes `changes`, on which the store has since made the `later` ones. Undefined if that takes a checkpoint. */
export function encodeAmendment(
  previous: Manifest,
  tail: LogTail,
  changes: readonly Change[],
  later: readonly Change[],
  stamp: string,
): Amendment | undefined {
  // A damaged entry would go on counting against a collection that was emptied or created since.
  if ([...tail.collections.values()].some(({ damage }) => damage !== undefined)) return undefined;
  let { catalog } = previous;
  const written = new Map<string, Writes>();
  for (const change of changes) {
    if (change.kind === "catalog") catalog = change.after;
    if (change.kind === "table" && change.after) {
      // The entry has to overrule what the log has said so far.
      const logged = [...(tail.collections.get(change.collectionId)?.writes.keys() ?? [])];
      const documents = logged.map(() => undefined);
      written.set(change.collectionId, { table: change.after, isNew: true, slots: logged, documents });
    } else if (change.kind === "document") {
      const writes = written.get(change.collectionId) ?? { table: change.table, slots: [], documents: [] };
      written.set(change.collectionId, writes);
      writes.slots.push(change.slot);
      writes.documents.push(change.after);
    }
  }

  const builder = new PageBuilder(previous.nextPageId);
  const collections: Record<string, StoredCollection> = {};
  const sections: Section[] = [];
  for (const { id } of catalog.collections.filter(({ isVolatile }) => !isVolatile)) {
    const writes = written.get(id);
    if (writes?.isNew && sizeBefore(writes.table, [...changes, ...later]) > 0) return undefined;
    const lastKey = writes?.table.lastKey ?? 0;
    const stored = writes?.isNew ? undefined : previous.collections[id];
    collections[id] = stored ?? {
      pages: builder.write(new DocumentTable(), 0, Infinity),
      lastKey,
      damage: null,
    };
    if (!writes) continue;
    const { table, slots, documents } = writes;
    sections.push({ collectionId: id, count: sizeBefore(table, later), lastKey, slots, documents });
  }
  return finish({ ...previous, catalog, collections }, builder, sections, stamp);
}

/** Replaces pages, given by id, with what is left of them. Neighbours are joined. */
export function encodeTrimming(
  previous: Manifest,
  remains: ReadonlyMap<number, Page>,
  stamp: string,
): Amendment | undefined {
  const builder = new PageBuilder(previous.nextPageId);
  const collections: Record<string, StoredCollection> = {};
  for (const [collectionId, stored] of Object.entries(previous.collections)) {
    const table = new DocumentTable();
    let runStart: number | undefined;
    const pages = stored.pages.flatMap((entry, i): PageEntry[] => {
      const page = remains.get(entry[0]);
      if (!page) return [entry];
      page.slots.forEach((slot, position) => table.put(slot, page.documents[position]));
      const first = (runStart ??= entry[1]);
      const next = stored.pages[i + 1];
      if (next && remains.has(next[0])) return [];
      runStart = undefined;
      return builder.write(table, first, next?.[1] ?? Infinity);
    });
    collections[collectionId] = { ...stored, pages };
  }
  return finish({ ...previous, collections }, builder, [], stamp);
}

function finish(
  draft: Manifest,
  builder: PageBuilder,
  sections: readonly Section[],
  stamp: string,
): Amendment | undefined {
  const manifest = { ...draft, nextPageId: builder.nextPageId };
  const manifestRecords = valueToRecords(manifest);
  const entryRecords = encodeEntry(stamp, sections, MAX_LOG_BYTES);
  return entryRecords && { manifest, manifestRecords, stamp, pages: builder.written, sections, entryRecords };
}
