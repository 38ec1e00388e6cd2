import type { Task } from "../values/task.ts";
import type { StoredDocument } from "../values/value.ts";
import type { Index, IndexDefinition, IndexedDocuments, IndexQuery, RangeQuery, Visitor } from "./index.ts";
import { KeyReader } from "./keys.ts";
import { OversizedDocuments, visitTogether } from "./oversized.ts";
import { SortedEntries } from "./sorted-entries.ts";
import { unsupportedQuery } from "./unsupported-query.ts";

/** Keeps documents in AQL's order of its fields. It is what primary, skiplist, persistent and ttl indexes are. */
export class OrderedIndex implements Index {
  readonly #definition: IndexDefinition;
  readonly #reader: KeyReader;
  readonly #entries: SortedEntries;
  readonly #oversized: OversizedDocuments;

  private constructor(definition: IndexDefinition, reader: KeyReader, entries: SortedEntries) {
    this.#definition = definition;
    this.#reader = reader;
    this.#entries = entries;
    this.#oversized = new OversizedDocuments(reader);
  }

  static *build(this: void, definition: IndexDefinition, documents: IndexedDocuments): Task<Index> {
    const reader = new KeyReader(definition);
    const entries = yield* SortedEntries.of(yield* reader.tableOf(documents));
    const index = new OrderedIndex(definition, reader, entries);
    yield* index.#oversized.findIn(documents);
    return index;
  }

  get distinctKeys(): number {
    return this.#entries.distinctKeys;
  }

  update(slot: number, before: StoredDocument | undefined, after: StoredDocument | undefined): void {
    this.#reader.refile(this.#entries, slot, before, after);
    this.#oversized.set(slot, after);
  }

  scan(query: IndexQuery, visit: Visitor<number>): boolean {
    if (query.kind === "equal") {
      if (this.#oversized.isEmpty) return this.#entries.visitKey(query.values, visit);
      return this.#scanRange({ kind: "range", prefix: query.values, descending: false }, visit);
    }
    if (query.kind !== "range") throw unsupportedQuery(this.#definition.type, query);
    return this.#scanRange(query, this.#reader.expands ? oncePerSlot(visit) : visit);
  }

  #scanRange(query: RangeQuery, visit: Visitor<number>): boolean {
    const { prefix, lower, upper, descending } = query;
    const entries = this.#entries;
    const from = lower ? [...prefix, lower.value] : prefix;
    const to = upper ? [...prefix, upper.value] : prefix;
    let start = lower?.inclusive === false ? entries.after(from) : entries.before(from);
    let end = upper?.inclusive === false ? entries.before(to) : entries.after(to);
    const visitPart = (first: number, last: number): boolean =>
      descending ? entries.visitDescending(first, last, visit) : entries.visitAscending(first, last, visit);
    for (const [key, slots] of this.#oversized.isEmpty ? [] : this.#oversized.within(query)) {
      if (!(descending ? visitPart(entries.after(key), end) : visitPart(start, entries.before(key))))
        return false;
      if (!visitTogether((gather) => entries.visitKey(key, gather), slots, visit)) return false;
      if (descending) end = entries.before(key);
      else start = entries.after(key);
    }
    return visitPart(start, end);
  }
}

/** Several elements of one document's array can lie in the same range. */
function oncePerSlot(visit: Visitor<number>): Visitor<number> {
  const seen = new Set<number>();
  return (slot) => {
    if (seen.has(slot)) return true;
    seen.add(slot);
    return visit(slot);
  };
}
