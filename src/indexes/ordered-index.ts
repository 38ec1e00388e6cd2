import type { StoredDocument } from "../values/value.ts";
import type { Index, IndexDefinition, IndexQuery, RangeQuery, Visitor } from "./index.ts";
import { KeyReader, type KeyedDocuments } from "./keys.ts";
import { SortedEntries } from "./sorted-entries.ts";
import { unsupportedQuery } from "./unsupported-query.ts";

/** Keeps documents in AQL's order of its fields. It is what skiplist, persistent and ttl indexes are. */
export class OrderedIndex implements Index {
  readonly #definition: IndexDefinition;
  readonly #reader: KeyReader;
  readonly #entries: SortedEntries;

  constructor(definition: IndexDefinition, documents: KeyedDocuments) {
    this.#definition = definition;
    this.#reader = new KeyReader(definition);
    this.#entries = new SortedEntries(this.#reader.tableOf(documents));
  }

  get distinctKeys(): number {
    return this.#entries.distinctKeys;
  }

  update(slot: number, before: StoredDocument | undefined, after: StoredDocument | undefined): void {
    this.#reader.refile(this.#entries, slot, before, after);
  }

  scan(query: IndexQuery, visit: Visitor<number>): boolean {
    if (query.kind === "equal") return this.#entries.visitKey(query.values, visit);
    if (query.kind !== "range") throw unsupportedQuery(this.#definition.type, query);
    return this.#scanRange(query, this.#reader.expands ? oncePerSlot(visit) : visit);
  }

  #scanRange({ prefix, lower, upper, descending }: RangeQuery, visit: Visitor<number>): boolean {
    const entries = this.#entries;
    const from = lower ? [...prefix, lower.value] : prefix;
    const to = upper ? [...prefix, upper.value] : prefix;
    const start = lower?.inclusive === false ? entries.after(from) : entries.before(from);
    const end = upper?.inclusive === false ? entries.before(to) : entries.after(to);
    return descending
      ? entries.visitDescending(start, end, visit)
      : entries.visitAscending(start, end, visit);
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
