/** Finds one document without loading its collection, by the range of keys that each page records. */
import { DocumentTable } from "../store/document-table.ts";
import type { StoredDocument } from "../values/value.ts";
import type { CollectionTail } from "./log-tail.ts";
import { recordedKey, type PageEntry, type StoredCollection } from "./manifest.ts";
import type { Page } from "./pages.ts";

/** Keys that ascend, as generated ones do, lie in one page. Random ones could be anywhere, and need a search. */
export const MAX_CANDIDATES = 8;

/** The pages that may hold `key`. */
export function candidatePages({ pages }: StoredCollection, key: string): PageEntry[] {
  const wanted = recordedKey(key);
  return pages.filter(([, , , , lowestKey, highestKey]) => lowestKey <= wanted && wanted <= highestKey);
}

/** Whether a record holds the characters of a key, which are all ASCII. */
export function mentions(record: unknown, key: string): boolean {
  if (!(record instanceof Uint8Array)) return false;
  const last = key.length - 1;
  const lastCode = key.charCodeAt(last);
  for (let end = record.indexOf(lastCode, last); end >= 0; end = record.indexOf(lastCode, end + 1)) {
    let matched = 1;
    while (matched <= last && record[end - matched] === key.charCodeAt(last - matched)) matched++;
    if (matched > last) return true;
  }
  return false;
}

/** A table that holds the present document of that key, if there is one, and nothing else. */
export function tableWithKey(
  key: string,
  pages: readonly Page[],
  tail: CollectionTail | undefined,
): DocumentTable {
  const table = new DocumentTable();
  const offer = (slot: number, document: StoredDocument | undefined): void =>
    void table.put(slot, document?._key === key ? document : undefined);
  for (const { slots, documents } of pages) {
    slots.forEach((slot, i) => tail?.writes.has(slot) || offer(slot, documents[i]));
  }
  for (const [slot, document] of tail?.writes ?? []) offer(slot, document);
  return table;
}
