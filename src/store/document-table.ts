import { buildIndex } from "../indexes/build-index.ts";
import { isSameIndex } from "../indexes/definitions.ts";
import { HashedSlots } from "../indexes/hashed-slots.ts";
import type { Index, IndexDefinition, IndexedDocuments, IndexQuery, Visitor } from "../indexes/index.ts";
import type { StoredDocument } from "../values/value.ts";
import { Chunk, CHUNK_BITS, CHUNK_SIZE } from "./chunk.ts";

/**
 * The documents of one collection, by slot and by key, with the indexes built so far. It enforces no
 * rules. Slots only grow, so they lie in chunks that are freed when they empty.
 */
export class DocumentTable implements IndexedDocuments {
  nextSlot = 0;
  /** The state of the `autoincrement` key generator. */
  lastKey = 0;
  /** What could not be read from storage. While it is set, the store refuses to use the table. */
  damage: string | undefined;
  readonly #chunks: (Chunk | undefined)[] = [];
  #size = 0;
  /** Made when first needed, like an index: scans and ranges do without. */
  #slots: HashedSlots | undefined;
  readonly #keyAt = (slot: number): string | undefined => this.at(slot)?._key;
  #built: { definition: IndexDefinition; readonly index: Index }[] = [];

  get size(): number {
    return this.#size;
  }

  get chunks(): readonly Chunk[] {
    return this.#chunks.filter((chunk) => chunk !== undefined);
  }

  at(slot: number): StoredDocument | undefined {
    return this.#chunks[slot >> CHUNK_BITS]?.documents[slot & (CHUNK_SIZE - 1)];
  }

  slotOf(key: string): number | undefined {
    return (this.#slots ?? this.#mapKeys()).find(key, this.#keyAt);
  }

  get(key: string): StoredDocument | undefined {
    const slot = this.slotOf(key);
    return slot === undefined ? undefined : this.at(slot);
  }

  /** Fills, replaces or empties a slot, and returns what was in it. */
  put(slot: number, after: StoredDocument | undefined): StoredDocument | undefined {
    const before = this.at(slot);
    if (before === after) return before;
    const chunk = (this.#chunks[slot >> CHUNK_BITS] ??= new Chunk());
    chunk.set(slot & (CHUNK_SIZE - 1), after);
    this.#size += (after ? 1 : 0) - (before ? 1 : 0);
    if (chunk.count === 0) this.#chunks[slot >> CHUNK_BITS] = undefined;
    if (this.#slots && before?._key !== after?._key) {
      if (before) this.#slots.remove(before._key, slot);
      if (after) this.#slots.add(after._key, slot);
    }
    if (slot >= this.nextSlot) this.nextSlot = slot + 1;
    for (const { index } of this.#built) index.update(slot, before, after);
    return before;
  }

  scan(visit: Visitor<StoredDocument>): boolean {
    for (const chunk of this.#chunks) {
      if (chunk === undefined) continue;
      const { documents } = chunk;
      for (let i = 0; i < documents.length; i++) {
        const document = documents[i];
        if (document !== undefined && !visit(document)) return false;
      }
    }
    return true;
  }

  /** Calls back for the documents in the slots from `first` up to, but without, `end`. */
  forEach(callback: (document: StoredDocument, slot: number) => void, first = 0, end = Infinity): void {
    const stop = Math.min(end, this.nextSlot);
    for (let slot = first; slot < stop; slot++) {
      const chunk = this.#chunks[slot >> CHUNK_BITS];
      const document = chunk?.documents[slot & (CHUNK_SIZE - 1)];
      if (document !== undefined) callback(document, slot);
      else if (chunk === undefined) slot |= CHUNK_SIZE - 1;
    }
  }

  scanIndex(definition: IndexDefinition, query: IndexQuery, visit: Visitor<StoredDocument>): boolean {
    const index = this.#findIndex(definition) ?? this.#build(definition);
    return index.scan(query, (slot) => visit(this.at(slot) as StoredDocument));
  }

  distinctKeys(definition: IndexDefinition): number | undefined {
    return this.#findIndex(definition)?.distinctKeys;
  }

  /** Frees the indexes that the collection no longer has. */
  keepIndexes(definitions: readonly IndexDefinition[]): void {
    this.#built = this.#built.filter(({ definition }) => definitions.some(({ id }) => id === definition.id));
  }

  /** A new table with the same slots and key counter, holding what `map` returns for each document. */
  derive(map?: (document: StoredDocument, slot: number) => StoredDocument | undefined): DocumentTable {
    const table = new DocumentTable();
    table.lastKey = this.lastKey;
    if (map) this.forEach((document, slot) => table.put(slot, map(document, slot)));
    return table;
  }

  #mapKeys(): HashedSlots {
    const slots = new HashedSlots(this.#size);
    this.forEach((document, slot) => slots.add(document._key, slot));
    return (this.#slots = slots);
  }

  #findIndex(definition: IndexDefinition): Index | undefined {
    for (let i = 0, built; (built = this.#built[i]); i++) {
      if (built.definition === definition) return built.index;
      // A catalog from another tab brings equal definitions as new objects.
      if (built.definition.id === definition.id && isSameIndex(built.definition, definition)) {
        built.definition = definition;
        return built.index;
      }
    }
    return undefined;
  }

  #build(definition: IndexDefinition): Index {
    const index = buildIndex(definition, this);
    this.#built.push({ definition, index });
    return index;
  }
}
