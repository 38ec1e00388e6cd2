import { PRIMARY_INDEX } from "../indexes/definitions.ts";
import type { IndexDefinition, IndexQuery, Visitor } from "../indexes/index.ts";
import { ArangoError, ErrorNum } from "../values/errors.ts";
import { isValidKey } from "../values/keys.ts";
import { mergePatch } from "../values/merge.ts";
import { describeValue, type StoredDocument, type Value, type ValueObject } from "../values/value.ts";
import type { CollectionAccess, WriteOptions, WriteResult } from "./access.ts";
import type { CollectionDefinition } from "./catalog.ts";
import type { Chunk } from "./chunk.ts";
import { assembleDocument, checkRevision, checkSchema, isOutdated, requireObject } from "./document-rules.ts";
import type { DocumentView } from "./document-view.ts";
import { deviceSuffix, generateKey, noteUserKey } from "./key-generators.ts";
import { nextRevision } from "./revisions.ts";
import type { CollectionSchema } from "./schema.ts";
import type { Transaction } from "./transaction.ts";
import { checkUnique, uniqueViolation } from "./uniqueness.ts";

/** An update that names no attribute is no write, so the document keeps its revision. */
function isEmptyPatch(patch: ValueObject): boolean {
  for (const name in patch) if (name !== "_key") return false;
  return true;
}

/** The rules of reading and writing documents, for one collection in one transaction. */
export class Collection implements CollectionAccess {
  readonly definition: CollectionDefinition;
  readonly name: string;
  readonly isEdge: boolean;
  readonly indexes: readonly IndexDefinition[];
  readonly schema: CollectionSchema | null;
  readonly #transaction: Transaction;
  #view: DocumentView | undefined;

  constructor(transaction: Transaction, definition: CollectionDefinition) {
    this.#transaction = transaction;
    this.definition = definition;
    this.name = definition.name;
    this.isEdge = definition.isEdge;
    this.indexes = definition.indexes;
    this.schema = definition.schema;
  }

  /** Asked for late, so that a call which needs no documents does not load them. */
  get #documents(): DocumentView {
    return (this.#view ??= this.#transaction.viewOf(this.definition));
  }

  count(): number {
    return this.#transaction.store.unloadedCount(this.definition.id) ?? this.#documents.size;
  }

  get(key: string): StoredDocument | undefined {
    return this.#documents.get(key);
  }

  /** Like `get`, but throws 1202 if there is no such document, and 1200 if it has another revision. */
  require(key: string, expectedRevision?: Value): StoredDocument {
    const document = this.get(key);
    if (!document) {
      throw new ArangoError(
        ErrorNum.documentNotFound,
        `document not found: collection "${this.name}" has no key ${describeValue(key)}`,
      );
    }
    checkRevision(document, expectedRevision);
    return document;
  }

  scan(visit: Visitor<StoredDocument>): boolean {
    return this.#documents.scan(visit);
  }

  chunks(): readonly Chunk[] | undefined {
    return this.#documents.chunks;
  }

  scanIndex(index: IndexDefinition, query: IndexQuery, visit: Visitor<StoredDocument>): boolean {
    this.#view ??= this.#transaction.viewOf(this.definition, index);
    return this.#view.scanIndex(index, query, visit);
  }

  distinctKeys(index: IndexDefinition): number | undefined {
    return this.#transaction.store.loadedTable(this.definition.id)?.distinctKeys(index);
  }

  insert(input: Value, options: WriteOptions): WriteResult {
    const body = requireObject(input);
    if (body._key === undefined) return this.#write(this.#generateKey(), undefined, body, options);
    const key = this.#acceptKey(body._key, options);
    const existing = this.get(key);
    if (!existing) return this.#write(key, undefined, body, options);
    switch (options.overwriteMode) {
      case "ignore":
        return { before: existing, after: existing };
      case "replace":
        return this.replace(key, body, options);
      case "update":
        return this.update(key, body, options);
      default:
        throw uniqueViolation(PRIMARY_INDEX, [key], key);
    }
  }

  update(key: string, input: Value, options: WriteOptions): WriteResult {
    const patch = requireObject(input);
    const before = this.require(key, options.expectedRevision);
    if (isEmptyPatch(patch) || isOutdated(before, patch, options.versionAttribute))
      return { before, after: before };
    const merging = { keepNull: options.keepNull ?? true, mergeObjects: options.mergeObjects ?? true };
    return this.#write(key, before, mergePatch(before, patch, merging), options);
  }

  replace(key: string, input: Value, options: WriteOptions): WriteResult {
    const body = requireObject(input);
    const before = this.require(key, options.expectedRevision);
    if (isOutdated(before, body, options.versionAttribute)) return { before, after: before };
    return this.#write(key, before, body, options);
  }

  remove(key: string, options: WriteOptions): StoredDocument {
    const before = this.require(key, options.expectedRevision);
    this.#transaction.write(this.definition, key, undefined, options.waitForSync);
    return before;
  }

  #write(
    key: string,
    before: StoredDocument | undefined,
    body: ValueObject,
    options: WriteOptions,
  ): WriteResult {
    const revision = options.isRestore && typeof body._rev === "string" ? body._rev : nextRevision();
    const after = assembleDocument(this.definition, key, revision, body);
    if (!options.skipDocumentValidation) checkSchema(this.definition, before, after);
    checkUnique(this.#documents, this.indexes, after);
    this.#transaction.write(this.definition, key, after, options.waitForSync);
    return { before, after };
  }

  #generateKey(): string {
    const counter = this.#transaction.store.table(this.definition);
    const { keyOptions, isTracked } = this.definition;
    for (;;) {
      const key = generateKey(keyOptions, counter) + (isTracked ? deviceSuffix(keyOptions) : "");
      if (!this.get(key)) return key;
    }
  }

  #acceptKey(key: Value, options: WriteOptions): string {
    const { keyOptions } = this.definition;
    if (!keyOptions.allowUserKeys && !options.isRestore) {
      throw new ArangoError(
        ErrorNum.documentKeyUnexpected,
        `collection "${this.name}" generates its own keys (allowUserKeys is false); leave out _key`,
      );
    }
    if (!isValidKey(key)) {
      throw new ArangoError(
        ErrorNum.documentKeyBad,
        `illegal document key ${describeValue(key)}: use a string of 1 to 254 letters, digits and _-.@()+,=;$!*'%:`,
      );
    }
    noteUserKey(keyOptions, this.#transaction.store.table(this.definition), key);
    return key;
  }
}
