import type { AnyData, Document, DocumentMetadata } from "../engine/document-types.ts";
import type { DocumentOptions } from "../engine/operations/documents.ts";
import type { MethodResult } from "../session/method-types.ts";
import type { MethodName } from "../session/methods.ts";
import type { StoredDocument, Value } from "../values/value.ts";

export type * from "../engine/document-types.ts";

type WithDocuments<Result, Known> = Result extends StoredDocument
  ? Known
  : string extends keyof Result
    ? Result
    : { [Name in keyof Result]: WithDocuments<Result[Name], Known> };

/** The result of a method, with the app's word for the type of the stored documents in it. */
export type Typed<Name extends MethodName, Known> = Promise<
  Value extends MethodResult<Name> ? unknown : WithDocuments<MethodResult<Name>, Known>
>;

export interface Cancellable {
  /** Stops the call, which then rejects and has changed nothing. */
  readonly signal?: AbortSignal | undefined;
}

/** A key, an id, or an object with one of them. */
export type DocumentSelector = string | { readonly _key: string } | { readonly _id: string };

/** A collection, or its name. */
export type CollectionSelector = string | { readonly isArangoCollection: true; readonly name: string };

export function nameOf(collection: CollectionSelector): string {
  return typeof collection === "string" ? collection : collection.name;
}

export type WriteOptions = Omit<DocumentOptions, "isRestore">;

export interface WriteResult<Data extends object = AnyData> extends DocumentMetadata {
  _oldRev?: string;
  /** With `returnOld`. */
  old?: Document<Data>;
  /** With `returnNew`. */
  new?: Document<Data>;
}

/** Stands in the place of a document for which a bulk call failed. */
export interface DocumentFailure {
  error: true;
  errorNum: number;
  errorMessage: string;
}

export interface ReadOptions {
  /** Gives null, instead of error 1202, for a missing document. */
  readonly graceful?: boolean;
  /** Fails with error 1200 unless the document has this revision. */
  readonly ifMatch?: string;
  /** Fails with `code` 304 if the document has this revision. */
  readonly ifNoneMatch?: string;
}

export interface SchemaOptions {
  /** A JSON Schema for the attributes other than `_key`, `_id`, `_rev`, `_from` and `_to`. */
  readonly rule: object;
  readonly level?: "none" | "new" | "moderate" | "strict";
  readonly message?: string;
}

export interface CollectionPropertiesOptions {
  readonly waitForSync?: boolean;
  readonly schema?: SchemaOptions | null;
  readonly cacheEnabled?: boolean;
}

export const CollectionType = { DOCUMENT_COLLECTION: 2, EDGE_COLLECTION: 3 } as const;

export interface CreateCollectionOptions extends CollectionPropertiesOptions {
  readonly type?: 2 | 3 | "document" | "edge";
  readonly isSystem?: boolean;
  /** Keeps the documents in this handle's memory only. The collection and its indexes are stored. */
  readonly isVolatile?: boolean;
  readonly keyOptions?: {
    readonly type?: "traditional" | "autoincrement" | "uuid" | "padded";
    readonly allowUserKeys?: boolean;
    readonly increment?: number;
    readonly offset?: number;
  };
}

export interface IndexOptions {
  readonly type: "persistent" | "skiplist" | "hash" | "geo" | "fulltext" | "ttl";
  readonly fields: readonly string[];
  readonly name?: string;
  readonly unique?: boolean;
  readonly sparse?: boolean;
  readonly deduplicate?: boolean;
  readonly geoJson?: boolean;
  /** The shortest word that a fulltext index holds. */
  readonly minLength?: number;
  /** Seconds after the indexed time at which a TTL index removes a document. */
  readonly expireAfter?: number;
  // These tune a server. They are accepted, so that a program can run on both.
  readonly estimates?: boolean;
  readonly cacheEnabled?: boolean;
  readonly inBackground?: boolean;
  readonly legacyPolygons?: boolean;
  readonly storedValues?: readonly string[];
}

export interface IndexDescription extends Omit<IndexOptions, "type"> {
  readonly id: string;
  readonly name: string;
  readonly type: IndexOptions["type"] | "primary" | "edge";
  readonly selectivityEstimate?: number;
}

/** An index's id or name, or an object with one of them. */
export type IndexSelector = string | { readonly id: string } | { readonly name: string };
