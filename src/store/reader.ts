import type { IndexDefinition, IndexQuery, Visitor } from "../indexes/index.ts";
import type { Task } from "../values/task.ts";
import type { StoredDocument } from "../values/value.ts";
import type { Chunk } from "./chunk.ts";

/** The one way to read a collection, be it a table, a fork of one, or a preview of its stored pages. */
export interface CollectionReader {
  count(): number;
  get(key: string): StoredDocument | undefined;
  /** Visits every document in insertion order. */
  scan(visit: Visitor<StoredDocument>): boolean;
  /** What `scan` visits. No chunk is empty. */
  chunks(): readonly Chunk[];
  /** Builds the index in one go, unless it is built. */
  scanIndex(index: IndexDefinition, query: IndexQuery, visit: Visitor<StoredDocument>): boolean;
  /**
   * Builds the index, or the part of it that `partFor` gave, with pauses, unless it is built. The collection
   * may be written during those.
   */
  prepareIndex(index: IndexDefinition): Task<void>;
  /** Likewise for the table of keys, which the first `get` would otherwise build in one go. */
  prepareKeys(): Task<void>;
  /** About how many different keys an index holds; undefined until it is built. Never builds it. */
  distinctKeys(index: IndexDefinition): number | undefined;
}
