import type { Task } from "../values/task.ts";
import type { StoredDocument } from "../values/value.ts";
import { readDocuments } from "./batches.ts";
import type { Index, IndexDefinition, IndexedDocuments, IndexQuery, Visitor } from "./index.ts";
import { SortedEntries } from "./sorted-entries.ts";
import { expiryTime } from "./ttl.ts";
import { unsupportedQuery } from "./unsupported-query.ts";

/** The part of a ttl index that sweeps read. The part for queries is in AQL's order, which is not that of time. */
export class ExpiryIndex implements Index {
  readonly #definition: IndexDefinition;
  readonly #entries: SortedEntries;

  private constructor(definition: IndexDefinition, entries: SortedEntries) {
    this.#definition = definition;
    this.#entries = entries;
  }

  static *build(definition: IndexDefinition, documents: IndexedDocuments): Task<Index> {
    const times: number[] = [];
    const slots: number[] = [];
    yield* readDocuments(documents, (document, slot) => {
      const time = expiryTime(definition, document);
      if (time === undefined) return 0;
      times.push(time);
      slots.push(slot);
      return 1;
    });
    return new ExpiryIndex(definition, yield* SortedEntries.of({ columns: [times], slots }));
  }

  update(slot: number, before: StoredDocument | undefined, after: StoredDocument | undefined): void {
    const from = before && expiryTime(this.#definition, before);
    const to = after && expiryTime(this.#definition, after);
    if (from === to) return;
    if (from !== undefined) this.#entries.remove([from], slot);
    if (to !== undefined) this.#entries.add([to], slot);
  }

  scan(query: IndexQuery, visit: Visitor<number>): boolean {
    if (query.kind !== "expiry") throw unsupportedQuery("ttl", query);
    return this.#entries.visitAscending(0, this.#entries.after([]), visit);
  }
}
