// What `zutano` exports everywhere. Only `open` differs between browsers and Node.
export type { ExplainResult, ParseResult, QueryExtra, QueryStats, QueryWarning } from "../aql/query-types.ts";
export type {
  CollectionDescription,
  CollectionFigures,
  CollectionProperties,
} from "../engine/operations/collections.ts";
export type { GraphDescription } from "../engine/operations/graphs.ts";
export type { ImportOptions, ImportResult } from "../engine/operations/import.ts";
export type { SalvageReport } from "../engine/operations/setup.ts";
export { deleteDatabase, listDatabases } from "../persistence/databases.ts";
export type {
  ColumnType,
  ExportFormat,
  ExportOptions,
  FileColumn,
  FileFormat,
  FilePreview,
  FileProgress,
  ImportFileOptions,
  ImportFileResult,
  ReadFileOptions,
  RestoreOptions,
  RestoreResult,
} from "../transfer/types.ts";
export { ArangoError, ErrorNum, isArangoError, type Position } from "../values/errors.ts";
export type { TransactionOptions } from "../session/transactions.ts";
export type { TransactionInfo } from "../store/transaction-status.ts";
export { aql, join, literal, type AqlLiteral, type AqlQuery } from "./aql.ts";
export type { Collection, EdgesResult } from "./collection.ts";
export type { BatchCursor, Cursor, QueryOptions } from "./cursor.ts";
export type { Database, StorageInfo } from "./database.ts";
export type {
  GraphEdgeCollection,
  GraphReadOptions,
  GraphVertexCollection,
  GraphWriteOptions,
} from "./graph-collection.ts";
export type { CreateGraphOptions, EdgeDefinitionOptions, Graph } from "./graph.ts";
export type { LiveQuery, Subscription } from "./live-query.ts";
export type { OpenOptions } from "./open.ts";
export type { SimpleQueryOptions } from "./simple-query.ts";
export type { Transaction, TransactionCollections } from "./transaction.ts";
export { CollectionType } from "./types.ts";
export type {
  CollectionPropertiesOptions,
  CreateCollectionOptions,
  Document,
  DocumentData,
  DocumentFailure,
  DocumentMetadata,
  DocumentSelector,
  Edge,
  EdgeMetadata,
  IndexDescription,
  IndexOptions,
  IndexSelector,
  Patch,
  ReadOptions,
  SchemaOptions,
  WriteOptions,
  WriteResult,
} from "./types.ts";
