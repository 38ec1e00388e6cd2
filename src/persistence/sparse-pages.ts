/** Finds the pages that still hold documents which the log has removed. */
import type { StoredDocument } from "../values/value.ts";
import type { Device } from "./device.ts";
import type { CollectionTail, LogTail } from "./log-tail.ts";
import type { Manifest, PageEntry } from "./manifest.ts";
import { decodePage, pageOf, type Page } from "./pages.ts";

/** A page that would keep more than this is not worth rewriting. */
const MAX_KEPT_SHARE = 7 / 8;

export interface SparsePage {
  readonly entry: PageEntry;
  readonly tail: CollectionTail;
  /** The slots in its range that the log has emptied. */
  readonly removed: ReadonlySet<number>;
  /** An estimate. */
  readonly keptBytes: number;
}

/** Those that keep the least come first. Damaged pages are left as they are. */
export async function findSparsePages(
  device: Device,
  manifest: Manifest,
  log: LogTail,
): Promise<SparsePage[]> {
  const found: SparsePage[] = [];
  for (const [collectionId, tail] of log.collections) {
    const pages = manifest.collections[collectionId]?.pages ?? [];
    const removals = new Map<PageEntry, Set<number>>();
    for (const [slot, document] of tail.writes) {
      const entry = document ? undefined : pages[pageOf(pages, slot)];
      if (entry) removals.set(entry, (removals.get(entry) ?? new Set<number>()).add(slot));
    }
    for (const [entry, removed] of removals) {
      const page = await read(device, entry);
      if (!page) continue;
      const [before, after] = [sizeOf(page), sizeOf(without(removed, page))];
      const sparse = { entry, tail, removed, keptBytes: (entry[2] * after) / before };
      if (after === before) markTrimmed(sparse);
      else if (after <= before * MAX_KEPT_SHARE) found.push(sparse);
    }
  }
  return found.sort((a, b) => a.keptBytes - b.keptBytes);
}

/** What is left of each page, by its id. */
export async function readRemains(device: Device, pages: readonly SparsePage[]): Promise<Map<number, Page>> {
  const remains = new Map<number, Page>();
  for (const { entry, removed } of pages) {
    const page = await read(device, entry);
    if (page) remains.set(entry[0], without(removed, page));
  }
  return remains;
}

/** Its range holds none of the removed documents, so the next checkpoint need not rewrite it for them. */
export function markTrimmed({ tail, removed }: SparsePage): void {
  for (const slot of removed) tail.writes.delete(slot);
}

async function read(device: Device, entry: PageEntry): Promise<Page | undefined> {
  const [records = []] = await device.readPages([entry]);
  // The name only goes into `_id`, which is not stored.
  return decodePage(records, "");
}

function without(removed: ReadonlySet<number>, { slots, documents }: Page): Page {
  const isKept = (slot: number): boolean => !removed.has(slot);
  return { slots: slots.filter(isKept), documents: documents.filter((_, i) => isKept(slots[i] as number)) };
}

function sizeOf({ documents }: Page): number {
  return documents.reduce(
    (sum: number, document: StoredDocument) => sum + JSON.stringify(document).length,
    0,
  );
}
