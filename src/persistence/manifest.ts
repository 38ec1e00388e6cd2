import type { Catalog } from "../store/catalog.ts";
import { ArangoError, ErrorNum } from "../values/errors.ts";
import { readRecords } from "./records.ts";

/** A page holds the documents from `firstSlot` up to the next page's. It is never changed, only replaced. */
export type PageEntry = readonly [
  id: number,
  firstSlot: number,
  bytes: number,
  documents: number,
  lowestKey: string,
  highestKey: string,
];

export interface StoredCollection {
  /** In slot order. There is at least one, and the first begins at slot 0. */
  readonly pages: readonly PageEntry[];
  readonly lastKey: number;
  /** Damage whose evidence a checkpoint has since replaced. */
  readonly damage: string | null;
}

/** The state of the database at its last checkpoint. */
export interface Manifest {
  /** Tells this database from one that was created under the same name after it was cleared. */
  readonly databaseId: string;
  /** The sequence number of the checkpoint. The log continues after it. */
  readonly sequence: number;
  readonly nextPageId: number;
  readonly catalog: Catalog;
  /** By collection id. Volatile collections have no entry. */
  readonly collections: Readonly<Record<string, StoredCollection>>;
}

/** Reads the first intact copy. */
export function readManifest(copies: readonly (readonly unknown[])[]): Manifest {
  for (const records of copies) {
    const values: unknown[] | undefined = readRecords(records);
    if (values) return values[0] as Manifest;
  }
  throw new ArangoError(
    ErrorNum.corruptedDatafile,
    "both copies of the database's list of collections are missing or damaged; restore a dump, or call deleteDatabase",
  );
}

export function pagesOf(manifest: Manifest): PageEntry[] {
  return Object.values(manifest.collections).flatMap(({ pages }) => pages);
}

export function sizeOfPages(manifest: Manifest): number {
  return pagesOf(manifest).reduce((sum, [, , bytes]) => sum + bytes, 0);
}

export function hasSamePages(a: StoredCollection, b: StoredCollection | undefined): boolean {
  return a.pages.length === b?.pages.length && a.pages.every(([id], i) => id === b.pages[i]?.[0]);
}

/** Keys are cut to this length in the manifest, which every checkpoint writes whole. */
const RECORDED_KEY_LENGTH = 24;

export function recordedKey(key: string): string {
  return key.slice(0, RECORDED_KEY_LENGTH);
}
