import type { WriteOptions } from "../../store/access.ts";
import { truncateCollection } from "../../store/catalog-changes.ts";
import type { Collection } from "../../store/collection.ts";
import { ArangoError, badParameter, ErrorNum, messageOf } from "../../values/errors.ts";
import { fromInput } from "../../values/from-input.ts";
import { documentId } from "../../values/keys.ts";
import type { Task } from "../../values/task.ts";
import { describeValue, isArray, isObject, setAttribute } from "../../values/value.ts";
import type { MutableObject, Value, ValueArray } from "../../values/value.ts";
import type { OperationContext } from "./context.ts";
import { isDocumentError } from "./documents.ts";

export interface ImportOptions {
  /** The collection of each `_from` that is a bare key. */
  readonly fromPrefix?: string;
  /** The collection of each `_to` that is a bare key. */
  readonly toPrefix?: string;
  /** Also replaces the collection in a `_from` or `_to` that has one. */
  readonly overwriteCollectionPrefix?: boolean;
  /** Removes all documents first. */
  readonly overwrite?: boolean;
  readonly waitForSync?: boolean;
  /** What to do with a `_key` that exists. Default: `error`. */
  readonly onDuplicate?: "error" | "update" | "replace" | "ignore";
  /** Imports nothing if one document fails. */
  readonly complete?: boolean;
  /** Lists the failures in the result. */
  readonly details?: boolean;
  /** Takes rows that are shorter or longer than their header. */
  readonly ignoreMissing?: boolean;
  /** How text is laid out: an object per line, one array, either, or (default) rows under a header. */
  readonly type?: "documents" | "list" | "array" | "auto" | "";
}

export interface ImportResult {
  error: false;
  created: number;
  errors: number;
  empty: number;
  updated: number;
  ignored: number;
  details?: string[];
}

/** A document, a line that could not be read, or a blank line. */
type Item = Value | ArangoError | undefined;

/** Gives its items one by one, so that the work of making them is paused along with the import. */
interface Items {
  readonly length: number;
  at(position: number): Item;
}

type OnDuplicate = NonNullable<ImportOptions["onDuplicate"]>;

const ON_DUPLICATE: readonly unknown[] = ["error", "update", "replace", "ignore"];
const ITEMS_PER_STEP = 256;

function mapped<Source>(
  source: { readonly length: number; at(position: number): Source },
  map: (item: Source) => Item,
  start = 0,
): Items {
  return { length: source.length - start, at: (position) => map(source.at(start + position)) };
}

/** The loop of every import. An item that cannot be stored goes to `onFailure`, which may throw to end it. */
export function* insertItems(
  collection: Collection,
  items: Items,
  { onDuplicate = "error", ...options }: WriteOptions & { readonly onDuplicate?: OnDuplicate | undefined },
  onFailure: (error: ArangoError, position: number) => void,
): Task<Record<"created" | "empty" | "updated" | "ignored", number>> {
  const counts = { created: 0, empty: 0, updated: 0, ignored: 0 };
  const writeOptions = {
    ...options,
    overwriteMode: onDuplicate === "error" ? "conflict" : onDuplicate,
  } as const;
  const insert = (item: Value | ArangoError, position: number): void => {
    try {
      if (item instanceof ArangoError) throw item;
      const { before } = collection.insert(item, writeOptions);
      counts[before === undefined ? "created" : onDuplicate === "ignore" ? "ignored" : "updated"]++;
    } catch (error) {
      if (!isDocumentError(error)) throw error;
      onFailure(error, position);
    }
  };
  for (let position = 0; position < items.length;) {
    const item = items.at(position);
    if (item === undefined) counts.empty++;
    else insert(item, position);
    if (++position % ITEMS_PER_STEP === 0) yield;
  }
  return counts;
}

function parseJson(text: string): Item {
  if (text.trim() === "") return undefined;
  try {
    return fromInput(JSON.parse(text), "document");
  } catch (error) {
    return new ArangoError(ErrorNum.httpBadParameter, `invalid JSON: ${messageOf(error)}`);
  }
}

function itemsOfText(text: string, { type, ignoreMissing }: ImportOptions): Items {
  if (type === "list" || type === "array" || (type === "auto" && text.trimStart().startsWith("["))) {
    const list = parseJson(text);
    if (isArray(list)) return list;
    throw list instanceof ArangoError
      ? list
      : new ArangoError(ErrorNum.httpBadParameter, "expected a JSON array");
  }
  const lines = mapped(text.replace(/\r?\n$/, "").split("\n"), (line = "") => parseJson(line));
  return type || !isArray(lines.at(0)) ? lines : itemsOfRows(lines, ignoreMissing);
}

function itemsOfRows(rows: Items, ignoreMissing = false): Items {
  const header = rows.at(0);
  if (!isArray(header) || header.length === 0 || !header.every((name) => typeof name === "string" && name)) {
    throw new ArangoError(ErrorNum.httpBadParameter, "the first row must be an array of attribute names");
  }
  return mapped(
    rows,
    (row) =>
      row === undefined || row instanceof ArangoError ? row : documentOfRow(header, row, ignoreMissing),
    1,
  );
}

function documentOfRow(header: ValueArray, row: Value, ignoreMissing: boolean): Item {
  if (!isArray(row) || (row.length !== header.length && !ignoreMissing)) {
    return new ArangoError(
      ErrorNum.httpBadParameter,
      `${describeValue(row)} is no row of ${header.length} values`,
    );
  }
  const document: MutableObject = {};
  header
    .slice(0, row.length)
    .forEach((name, column) => setAttribute(document, name as string, row[column] ?? null));
  return document;
}

function prefixed(id: Value | undefined, prefix: string | undefined, force: boolean | undefined): Value {
  if (!prefix || (typeof id !== "string" && typeof id !== "number")) return id ?? null;
  const text = String(id);
  const slash = text.indexOf("/");
  return slash >= 0 && !force
    ? text
    : documentId(prefix.endsWith("/") ? prefix.slice(0, -1) : prefix, text.slice(slash + 1));
}

function withPrefixes(
  item: Item,
  { fromPrefix, toPrefix, overwriteCollectionPrefix: force }: ImportOptions,
): Item {
  if (!(fromPrefix || toPrefix) || item instanceof ArangoError || !isObject(item)) return item;
  const edge: MutableObject = { ...item };
  if (item._from !== undefined) edge._from = prefixed(item._from, fromPrefix, force);
  if (item._to !== undefined) edge._to = prefixed(item._to, toPrefix, force);
  return edge;
}

export const importOperations = {
  /** Imports an array of objects, an array of rows under a header, or either as JSON text. */
  *importDocuments(
    { database }: OperationContext,
    name: string,
    data: Value,
    options: ImportOptions = {},
  ): Task<ImportResult> {
    const onDuplicate = options.onDuplicate ?? "error";
    if (!ON_DUPLICATE.includes(onDuplicate)) {
      throw badParameter(
        `unknown onDuplicate ${describeValue(options.onDuplicate)}; use error, update, replace or ignore`,
      );
    }
    if (typeof data !== "string" && !isArray(data)) throw badParameter("import takes an array, or JSON text");
    if (options.overwrite) truncateCollection(database, database.collection(name).definition);
    const collection = database.collection(name);
    const items =
      typeof data === "string"
        ? itemsOfText(data, options)
        : isArray(data[0])
          ? itemsOfRows(data, options.ignoreMissing)
          : data;

    let errors = 0;
    const details: string[] = [];
    const { created, ...counts } = yield* insertItems(
      collection,
      mapped(items, (item) => withPrefixes(item, options)),
      { onDuplicate, waitForSync: options.waitForSync },
      (error, position) => {
        const message = `at position ${position}: ${error.message}`;
        if (options.complete) throw new ArangoError(error.errorNum, message);
        errors++;
        if (options.details) details.push(message);
      },
    );
    return { error: false, created, errors, ...counts, ...(options.details && { details }) };
  },
};
