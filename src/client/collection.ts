import type {
  CollectionDescription,
  CollectionFigures,
  CollectionProperties,
} from "../engine/operations/collections.ts";
import type { ImportOptions, ImportResult } from "../engine/operations/import.ts";
import { ArangoError, ErrorNum } from "../values/errors.ts";
import type { ValueObject } from "../values/value.ts";
import type { Connection } from "./connection.ts";
import { exists } from "./exists.ts";
import { SimpleQueries } from "./simple-query.ts";
import type {
  AnyData,
  Cancellable,
  CollectionPropertiesOptions,
  CreateCollectionOptions,
  Document,
  DocumentData,
  DocumentFailure,
  DocumentSelector,
  Edge,
  IndexDescription,
  IndexOptions,
  IndexSelector,
  Patch,
  ReadOptions,
  WriteOptions,
  WriteResult,
} from "./types.ts";

type Results<Data extends object> = (WriteResult<Data> | DocumentFailure)[];
/** The engine describes an index as plain JSON, whose attributes depend on its kind. */
type Described = ValueObject & IndexDescription;
type Counted = CollectionProperties & { count: number };

export interface EdgesResult<Data extends object = AnyData> {
  edges: Edge<Data>[];
  stats: { scannedIndex: number; filtered: number };
}

/** Only the naming attributes of a selector travel, however large the document that was passed. */
export function referenceTo(selector: DocumentSelector): unknown {
  if (typeof selector !== "object" || selector === null) return selector;
  const { _key, _id, _rev } = selector as Partial<Document>;
  return { _key, _id, _rev };
}

/** A silent write resolves with nothing, as in arangojs. */
function reported<Result>(options: WriteOptions | undefined, written: Promise<Result>): Promise<Result> {
  return options?.silent ? written.then(() => undefined as Result) : written;
}

/** A document or edge collection. `Data` is what is read from it, and `Input` what is written. */
export class Collection<Data extends object = AnyData, Input extends object = Data> extends SimpleQueries<
  Data,
  Input
> {
  readonly isArangoCollection = true;
  #name: string;

  constructor(connection: Connection, name: string) {
    super(connection);
    this.#name = name;
  }

  get name(): string {
    return this.#name;
  }

  get(): Promise<CollectionDescription> {
    return this.call("describeCollection");
  }

  exists(): Promise<boolean> {
    return exists(this.get(), ErrorNum.collectionNotFound);
  }

  create(options?: CreateCollectionOptions): Promise<CollectionProperties> {
    return this.call("createCollection", options);
  }

  /** Reads the properties, after changing those that are given. */
  properties(changes?: CollectionPropertiesOptions): Promise<CollectionProperties> {
    return this.call("collectionProperties", changes);
  }

  count(): Promise<Counted> {
    return this.call("countCollection");
  }

  figures(): Promise<Counted & { figures: CollectionFigures }> {
    return this.call("collectionFigures");
  }

  revision(): Promise<CollectionProperties & { revision: string }> {
    return this.call("collectionRevision");
  }

  checksum(options?: {
    withRevisions?: boolean;
    withData?: boolean;
  }): Promise<CollectionDescription & { revision: string; checksum: string }> {
    return this.call("collectionChecksum", options);
  }

  /** Upkeep that a server may need. Here this, `loadIndexes` and `compact` only check that the collection exists. */
  recalculateCount(): Promise<boolean> {
    return this.get().then(() => true);
  }

  loadIndexes(): Promise<boolean> {
    return this.recalculateCount();
  }

  compact(): Promise<CollectionDescription> {
    return this.get();
  }

  async rename(newName: string): Promise<CollectionDescription> {
    const description = await this.call("renameCollection", newName);
    this.#name = newName;
    return description;
  }

  truncate(options?: { waitForSync?: boolean }): Promise<CollectionDescription> {
    return this.call("truncateCollection", options);
  }

  drop(options?: { isSystem?: boolean }): Promise<{ id: string }> {
    return this.call("dropCollection", options);
  }

  /** The id, `collection/key`, that a selector stands for. */
  documentId(selector: DocumentSelector): string {
    const id = this.#idOf(selector);
    if (id.startsWith(`${this.#name}/`)) return id;
    throw new ArangoError(
      ErrorNum.crossCollectionRequest,
      `document "${id}" is not in collection "${this.#name}"`,
    );
  }

  document(
    selector: DocumentSelector,
    options?: false | (ReadOptions & { graceful?: false }),
  ): Promise<Document<Data>>;
  document(selector: DocumentSelector, options: boolean | ReadOptions): Promise<Document<Data> | null>;
  document(selector: DocumentSelector, options?: boolean | ReadOptions): Promise<Document<Data> | null> {
    return this.call(
      "readDocument",
      referenceTo(selector),
      typeof options === "boolean" ? { graceful: options } : options,
    );
  }

  documentExists(selector: DocumentSelector, options?: Omit<ReadOptions, "graceful">): Promise<boolean> {
    const found = this.call("readDocumentHeader", referenceTo(selector), options);
    return exists(found, ErrorNum.documentNotFound, ErrorNum.collectionNotFound);
  }

  documents(
    selectors: readonly DocumentSelector[],
    options?: { ignoreRevs?: boolean },
  ): Promise<(Document<Data> | DocumentFailure)[]> {
    return this.call("readDocuments", selectors, options);
  }

  /**
   * Inserts a document. Like every write, it resolves once the change is stored.
   *
   * @example
   * const { _key } = await notes.save({ text: "buy avocados" });
   */
  save(data: DocumentData<Input>, options?: WriteOptions): Promise<WriteResult<Data>> {
    return reported(options, this.call("insertDocument", data, options));
  }

  /** Inserts each document that it can, and reports a failure in the place of each other. */
  saveAll(data: readonly DocumentData<Input>[], options?: WriteOptions): Promise<Results<Data>> {
    return reported(options, this.call("insertDocuments", data, options));
  }

  /**
   * Merges `patch` into a document.
   *
   * @example
   * await notes.update(note, { done: true }, { ifMatch: note._rev });
   */
  update(
    selector: DocumentSelector,
    patch: Patch<DocumentData<Input>>,
    options?: WriteOptions,
  ): Promise<WriteResult<Data>> {
    return reported(options, this.call("updateDocument", referenceTo(selector), patch, options));
  }

  updateAll(
    patches: readonly (Patch<DocumentData<Input>> & Exclude<DocumentSelector, string>)[],
    options?: WriteOptions,
  ): Promise<Results<Data>> {
    return reported(options, this.call("updateDocuments", patches, options));
  }

  replace(
    selector: DocumentSelector,
    data: DocumentData<Input>,
    options?: WriteOptions,
  ): Promise<WriteResult<Data>> {
    return reported(options, this.call("replaceDocument", referenceTo(selector), data, options));
  }

  replaceAll(
    data: readonly (DocumentData<Input> & Exclude<DocumentSelector, string>)[],
    options?: WriteOptions,
  ): Promise<Results<Data>> {
    return reported(options, this.call("replaceDocuments", data, options));
  }

  remove(selector: DocumentSelector, options?: WriteOptions): Promise<WriteResult<Data>> {
    return reported(options, this.call("removeDocument", referenceTo(selector), options));
  }

  removeAll(selectors: readonly DocumentSelector[], options?: WriteOptions): Promise<Results<Data>> {
    return reported(options, this.call("removeDocuments", selectors, options));
  }

  /** The quickest way to store many documents: objects, rows under a header row, or either as JSON text. */
  import(
    data: readonly DocumentData<Input>[] | readonly (readonly unknown[])[] | string,
    options?: ImportOptions & Cancellable,
  ): Promise<ImportResult> {
    const { signal, ...rest } = { ...options };
    return this.callWith({ signal }, "importDocuments", data, rest);
  }

  edges(vertex: DocumentSelector): Promise<EdgesResult<Data>> {
    return this.#edges(vertex, "any");
  }

  inEdges(vertex: DocumentSelector): Promise<EdgesResult<Data>> {
    return this.#edges(vertex, "in");
  }

  outEdges(vertex: DocumentSelector): Promise<EdgesResult<Data>> {
    return this.#edges(vertex, "out");
  }

  /**
   * Creates an index, unless there is an equal one.
   *
   * @example
   * await users.ensureIndex({ type: "persistent", fields: ["email"], unique: true });
   */
  ensureIndex(
    definition: IndexOptions & Cancellable,
    options?: Cancellable,
  ): Promise<IndexDescription & { isNewlyCreated: boolean }> {
    const { signal = options?.signal } = { ...definition };
    const index = definition?.signal ? { ...definition, signal: undefined } : definition;
    return this.callWith({ signal }, "ensureIndex", index) as Promise<
      Described & { isNewlyCreated: boolean }
    >;
  }

  indexes(): Promise<IndexDescription[]> {
    return this.call("listIndexes") as Promise<Described[]>;
  }

  index(selector: IndexSelector): Promise<IndexDescription> {
    return this.call("readIndex", selector) as Promise<Described>;
  }

  dropIndex(selector: IndexSelector): Promise<{ id: string }> {
    return this.call("dropIndex", selector);
  }

  async #edges(vertex: DocumentSelector, direction: "in" | "out" | "any"): Promise<EdgesResult<Data>> {
    return this.call("readEdges", this.#idOf(vertex), direction) as Promise<EdgesResult<Data>>;
  }

  #idOf(selector: DocumentSelector): string {
    const { _id, _key } = selector as Partial<Document>;
    const handle = typeof selector === "string" ? selector : (_id ?? _key);
    if (!handle)
      throw new ArangoError(ErrorNum.documentHandleBad, "pass a key, an id, or an object with _key or _id");
    return handle.includes("/") ? handle : `${this.#name}/${handle}`;
  }
}
