// How an app's own types describe its documents, for the client and the shell alike.

export interface DocumentMetadata {
  _key: string;
  _id: string;
  _rev: string;
}

export interface EdgeMetadata {
  _from: string;
  _to: string;
}

/** The type of documents whose shape is not given. */
export type AnyData = Record<string, unknown>;

export type Document<Data extends object = AnyData> = Data & DocumentMetadata & Partial<EdgeMetadata>;
export type Edge<Data extends object = AnyData> = Data & DocumentMetadata & EdgeMetadata;
export type DocumentData<Data extends object = AnyData> = Data & Partial<DocumentMetadata & EdgeMetadata>;

/** Any part of `Data`. Null removes an attribute if `keepNull` is false. */
export type Patch<Data> = { [Name in keyof Data]?: Data[Name] | Patch<Data[Name]> | null };
