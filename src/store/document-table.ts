import { partFor } from "../indexes/build-index.ts";
import { HashedSlots } from "../indexes/hashed-slots.ts";
import type { IndexDefinition, IndexedDocuments, IndexQuery, Visitor } from "../indexes/index.ts";
import type { Task } from "../values/task.ts";
import type { StoredDocument } from "../values/value.ts";
import { BuiltIndexes } from "./built-indexes.ts";
import type { CollectionReader } from "./reader.ts";
import { SlotTable } from "./slot-table.ts";

const SLOTS_PER_STEP = 4096;

/** The documents of one collection, by slot and by key, with the indexes built so far. It enforces no rules. */
export class DocumentTable extends SlotTable implements CollectionReader, IndexedDocuments {
  /** The state of the `autoincrement` key generator. */
  lastKey = 0;
  /** What could not be read from storage. While it is set, the store refuses to use the table. */
  damage: string | undefined;
  readonly indexes: BuiltIndexes = new BuiltIndexes(this);
  /** Made when first needed, like an index: scans and ranges do without. */
  #slots: HashedSlots | undefined;
  /** `#slots` holds the keys of the slots below this. */
  #mapped = 0;
  /** An insert looks for its key twice. */
  #missingKey: string | undefined;
  readonly #keyAt = (slot: number): string | undefined => this.at(slot)?._key;

  count(): number {
    return this.size;
  }

  slotOf(key: string): number | undefined {
    if (key === this.#missingKey) return undefined;
    if (this.#mapped !== Infinity) this.#mapKeys(Infinity);
    const slot = this.#slots?.find(key, this.#keyAt);
    if (slot === undefined) this.#missingKey = key;
    return slot;
  }

  get(key: string): StoredDocument | undefined {
    const slot = this.slotOf(key);
    return slot === undefined ? undefined : this.at(slot);
  }

  override put(slot: number, after: StoredDocument | undefined): StoredDocument | undefined {
    const before = super.put(slot, after);
    if (before === after) return before;
    this.#missingKey = undefined;
    if (this.#slots && slot < this.#mapped && before?._key !== after?._key) {
      if (before) this.#slots.remove(before._key, slot);
      if (after) this.#slots.add(after._key, slot);
    }
    this.indexes.update(slot, before, after);
    return before;
  }

  scanSlots(index: IndexDefinition, query: IndexQuery, visit: Visitor<number>): boolean {
    return this.indexes.require(partFor(index, query)).scan(query, visit);
  }

  scanIndex(index: IndexDefinition, query: IndexQuery, visit: Visitor<StoredDocument>): boolean {
    return this.scanSlots(index, query, (slot) => visit(this.at(slot) as StoredDocument));
  }

  prepareIndex(index: IndexDefinition): Task<void> {
    return this.indexes.prepare(index);
  }

  *prepareKeys(): Task<void> {
    while (this.#mapKeys(this.#mapped + SLOTS_PER_STEP)) yield;
  }

  distinctKeys(index: IndexDefinition): number | undefined {
    return this.indexes.distinctKeys(index);
  }

  /** A new table with the same slots and key counter, holding what `map` returns for each document. */
  derive(map?: (document: StoredDocument, slot: number) => StoredDocument | undefined): DocumentTable {
    const table = new DocumentTable();
    table.lastKey = this.lastKey;
    if (map) this.forEach((document, slot) => table.put(slot, map(document, slot)));
    return table;
  }

  protected override afterLastFork(): void {
    this.indexes.freeUnwanted();
  }

  /** Returns whether there is more to do. */
  #mapKeys(end: number): boolean {
    const slots = (this.#slots ??= new HashedSlots(this.size));
    this.forEach((document, slot) => slots.add(document._key, slot), this.#mapped, end);
    this.#mapped = end < this.nextSlot ? end : Infinity;
    return end < this.nextSlot;
  }
}
