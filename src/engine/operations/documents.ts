import { EDGE_INDEX } from "../../indexes/definitions.ts";
import type { WriteOptions, WriteResult } from "../../store/access.ts";
import type { Collection } from "../../store/collection.ts";
import { requireObject } from "../../store/document-rules.ts";
import { ArangoError, badParameter, ErrorNum, isArangoError } from "../../values/errors.ts";
import type { Task } from "../../values/task.ts";
import { describeValue, getAttribute, isArray, type StoredDocument, type Value } from "../../values/value.ts";
import type { OperationContext } from "./context.ts";
import { keyOf, referencedKey } from "./selectors.ts";

export interface DocumentOptions extends Omit<WriteOptions, "expectedRevision"> {
  /** The revision that the stored document must have. */
  readonly ifMatch?: string | undefined;
  /** False makes the `_rev` of the given document a precondition. */
  readonly ignoreRevs?: boolean | undefined;
  /** The older way to say `overwriteMode: "replace"`. */
  readonly overwrite?: boolean | undefined;
  readonly returnNew?: boolean | undefined;
  readonly returnOld?: boolean | undefined;
  /** Reports only failures. */
  readonly silent?: boolean | undefined;
}

export interface ReadOptions {
  readonly graceful?: boolean | undefined;
  readonly ifMatch?: string | undefined;
  readonly ifNoneMatch?: string | undefined;
}

export interface WriteReport {
  _id: string;
  _key: string;
  _rev: string;
  _oldRev?: string;
  old?: StoredDocument;
  new?: StoredDocument;
}

export interface FailureReport {
  error: true;
  errorNum: number;
  errorMessage: string;
}

/** Writes one document. Without a `key`, the item itself says which. */
type Write = (collection: Collection, item: Value, options: DocumentOptions, key?: string) => WriteReport;

const ITEMS_PER_STEP = 256;

const OVERWRITE_MODES: readonly unknown[] = [undefined, "conflict", "ignore", "replace", "update"];

function report({ before, after }: WriteResult, options: DocumentOptions): WriteReport {
  const result: WriteReport = { _id: after._id, _key: after._key, _rev: after._rev };
  if (before === after && options.overwriteMode === "ignore") return result;
  if (before) result._oldRev = before._rev;
  if (before && options.returnOld) result.old = before;
  if (options.returnNew) result.new = after;
  return result;
}

function withPrecondition(options: DocumentOptions, item: Value): WriteOptions {
  const expectedRevision =
    options.ifMatch || (options.ignoreRevs === false ? getAttribute(item, "_rev") : null);
  return expectedRevision === null ? options : { ...options, expectedRevision };
}

const insert: Write = (collection, document, options) => {
  const overwriteMode = options.overwriteMode ?? (options.overwrite ? "replace" : undefined);
  if (!OVERWRITE_MODES.includes(overwriteMode)) {
    throw badParameter(
      `unknown overwriteMode ${describeValue(overwriteMode)}; use conflict, ignore, replace or update`,
    );
  }
  const writeOptions = overwriteMode ? withPrecondition({ ...options, overwriteMode }, document) : options;
  return report(collection.insert(document, writeOptions), options);
};

const update: Write = (collection, patch, options, key = keyOf(requireObject(patch), collection.name)) =>
  report(collection.update(key, patch, withPrecondition(options, patch)), options);

const replace: Write = (
  collection,
  document,
  options,
  key = keyOf(requireObject(document), collection.name),
) => report(collection.replace(key, document, withPrecondition(options, document)), options);

const remove: Write = (collection, selector, options) => {
  const old = collection.remove(
    referencedKey(selector, collection.name),
    withPrecondition(options, selector),
  );
  return { _id: old._id, _key: old._key, _rev: old._rev, ...(options.returnOld && { old }) };
};

function read(collection: Collection, key: string, { ifMatch, ifNoneMatch }: ReadOptions): StoredDocument {
  const document = collection.require(key, ifMatch || null);
  const { _id, _key, _rev } = document;
  if (_rev !== ifNoneMatch) return document;
  const details = { code: 304, document: { _id, _key, _rev } };
  throw new ArangoError(
    ErrorNum.conflict,
    `document "${_id}" is not modified since revision "${_rev}"`,
    details,
  );
}

/** Runs `action` for each item. A failure is reported in the item's place and stops nothing. */
function* forEachItem<T>(items: Value, action: (item: Value) => T): Task<(T | FailureReport)[]> {
  if (!isArray(items)) {
    throw new ArangoError(ErrorNum.documentTypeInvalid, `expected an array, but got ${describeValue(items)}`);
  }
  const attempt = (item: Value): T | FailureReport => {
    try {
      return action(item);
    } catch (error) {
      if (!isDocumentError(error)) throw error;
      return { error: true, errorNum: error.errorNum, errorMessage: error.message, ...error.document };
    }
  };
  const results = items.slice(0, ITEMS_PER_STEP).map(attempt);
  while (results.length < items.length) {
    yield;
    results.push(...items.slice(results.length, results.length + ITEMS_PER_STEP).map(attempt));
  }
  return results;
}

/** Whether an error is about one document, so that a bulk call can go on with the next. */
export function isDocumentError(error: unknown): error is ArangoError {
  return (
    isArangoError(error) &&
    error.errorNum !== ErrorNum.corruptedCollection &&
    error.errorNum !== ErrorNum.notImplemented &&
    error.errorNum !== ErrorNum.unregisteredCollection
  );
}

type Operation<Args extends unknown[], Result> = (
  context: OperationContext,
  name: string,
  ...args: Args
) => Result;

function one(write: Write): Operation<[item: Value, options?: DocumentOptions], WriteReport> {
  return ({ database }, name, item, options = {}) => write(database.collection(name), item, options);
}

function selected(
  write: Write,
): Operation<[selector: Value, body: Value, options?: DocumentOptions], WriteReport> {
  return ({ database }, name, selector, body, options = {}) =>
    write(database.collection(name), body, options, referencedKey(selector, name));
}

function many(
  write: Write,
): Operation<[items: Value, options?: DocumentOptions], Task<(WriteReport | FailureReport)[]>> {
  return function* ({ database }, name, items, options = {}) {
    const collection = database.collection(name);
    if (isArray(items) && items.length > 0)
      yield* write === remove ? collection.prepareKeys() : collection.prepareWrites();
    const reports = yield* forEachItem(items, (item) => write(collection, item, options));
    return options.silent ? reports.filter((result) => "error" in result) : reports;
  };
}

export const documentOperations = {
  insertDocument: one(insert),
  updateDocument: selected(update),
  replaceDocument: selected(replace),
  removeDocument: one(remove),
  insertDocuments: many(insert),
  updateDocuments: many(update),
  replaceDocuments: many(replace),
  removeDocuments: many(remove),

  /** With `graceful`, a missing document gives null. */
  readDocument(
    { database }: OperationContext,
    name: string,
    selector: Value,
    options: ReadOptions = {},
  ): StoredDocument | null {
    const collection = database.collection(name);
    const key = referencedKey(selector, name);
    return options.graceful && !collection.get(key) ? null : read(collection, key, options);
  },

  readDocumentHeader(
    { database }: OperationContext,
    name: string,
    selector: Value,
    options: ReadOptions = {},
  ): WriteReport {
    const { _id, _key, _rev } = read(database.collection(name), referencedKey(selector, name), options);
    return { _id, _key, _rev };
  },

  readDocuments(
    { database }: OperationContext,
    name: string,
    selectors: Value,
    options: DocumentOptions = {},
  ): Task<(StoredDocument | FailureReport)[]> {
    const collection = database.collection(name);
    return forEachItem(selectors, (selector) =>
      collection.require(referencedKey(selector, name), withPrecondition(options, selector).expectedRevision),
    );
  },

  readEdges(
    { database }: OperationContext,
    name: string,
    vertex: Value,
    direction: "in" | "out" | "any" = "any",
  ): { edges: StoredDocument[]; stats: { scannedIndex: number; filtered: number } } {
    const collection = database.collection(name);
    if (!collection.isEdge) {
      throw new ArangoError(ErrorNum.collectionTypeInvalid, `"${name}" is not an edge collection`);
    }
    const id = typeof vertex === "string" ? vertex : getAttribute(vertex, "_id");
    if (typeof id !== "string" || !id.includes("/")) {
      throw new ArangoError(
        ErrorNum.documentHandleBad,
        `${describeValue(vertex)} is no vertex id ("collection/key")`,
      );
    }
    // A set, since an edge from the vertex to itself is found on both sides.
    const edges = new Set<StoredDocument>();
    for (const side of ["_from", "_to"] as const) {
      if (direction === (side === "_from" ? "in" : "out")) continue;
      collection.scanIndex(
        EDGE_INDEX,
        { kind: "edge", side, vertex: id },
        (edge) => edges.add(edge).size > 0,
      );
    }
    return { edges: [...edges], stats: { scannedIndex: edges.size, filtered: 0 } };
  },
};
