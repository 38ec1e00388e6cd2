import type { QueryOptions } from "../../aql/query-types.ts";
import type { IndexDefinition } from "../../indexes/index.ts";
import type { KeyOptions } from "../../store/key-generators.ts";
import type { CollectionSchema } from "../../store/collection-schema.ts";
import type {
  AnyData,
  Document,
  DocumentData,
  DocumentMetadata,
  Edge,
  Patch as PartOf,
} from "../document-types.ts";
import type { DocumentOptions } from "../operations/documents.ts";

export type { AnyData, Document, DocumentData, DocumentMetadata, Edge };

export type Patch<Data extends object = AnyData> = PartOf<DocumentData<Data>>;

/** Attributes, or dotted paths, with the values that they must have. Null also matches a missing attribute. */
export type Example<Data extends object = AnyData> = {
  readonly [Name in keyof Document<Data>]?: Document<Data>[Name] | null;
} & { readonly [path: `${string}.${string}`]: unknown };

/** An id, or an object with one. The object's `_rev` must be the stored revision. */
export type IdSelector = string | { readonly _id: string; readonly _rev?: string };
/** Within a collection, a key will also do. */
export type Selector = IdSelector | { readonly _key: string; readonly _rev?: string };

export type WriteResult<Data extends object = AnyData> = DocumentMetadata & {
  _oldRev?: string;
} & Partial<Record<"old" | "new", Document<Data>>>;

export type InsertOptions = Omit<DocumentOptions, "ifMatch" | "ignoreRevs" | "isRestore">;

export interface ChangeOptions extends Omit<InsertOptions, "overwrite" | "overwriteMode"> {
  /** Ignores the `_rev` of the selector. */
  readonly overwrite?: boolean | undefined;
}

/** The properties that can be changed. */
export interface CollectionSettings {
  readonly waitForSync?: boolean;
  readonly cacheEnabled?: boolean;
  readonly schema?: (Partial<Omit<CollectionSchema, "rule">> & { readonly rule: object }) | null;
}

export interface CollectionOptions extends CollectionSettings {
  readonly isSystem?: boolean;
  readonly isVolatile?: boolean;
  readonly keyOptions?: Partial<KeyOptions>;
  /** Options that tune a server, such as `journalSize` and `numberOfShards`, are ignored. */
  readonly [serverOption: string]: unknown;
}

export interface IndexOptions extends Partial<Omit<IndexDefinition, "id" | "type">> {
  readonly type: Exclude<IndexDefinition["type"], "primary" | "edge">;
  readonly fields: readonly string[];
  readonly inBackground?: boolean;
}

export interface IndexDescription extends IndexDefinition {
  readonly selectivityEstimate?: number;
}

export type EnsuredIndex = IndexDescription & { readonly isNewlyCreated: boolean };

/** An index's id or name, or its description. */
export type IndexSelector = string | { readonly id: string };

export type BindVars = Readonly<Record<string, unknown>>;

export interface StatementOptions extends QueryOptions {
  // All rows are at hand, so these change nothing. They are accepted for scripts that also run on a server.
  readonly count?: boolean | undefined;
  readonly batchSize?: number | undefined;
  readonly ttl?: number | undefined;
  readonly stream?: boolean | undefined;
  readonly cache?: boolean | undefined;
  readonly colors?: boolean | undefined;
}

/** What `aql` returns, or the like. */
export interface QueryObject extends StatementOptions {
  readonly query: string;
  readonly bindVars?: BindVars | undefined;
  readonly options?: StatementOptions | undefined;
}
