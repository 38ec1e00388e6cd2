/** Loops that pause about every millisecond. The work is done in plain functions, which engines optimise best. */
import type { Task } from "../values/task.ts";
import type { StoredDocument } from "../values/value.ts";
import type { IndexedDocuments } from "./index.ts";

/** The work between two pauses, in units of about one entry put into a map. */
export const BATCH_SIZE = 2048;
/** Documents can be large, so their work is added up after every few. */
const SLOTS_AT_ONCE = 32;

export function* inBatches(
  count: number,
  size: number,
  work: (start: number, end: number) => void,
): Task<void> {
  for (let start = 0; start < count; start += size) {
    if (start > 0) yield;
    work(start, Math.min(start + size, count));
  }
}

/** Calls back in slot order. The callback returns how much work the document was, beyond reading it. */
export function* readDocuments(
  documents: IndexedDocuments,
  read: (document: StoredDocument, slot: number) => number,
): Task<void> {
  let work = 0;
  const count = (document: StoredDocument, slot: number): void => void (work += 1 + read(document, slot));
  const { nextSlot } = documents;
  if (nextSlot === undefined) return documents.forEach(count, 0, Infinity);
  for (let first = 0; first < nextSlot; first += SLOTS_AT_ONCE) {
    documents.forEach(count, first, first + SLOTS_AT_ONCE);
    if (work < BATCH_SIZE) continue;
    work = 0;
    yield;
  }
}
