import type { StoredDocument } from "../values/value.ts";
import type { Catalog } from "./catalog.ts";
import type { DocumentTable } from "./document-table.ts";

/** One slot was written. `before` and `after` have the same key where both are present. */
export interface DocumentChange {
  readonly kind: "document";
  readonly collectionId: string;
  readonly table: DocumentTable;
  readonly slot: number;
  readonly before: StoredDocument | undefined;
  readonly after: StoredDocument | undefined;
}

/** All documents were swapped at once: by creating, truncating, renaming, salvaging or dropping. */
export interface TableChange {
  readonly kind: "table";
  readonly collectionId: string;
  readonly before: DocumentTable | undefined;
  readonly after: DocumentTable | undefined;
}

export interface CatalogChange {
  readonly kind: "catalog";
  readonly before: Catalog;
  readonly after: Catalog;
}

/** Another tab changed a collection that is not in memory here. */
export interface UnseenChange {
  readonly kind: "unseen";
  readonly collectionId: string;
}

export type Change = DocumentChange | TableChange | CatalogChange | UnseenChange;

/** What one transaction did. Storage, expiry and live queries all follow this one record. */
export interface Commit {
  readonly changes: readonly Change[];
  /** `adopted` commits were made by another tab, and `undone` ones take back what could not be stored. */
  readonly origin: "local" | "adopted" | "undone";
  readonly waitForSync: boolean;
}

export function invert(change: Change): Change {
  return change.kind === "unseen"
    ? change
    : ({ ...change, before: change.after, after: change.before } as Change);
}
