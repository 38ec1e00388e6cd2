import type { IndexDefinition, IndexQuery, Visitor } from "../indexes/index.ts";
import type { StoredDocument } from "../values/value.ts";

/** The documents of a collection at some point in time: the table itself, or a snapshot over it. */
export interface DocumentView {
  readonly size: number;
  get(key: string): StoredDocument | undefined;
  scan(visit: Visitor<StoredDocument>): boolean;
  scanIndex(index: IndexDefinition, query: IndexQuery, visit: Visitor<StoredDocument>): boolean;
}
