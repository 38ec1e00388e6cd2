import type { StoredDocument } from "../values/value.ts";
import type { Index, IndexDefinition, IndexedDocuments, IndexQuery, Visitor } from "./index.ts";
import { OrderedIndex } from "./ordered-index.ts";
import { SortedEntries } from "./sorted-entries.ts";
import { expiryTime } from "./ttl.ts";

/**
 * Queries see the attribute in AQL's order, which for dates with offsets is not the order in time. So sweeps
 * have entries of their own. Each of the two is built when first asked.
 */
export class TtlIndex implements Index {
  readonly #definition: IndexDefinition;
  readonly #documents: IndexedDocuments;
  #byValue: OrderedIndex | undefined;
  #byTime: SortedEntries | undefined;

  constructor(definition: IndexDefinition, documents: IndexedDocuments) {
    this.#definition = definition;
    this.#documents = documents;
  }

  get distinctKeys(): number | undefined {
    return this.#byValue?.distinctKeys;
  }

  update(slot: number, before: StoredDocument | undefined, after: StoredDocument | undefined): void {
    this.#byValue?.update(slot, before, after);
    if (!this.#byTime) return;
    const from = before && expiryTime(this.#definition, before);
    const to = after && expiryTime(this.#definition, after);
    if (from === to) return;
    if (from !== undefined) this.#byTime.remove([from], slot);
    if (to !== undefined) this.#byTime.add([to], slot);
  }

  scan(query: IndexQuery, visit: Visitor<number>): boolean {
    if (query.kind !== "expiry") {
      return (this.#byValue ??= new OrderedIndex(this.#definition, this.#documents)).scan(query, visit);
    }
    const entries = (this.#byTime ??= this.#sortByTime());
    return entries.visitAscending(0, entries.after([]), visit);
  }

  #sortByTime(): SortedEntries {
    const times: number[] = [];
    const slots: number[] = [];
    this.#documents.forEach((document, slot) => {
      const time = expiryTime(this.#definition, document);
      if (time === undefined) return;
      times.push(time);
      slots.push(slot);
    });
    return new SortedEntries({ columns: [times], slots });
  }
}
