/**
 * The payload of a page is a list of values: its documents, with null for `_id`, and then their slots
 * as runs `[first, length, first, length, ...]`.
 */
import { partitionPoint } from "../indexes/binary-search.ts";
import type { DocumentTable } from "../store/document-table.ts";
import { documentId } from "../values/keys.ts";
import type { MutableObject, StoredDocument, Value } from "../values/value.ts";
import type { PageWriter } from "../vpack/page.ts";
import { recordedKey, type PageEntry } from "./manifest.ts";
import { borrowWriter, readRecords, toRecords } from "./records.ts";

/** Leaves room for the document that crosses it, so that a page is usually one record. */
const TARGET_BYTES = 54_000;
/** A page below this joins a neighbour that is being rewritten anyway. */
const SMALL_BYTES = TARGET_BYTES / 4;

export interface Page {
  readonly documents: readonly StoredDocument[];
  readonly slots: readonly number[];
}

export interface EncodedPage {
  readonly firstSlot: number;
  readonly payload: Uint8Array;
}

export function withId(stored: Value, collectionName: string): StoredDocument {
  const document = stored as MutableObject;
  document._id = documentId(collectionName, document._key as string);
  return document as StoredDocument;
}

/** Undefined if the page is missing or damaged. */
export function decodePage(records: readonly unknown[], collectionName: string): Page | undefined {
  const values = readRecords(records);
  if (!values) return undefined;
  const slots = slotsOfRuns(values.pop() as number[]);
  return { documents: values.map((value) => withId(value, collectionName)), slots };
}

export function slotsOfRuns(runs: readonly number[]): number[] {
  const slots: number[] = [];
  for (let i = 0; i < runs.length; i += 2) {
    const [first, length] = [runs[i] as number, runs[i + 1] as number];
    for (let slot = first; slot < first + length; slot++) slots.push(slot);
  }
  return slots;
}

/** What is known of the page being written, besides its documents. */
interface Draft {
  readonly firstSlot: number;
  readonly runs: number[];
  nextInRun: number;
  lowestKey: string;
  highestKey: string;
}

function newDraft(firstSlot: number): Draft {
  return { firstSlot, runs: [], nextInRun: -1, lowestKey: "", highestKey: "" };
}

export function pageOf(pages: readonly PageEntry[], slot: number): number {
  return partitionPoint(pages.length, (i) => (pages[i] as PageEntry)[1] <= slot) - 1;
}

/** Neighbouring pages that are replaced together, or one that keeps its id and its range of slots. */
export interface PageGroup {
  readonly entries: [PageEntry, ...PageEntry[]];
  /** The slot after theirs, if they are replaced. */
  end: number | undefined;
}

/** Groups the pages that hold a dirty slot, at most `maxPages` to a group. */
export function splitForRewriting(
  pages: readonly PageEntry[],
  dirtySlots: Iterable<number>,
  maxPages: number,
): PageGroup[] {
  const dirty = new Set<number>();
  const startOf = (page: number): number => pages[page]?.[1] ?? Infinity;
  let last = 0;
  for (const slot of dirtySlots) {
    // Slots mostly come in runs.
    if (slot < startOf(last) || slot >= startOf(last + 1)) last = pageOf(pages, slot);
    dirty.add(last);
  }
  const groups: PageGroup[] = [];
  pages.forEach((page, i) => {
    const isReplaced = dirty.has(i) || (page[2] < SMALL_BYTES && (dirty.has(i - 1) || dirty.has(i + 1)));
    const group = groups.at(-1);
    if (isReplaced && group?.end !== undefined && group.entries.length < maxPages) {
      group.entries.push(page);
      group.end = startOf(i + 1);
    } else {
      groups.push({ entries: [page], end: isReplaced ? startOf(i + 1) : undefined });
    }
  });
  return groups;
}

/** Writes the new pages of one checkpoint. */
export class PageBuilder {
  nextPageId: number;
  /** The records of each new page, by its id. */
  readonly written = new Map<number, Uint8Array[]>();

  constructor(nextPageId: number) {
    this.nextPageId = nextPageId;
  }

  /** Writes the slots from `first` up to, but without, `end` to at least one page. */
  write(table: DocumentTable, first: number, end: number): PageEntry[] {
    const writer = borrowWriter();
    const entries: PageEntry[] = [];
    let draft = newDraft(first);
    const add = (document: StoredDocument, slot: number): void => {
      if (writer.byteLength >= TARGET_BYTES) {
        entries.push(this.#finish(writer, draft));
        draft = newDraft(slot);
      }
      const { runs } = draft;
      const key = document._key;
      if (runs.length === 0 || key < draft.lowestKey) draft.lowestKey = key;
      if (key > draft.highestKey) draft.highestKey = key;
      if (slot === draft.nextInRun) (runs[runs.length - 1] as number)++;
      else runs.push(slot, 1);
      draft.nextInRun = slot + 1;
      writer.add(document);
    };
    table.forEach(add, first, end);
    entries.push(this.#finish(writer, draft));
    return entries;
  }

  #finish(writer: PageWriter, { firstSlot, runs, lowestKey, highestKey }: Draft): PageEntry {
    const documents = writer.count;
    writer.add(runs);
    const payload = writer.finish();
    const id = this.nextPageId++;
    this.written.set(id, toRecords(payload));
    return [id, firstSlot, payload.length, documents, recordedKey(lowestKey), recordedKey(highestKey)];
  }
}
