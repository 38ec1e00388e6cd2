import type { ValueObject } from "../values/value.ts";

export type FileFormat = "csv" | "tsv" | "json" | "jsonl" | "geojson";
export type ExportFormat = "json" | "jsonl" | "csv";
/** What the cells of a column become. `json` cells hold JSON text, such as `["a", "b"]`. */
export type ColumnType = "string" | "number" | "boolean" | "json";

export interface FileProgress {
  /** Writing is reported once, as it begins. */
  phase: "reading" | "writing";
  /** Rises to `totalBytes`, the size of the input as it was passed. */
  bytesRead: number;
  totalBytes: number;
  /** How many have been read so far. */
  documents: number;
}

export interface FileCallOptions {
  readonly onProgress?: ((progress: FileProgress) => void) | undefined;
  /** Cancels the call, which then rejects with error 21 and has changed nothing. */
  readonly signal?: AbortSignal | undefined;
  /** The most that compressed input may expand to. Default: 200 times its size, from 32 MiB to 1 GiB. */
  readonly maxBytes?: number | undefined;
}

/** How to read a file. What is left out is detected. */
export interface ReadFileOptions extends FileCallOptions {
  readonly format?: FileFormat | undefined;
  /** A label that `TextDecoder` knows, such as `windows-1250`. */
  readonly encoding?: string | undefined;
  readonly delimiter?: string | undefined;
  readonly decimalSeparator?: "." | "," | undefined;
  /** The line of a CSV file that holds the column names, counted from 1. */
  readonly headerLine?: number | undefined;
  /** The column names of a CSV file that has no header. */
  readonly columns?: readonly string[] | undefined;
  /** Types by column name, in place of the inferred ones. */
  readonly types?: Readonly<Record<string, ColumnType>> | undefined;
  /** The column or attribute whose value is copied to `_key`. */
  readonly key?: string | undefined;
  /** The column or attribute whose value is copied to `_from`. */
  readonly from?: string | undefined;
  /** The column or attribute whose value is copied to `_to`. */
  readonly to?: string | undefined;
  /** The collection of each `_from` that is a bare key. */
  readonly fromPrefix?: string | undefined;
  /** The collection of each `_to` that is a bare key. */
  readonly toPrefix?: string | undefined;
  /** `skip` leaves out the rows that cannot be read or stored, and lists them. Default: `abort`. */
  readonly onError?: "abort" | "skip" | undefined;
}

export interface ImportFileOptions extends ReadFileOptions {
  /** Created if it is missing: as an edge collection if the documents have `_from` and `_to`. */
  readonly collection: string;
  /** What to do with a `_key` that exists. Default: `error`. */
  readonly onDuplicate?: "error" | "update" | "replace" | "ignore" | undefined;
}

export interface FileColumn {
  name: string;
  /** In a JSON file, `json` stands for arrays, objects and mixed types. */
  type: ColumnType;
}

/** What was found out about a file. */
export interface FileDescription {
  format: FileFormat;
  encoding: string;
  gzipped: boolean;
  /** For CSV and TSV. */
  delimiter?: string;
  decimalSeparator?: "." | ",";
  columns: FileColumn[];
  /** Sentences on whatever was skipped, renamed or assumed. */
  notes: string[];
}

export interface FilePreview extends FileDescription {
  /** The first 20. */
  documents: ValueObject[];
  /** Whether they have `_from` and `_to`. */
  isEdge: boolean;
  /** False if only the start of the file was read, so that a later row may yet change a column's type. */
  isComplete: boolean;
}

export interface ImportFileResult extends FileDescription {
  collection: string;
  isNewCollection: boolean;
  created: number;
  updated: number;
  ignored: number;
  /** The rows left out under `onError: "skip"`. The first 100 are in `notes`. */
  errors: number;
}

export interface ExportOptions {
  /** Default: `json`. */
  readonly format?: ExportFormat | undefined;
  /** Cancels the export, which then rejects with error 1500. */
  readonly signal?: AbortSignal | undefined;
}

export interface RestoreOptions extends FileCallOptions {
  /** Replaces collections that hold documents, and graphs that differ, instead of failing. */
  readonly overwrite?: boolean | undefined;
  /** The app's version that the data is in, for a dump that does not say. */
  readonly version?: number | undefined;
}

export interface RestoreResult {
  collections: { name: string; documents: number; indexes: number }[];
  graphs: string[];
  /** Sentences on whatever was left out or changed. */
  notes: string[];
}
