import type { IndexDefinition, IndexQuery, Visitor } from "../indexes/index.ts";
import type { StoredDocument } from "../values/value.ts";
import type { Chunk } from "./chunk.ts";

/** The documents of a collection at some point in time: the table itself, or a snapshot over it. */
export interface DocumentView {
  readonly size: number;
  /** All documents in order. A snapshot has them only through `scan`. */
  readonly chunks?: readonly Chunk[];
  get(key: string): StoredDocument | undefined;
  scan(visit: Visitor<StoredDocument>): boolean;
  scanIndex(index: IndexDefinition, query: IndexQuery, visit: Visitor<StoredDocument>): boolean;
}
