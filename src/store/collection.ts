import { PRIMARY_INDEX } from "../indexes/definitions.ts";
import type { IndexDefinition, IndexQuery, Visitor } from "../indexes/index.ts";
import { ArangoError, ErrorNum } from "../values/errors.ts";
import { isValidKey } from "../values/keys.ts";
import { mergePatch } from "../values/merge.ts";
import type { Task } from "../values/task.ts";
import { describeValue, type StoredDocument, type Value, type ValueObject } from "../values/value.ts";
import type { CollectionAccess, WriteOptions, WriteResult } from "./access.ts";
import type { CollectionDefinition } from "./catalog.ts";
import type { Chunk } from "./chunk.ts";
import type { CollectionSchema } from "./collection-schema.ts";
import { assembleDocument, checkRevision, checkSchema, isOutdated, requireObject } from "./document-rules.ts";
import type { DocumentTable } from "./document-table.ts";
import { deviceSuffix, generateKey, noteUserKey } from "./key-generators.ts";
import type { CollectionReader } from "./reader.ts";
import { nextRevision } from "./revisions.ts";
import type { DatabaseState } from "./state.ts";
import { checkUnique, isConstraint, uniqueViolation } from "./uniqueness.ts";
import type { Writer } from "./writer.ts";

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
  readonly #writer: Writer;
  /** Where reads go. Writes always go to the writer's state. */
  #state: DatabaseState;
  /** Set while `#state` has yet to be rewound to this many changes. Many writing queries never read. */
  #rewindTo: number | undefined;
  #reader: CollectionReader | undefined;
  #written: DocumentTable | undefined;

  constructor(writer: Writer, definition: CollectionDefinition, rewindTo?: number) {
    this.#writer = writer;
    this.#state = writer.store;
    this.#rewindTo = rewindTo;
    this.definition = definition;
    this.name = definition.name;
    this.isEdge = definition.isEdge;
    this.indexes = definition.indexes;
    this.schema = definition.schema;
  }

  /** Asked for late, so that a call which needs no documents does not load them. */
  #read(index?: IndexDefinition): CollectionReader {
    if (this.#reader) return this.#reader;
    if (this.#rewindTo !== undefined) this.#state = this.#writer.rewound(this.definition, this.#rewindTo);
    this.#rewindTo = undefined;
    return (this.#reader = this.#state.view(this.definition, index));
  }

  get #table(): DocumentTable {
    return (this.#written ??= this.#writer.store.table(this.definition));
  }

  /** From now on it reads another state. A preview never changes, and so stays. */
  moveTo(state: DatabaseState): void {
    if (this.#reader === this.#state.loadedTable(this.definition.id)) this.#reader = undefined;
    this.#state = state;
  }

  asItWas(): Collection {
    return new Collection(this.#writer, this.definition, this.#writer.changes.length);
  }

  count(): number {
    return this.#reader?.count() ?? this.#state.unloadedCount(this.definition.id) ?? this.#read().count();
  }

  get(key: string): StoredDocument | undefined {
    return this.#read().get(key);
  }

  /** Like `get`, but throws 1202 if there is no such document, and 1200 if it has another revision. */
  require(key: string, expectedRevision?: Value): StoredDocument {
    return this.#require(this.#read(), key, expectedRevision);
  }

  scan(visit: Visitor<StoredDocument>): boolean {
    return this.#read().scan(visit);
  }

  chunks(): readonly Chunk[] {
    return this.#read().chunks();
  }

  scanIndex(index: IndexDefinition, query: IndexQuery, visit: Visitor<StoredDocument>): boolean {
    return this.#read(index).scanIndex(index, query, visit);
  }

  prepareIndex(index: IndexDefinition): Task<void> {
    return this.#read(index).prepareIndex(index);
  }

  distinctKeys(index: IndexDefinition): number | undefined {
    return this.#state.loadedTable(this.definition.id)?.distinctKeys(index);
  }

  prepareKeys(): Task<void> {
    return this.#read().prepareKeys();
  }

  *prepareWrites(): Task<void> {
    yield* this.#table.prepareKeys();
    for (const index of this.indexes) if (isConstraint(index)) yield* this.#table.prepareIndex(index);
  }

  insert(input: Value, options: WriteOptions): WriteResult {
    const body = requireObject(input);
    if (body._key === undefined) return this.#write(this.#generateKey(), undefined, body, options);
    const key = this.#acceptKey(body._key, options);
    const existing = this.#table.get(key);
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
    const before = this.#require(this.#table, key, options.expectedRevision);
    if (isEmptyPatch(patch) || isOutdated(before, patch, options.versionAttribute))
      return { before, after: before };
    const merging = { keepNull: options.keepNull ?? true, mergeObjects: options.mergeObjects ?? true };
    return this.#write(key, before, mergePatch(before, patch, merging), options);
  }

  replace(key: string, input: Value, options: WriteOptions): WriteResult {
    const body = requireObject(input);
    const before = this.#require(this.#table, key, options.expectedRevision);
    if (isOutdated(before, body, options.versionAttribute)) return { before, after: before };
    return this.#write(key, before, body, options);
  }

  remove(key: string, options: WriteOptions): StoredDocument {
    const before = this.#require(this.#table, key, options.expectedRevision);
    this.#writer.write(this.definition, key, undefined, options.waitForSync);
    return before;
  }

  #require(reader: CollectionReader, key: string, expectedRevision: Value | undefined): StoredDocument {
    const document = reader.get(key);
    if (!document) {
      throw new ArangoError(
        ErrorNum.documentNotFound,
        `document not found: collection "${this.name}" has no key ${describeValue(key)}`,
      );
    }
    checkRevision(document, expectedRevision);
    return document;
  }

  #write(
    key: string,
    before: StoredDocument | undefined,
    body: ValueObject,
    options: WriteOptions,
  ): WriteResult {
    const revision = options.isRestore && typeof body._rev === "string" ? body._rev : nextRevision();
    const after = assembleDocument(this.definition, key, revision, body);
    if (!options.skipDocumentValidation)
      checkSchema(this.#writer.parts.schemas, this.definition, before, after);
    checkUnique(this.#table, this.indexes, after);
    this.#writer.write(this.definition, key, after, options.waitForSync);
    return { before, after };
  }

  #generateKey(): string {
    const counter = this.#writer.keyCounter(this.definition);
    const { keyOptions, isTracked } = this.definition;
    for (;;) {
      const key = generateKey(keyOptions, counter) + (isTracked ? deviceSuffix(keyOptions) : "");
      if (!this.#table.get(key)) return key;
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
    if (keyOptions.type === "autoincrement") noteUserKey(this.#writer.keyCounter(this.definition), key);
    return key;
  }
}
