/** Answers index lookups from the bytes of a collection's pages, before its documents are decoded. */
import { partitionPoint } from "../indexes/binary-search.ts";
import { buildIndex } from "../indexes/build-index.ts";
import { parseField } from "../indexes/fields.ts";
import type { Index, IndexDefinition, IndexedDocuments, IndexQuery, Visitor } from "../indexes/index.ts";
import { kindOf } from "../indexes/kinds.ts";
import type { CollectionDefinition } from "../store/catalog.ts";
import type { CollectionReader } from "../store/reader.ts";
import { NotLoaded } from "../store/store.ts";
import { finish, type Task } from "../values/task.ts";
import type { StoredDocument } from "../values/value.ts";
import { readPageValue, skimPage } from "../vpack/page.ts";
import type { CollectionTail } from "./log-tail.ts";
import { slotsOfRuns, withId, type EncodedPage } from "./pages.ts";

/** One by one, documents take several times as long to decode. Whoever wants more is served sooner by the load. */
const MAX_DOCUMENTS = 4000;

export function canPreview(index: IndexDefinition): boolean {
  return kindOf(index).isPreviewed === true;
}

/** Throws `NotLoaded` for all that it cannot answer quickly. */
export class IndexPreview implements CollectionReader {
  readonly #size: number;
  readonly #collection: CollectionDefinition;
  readonly #pages: readonly EncodedPage[];
  readonly #logged: CollectionTail["writes"];
  /** By page, once it has been skimmed. */
  readonly #slots: (readonly number[])[] = [];
  readonly #decoded = new Map<number, StoredDocument>();
  readonly #indexes = new Map<IndexDefinition, Index>();

  constructor(
    collection: CollectionDefinition,
    pages: readonly EncodedPage[],
    logged: CollectionTail["writes"] | undefined,
    size: number,
  ) {
    this.#collection = collection;
    this.#pages = pages;
    this.#logged = new Map(logged);
    this.#size = size;
  }

  count(): number {
    return this.#size;
  }

  chunks(): never {
    throw new NotLoaded(this.#collection);
  }

  /** A preview lasts for one run without pauses, so its indexes are built as they are scanned. */
  *prepareIndex(): Task<void> {}

  *prepareKeys(): Task<void> {}

  distinctKeys(): undefined {
    return undefined;
  }

  get(): never {
    throw new NotLoaded(this.#collection);
  }

  scan(): never {
    throw new NotLoaded(this.#collection);
  }

  scanIndex(definition: IndexDefinition, query: IndexQuery, visit: Visitor<StoredDocument>): boolean {
    const index = this.#indexes.get(definition) ?? this.#build(definition);
    return index.scan(query, (slot) => visit(this.#logged.get(slot) ?? this.#decode(slot)));
  }

  #build(definition: IndexDefinition): Index {
    if (!canPreview(definition)) throw new NotLoaded(this.#collection);
    const names = definition.fields.map((field) => parseField(field).path[0] as string);
    const documents: IndexedDocuments = {
      size: this.#size,
      forEach: (callback) => this.#skim(names, callback),
    };
    const index = finish(buildIndex(definition, documents));
    this.#indexes.set(definition, index);
    return index;
  }

  /** Calls back in slot order, with documents that may have no attributes but `names`. */
  #skim(names: readonly string[], callback: (document: StoredDocument, slot: number) => void): void {
    const logged = [...this.#logged].sort(([a], [b]) => b - a);
    /** Returns whether the log has replaced that slot. */
    const takeLoggedUpTo = (last: number): boolean => {
      for (let entry; (entry = logged.at(-1)) && entry[0] <= last;) {
        const [slot, document] = entry;
        logged.pop();
        if (document) callback(document, slot);
        if (slot === last) return true;
      }
      return false;
    };
    this.#pages.forEach(({ payload }, page) => {
      const values = skimPage(payload, names);
      const slots = (this.#slots[page] = slotsOfRuns(values.pop() as number[]));
      for (let i = 0; i < slots.length; i++) {
        const slot = slots[i] as number;
        if (!takeLoggedUpTo(slot)) callback(values[i] as StoredDocument, slot);
      }
    });
    takeLoggedUpTo(Infinity);
  }

  #decode(slot: number): StoredDocument {
    let document = this.#decoded.get(slot);
    if (document) return document;
    if (this.#decoded.size >= MAX_DOCUMENTS) throw new NotLoaded(this.#collection);
    const pages = this.#pages;
    const page = partitionPoint(pages.length, (i) => (pages[i] as EncodedPage).firstSlot <= slot) - 1;
    const position = (this.#slots[page] as readonly number[]).indexOf(slot);
    document = withId(readPageValue((pages[page] as EncodedPage).payload, position), this.#collection.name);
    this.#decoded.set(slot, document);
    return document;
  }
}
