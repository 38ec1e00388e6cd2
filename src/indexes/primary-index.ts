import type { StoredDocument } from "../values/value.ts";
import { PRIMARY_INDEX } from "./definitions.ts";
import type { Index, IndexedDocuments, IndexQuery, Visitor } from "./index.ts";
import { OrderedIndex } from "./ordered-index.ts";

/** The collection already finds a document by key, so this costs nothing until keys are needed in order. */
export class PrimaryIndex implements Index {
  readonly #documents: IndexedDocuments;
  #ordered: OrderedIndex | undefined;

  constructor(documents: IndexedDocuments) {
    this.#documents = documents;
  }

  get distinctKeys(): number {
    return this.#documents.size;
  }

  update(slot: number, before: StoredDocument | undefined, after: StoredDocument | undefined): void {
    this.#ordered?.update(slot, before, after);
  }

  scan(query: IndexQuery, visit: Visitor<number>): boolean {
    if (query.kind === "equal") {
      const key = query.values[0];
      const slot = typeof key === "string" ? this.#documents.slotOf(key) : undefined;
      return slot === undefined || visit(slot);
    }
    this.#ordered ??= new OrderedIndex(PRIMARY_INDEX, this.#documents);
    return this.#ordered.scan(query, visit);
  }
}
