import type { IndexDefinition, IndexQuery, Visitor } from "../../indexes/index.ts";
import { scanOrder } from "../../indexes/scan-order.ts";
import type { CollectionAccess, DatabaseAccess, WriteOptions, WriteResult } from "../../store/access.ts";
import type { Chunk } from "../../store/chunk.ts";
import { DocumentTable } from "../../store/document-table.ts";
import type { StoredDocument, Value } from "../../values/value.ts";

/** The database as a query sees it: writes to the named collections take effect, but reads do not show them. */
export function hideWrites(database: DatabaseAccess, written: readonly string[]): DatabaseAccess {
  if (written.length === 0) return database;
  const views = new Map(written.map((name) => [name, new BeforeWrites(database.collection(name))]));
  return {
    databaseName: database.databaseName,
    catalogVersion: database.catalogVersion,
    collection: (name) => views.get(name) ?? database.collection(name),
    findCollection: (name) => views.get(name) ?? database.findCollection(name),
    listCollections: () => database.listCollections(),
  };
}

/** Few queries read after they have written, so a write only leaves a note, for the next read to work in. */
class BeforeWrites implements CollectionAccess {
  readonly name: string;
  readonly isEdge: boolean;
  readonly indexes: CollectionAccess["indexes"];
  readonly schema: CollectionAccess["schema"];
  readonly #current: CollectionAccess;
  /** The document that a write displaced, or the key that it added. */
  readonly #notes: (StoredDocument | string)[] = [];
  #changes: { readonly keys: Set<string>; readonly originals: DocumentTable } | undefined;
  #growth = 0;

  constructor(current: CollectionAccess) {
    this.#current = current;
    this.name = current.name;
    this.isEdge = current.isEdge;
    this.indexes = current.indexes;
    this.schema = current.schema;
  }

  count(): number {
    return this.#current.count() - this.#growth;
  }

  get(key: string): StoredDocument | undefined {
    this.#catchUp();
    return (this.#changes?.keys.has(key) ? this.#changes.originals : this.#current).get(key);
  }

  scan(visit: Visitor<StoredDocument>): boolean {
    this.#catchUp();
    return this.#current.scan(this.#unlessWritten(visit)) && (this.#changes?.originals.scan(visit) ?? true);
  }

  chunks(): readonly Chunk[] | undefined {
    return this.#changes || this.#notes.length > 0 ? undefined : this.#current.chunks();
  }

  scanIndex(index: IndexDefinition, query: IndexQuery, visit: Visitor<StoredDocument>): boolean {
    this.#catchUp();
    const found: StoredDocument[] = [];
    const gather = (document: StoredDocument): boolean => found.push(document) > 0;
    this.#changes?.originals.scanIndex(index, query, gather);
    if (found.length === 0) return this.#current.scanIndex(index, query, this.#unlessWritten(visit));
    this.#current.scanIndex(index, query, this.#unlessWritten(gather));
    return found.sort(scanOrder(index, query)).every((document) => visit(document));
  }

  distinctKeys(index: IndexDefinition): number | undefined {
    return this.#current.distinctKeys(index);
  }

  insert(document: Value, options: WriteOptions): WriteResult {
    return this.#note(this.#current.insert(document, options));
  }

  update(key: string, patch: Value, options: WriteOptions): WriteResult {
    return this.#note(this.#current.update(key, patch, options));
  }

  replace(key: string, document: Value, options: WriteOptions): WriteResult {
    return this.#note(this.#current.replace(key, document, options));
  }

  remove(key: string, options: WriteOptions): StoredDocument {
    const before = this.#current.remove(key, options);
    this.#notes.push(before);
    this.#growth--;
    return before;
  }

  #note(result: WriteResult): WriteResult {
    this.#notes.push(result.before ?? result.after._key);
    if (!result.before) this.#growth++;
    return result;
  }

  #catchUp(): void {
    if (this.#notes.length === 0) return;
    const { keys, originals } = (this.#changes ??= { keys: new Set(), originals: new DocumentTable() });
    for (const note of this.#notes.splice(0)) {
      if (typeof note !== "string" && !keys.has(note._key)) originals.put(originals.nextSlot, note);
      keys.add(typeof note === "string" ? note : note._key);
    }
  }

  #unlessWritten(visit: Visitor<StoredDocument>): Visitor<StoredDocument> {
    const keys = this.#changes?.keys;
    return keys ? (document) => keys.has(document._key) || visit(document) : visit;
  }
}
