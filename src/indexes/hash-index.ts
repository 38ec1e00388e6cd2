import type { Task } from "../values/task.ts";
import type { StoredDocument, Value } from "../values/value.ts";
import { readDocuments } from "./batches.ts";
import type { Index, IndexDefinition, IndexedDocuments, IndexQuery, Visitor } from "./index.ts";
import { KeyReader, type Key, type KeyedSlots } from "./keys.ts";
import { OversizedDocuments, visitTogether } from "./oversized.ts";
import { SlotMap } from "./slot-map.ts";
import { visitSlots } from "./slot-set.ts";
import { unsupportedQuery } from "./unsupported-query.ts";

/** A lone value is hashed as it is, which spares the map from fingerprinting an array. */
function mapKey(key: Key): Value {
  return key.length === 1 ? (key[0] as Value) : key;
}

/** Finds documents by the values of all its fields. */
export class HashIndex implements Index, KeyedSlots {
  readonly #reader: KeyReader;
  readonly #slots = new SlotMap();
  readonly #oversized: OversizedDocuments;

  private constructor(definition: IndexDefinition) {
    this.#reader = new KeyReader(definition);
    this.#oversized = new OversizedDocuments(this.#reader);
  }

  static *build(this: void, definition: IndexDefinition, documents: IndexedDocuments): Task<Index> {
    const index = new HashIndex(definition);
    yield* readDocuments(documents, (document, slot) => {
      const keys = index.#reader.keysOf(document);
      for (let i = 0; i < keys.length; i++) index.add(keys[i] as Key, slot);
      return keys.length;
    });
    yield* index.#slots.trim();
    yield* index.#oversized.findIn(documents);
    return index;
  }

  get distinctKeys(): number {
    return this.#slots.size;
  }

  add(key: Key, slot: number): void {
    this.#slots.add(mapKey(key), slot);
  }

  remove(key: Key, slot: number): void {
    this.#slots.remove(mapKey(key), slot);
  }

  update(slot: number, before: StoredDocument | undefined, after: StoredDocument | undefined): void {
    this.#reader.refile(this, slot, before, after);
    this.#oversized.set(slot, after);
  }

  scan(query: IndexQuery, visit: Visitor<number>): boolean {
    if (query.kind !== "equal") throw unsupportedQuery("hash", query);
    const slots = this.#slots.get(mapKey(query.values));
    if (this.#oversized.isEmpty) return visitSlots(slots, visit);
    return visitTogether((gather) => visitSlots(slots, gather), this.#oversized.withKey(query.values), visit);
  }
}
