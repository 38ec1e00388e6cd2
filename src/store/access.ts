import type { IndexDefinition } from "../indexes/index.ts";
import type { Task } from "../values/task.ts";
import type { StoredDocument, Value } from "../values/value.ts";
import type { CollectionSchema } from "./collection-schema.ts";
import type { CollectionReader } from "./reader.ts";

export type OverwriteMode = "conflict" | "ignore" | "replace" | "update";

export interface WriteOptions {
  /** The revision that the stored document must have; otherwise the write fails with 1200. */
  readonly expectedRevision?: Value | undefined;
  readonly overwriteMode?: OverwriteMode | undefined;
  readonly keepNull?: boolean | undefined;
  readonly mergeObjects?: boolean | undefined;
  /** Skips an update or replace unless this attribute is a higher number than the stored one. */
  readonly versionAttribute?: string | undefined;
  readonly skipDocumentValidation?: boolean | undefined;
  /** Keeps the `_key` and `_rev` of a dumped document, whatever the key options say. */
  readonly isRestore?: boolean | undefined;
  readonly waitForSync?: boolean | undefined;
}

/** `before === after` when a write was skipped, by `overwriteMode: "ignore"` or `versionAttribute`. */
export interface WriteResult {
  readonly before: StoredDocument | undefined;
  readonly after: StoredDocument;
}

/**
 * One collection as one transaction sees it. A write that throws has changed nothing. A collection must not be
 * written during one of its own scans, unless that is a scan of `asItWas()`.
 */
export interface CollectionAccess extends CollectionReader {
  readonly name: string;
  readonly isEdge: boolean;
  /** The primary index first, then the edge index if there is one. */
  readonly indexes: readonly IndexDefinition[];
  readonly schema: CollectionSchema | null;
  /**
   * The collection without this transaction's later writes, until the transaction or its step ends. Writes through
   * it go to the collection itself.
   */
  asItWas(): CollectionAccess;
  /** Builds, with pauses, the table of keys and the unique indexes, which the first write would otherwise build in one go. */
  prepareWrites(): Task<void>;
  insert(document: Value, options: WriteOptions): WriteResult;
  update(key: string, patch: Value, options: WriteOptions): WriteResult;
  replace(key: string, document: Value, options: WriteOptions): WriteResult;
  /** Returns the removed document. */
  remove(key: string, options: WriteOptions): StoredDocument;
}

/**
 * The database as one transaction sees it; whoever began it undoes its writes if anything throws.
 * Reading a collection that is not in memory yet throws a signal that is no `ArangoError`, upon which
 * the call is run again. So catch only `ArangoError`s, and let everything else pass.
 */
export interface DatabaseAccess {
  readonly databaseName: string;
  /** Changes whenever a collection or an index is created, changed or dropped. */
  readonly catalogVersion: number;
  /** Throws 1203 if there is none. */
  collection(name: string): CollectionAccess;
  findCollection(name: string): CollectionAccess | undefined;
  listCollections(): readonly { readonly id: string; readonly name: string }[];
}
