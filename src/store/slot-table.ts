import type { Visitor } from "../indexes/index.ts";
import type { StoredDocument } from "../values/value.ts";
import { Chunk, CHUNK_BITS, CHUNK_SIZE } from "./chunk.ts";

let lastEpoch = 0;

/**
 * Documents by slot. Slots only grow, so they lie in chunks that are freed when they empty.
 *
 * A table that is made from a base is a fork: it starts with the base's chunks, and from then on neither sees
 * the other's writes. Forking begins a new epoch for both, and while a fork is open, either side copies a chunk
 * of an earlier epoch before it writes to it.
 */
export class SlotTable {
  nextSlot = 0;
  /** For a fork: the slots that it or its base has written since. In all others the two agree. */
  readonly changed = new Set<number>();
  readonly #base: SlotTable | undefined;
  readonly #chunks: (Chunk | undefined)[];
  #forks: readonly SlotTable[] = [];
  #epoch = 0;
  #size = 0;

  constructor(base?: SlotTable) {
    this.#base = base;
    this.#chunks = base ? base.#chunks.slice() : [];
    if (!base) return;
    this.nextSlot = base.nextSlot;
    this.#size = base.#size;
    this.#epoch = base.#epoch = ++lastEpoch;
    base.#forks = [...base.#forks, this];
  }

  get size(): number {
    return this.#size;
  }

  get hasForks(): boolean {
    return this.#forks.length > 0;
  }

  /** Ends a fork, after which neither it nor its own forks may be used. */
  release(): void {
    const base = this.#base;
    if (!base) return;
    base.#forks = base.#forks.filter((fork) => fork !== this);
    if (!base.hasForks) base.afterLastFork?.();
  }

  chunks(): readonly Chunk[] {
    return this.#chunks.filter((chunk) => chunk !== undefined);
  }

  at(slot: number): StoredDocument | undefined {
    return this.#chunks[slot >> CHUNK_BITS]?.documents[slot & (CHUNK_SIZE - 1)];
  }

  /** Fills, replaces or empties a slot, and returns what was in it. */
  put(slot: number, after: StoredDocument | undefined): StoredDocument | undefined {
    const before = this.at(slot);
    if (before === after) return before;
    const isShared = this.#base !== undefined || this.hasForks;
    let chunk = this.#chunks[slot >> CHUNK_BITS];
    if (!chunk || (isShared && chunk.epoch !== this.#epoch))
      chunk = this.#chunks[slot >> CHUNK_BITS] = new Chunk(this.#epoch, chunk);
    chunk.set(slot & (CHUNK_SIZE - 1), after);
    this.#size += (after ? 1 : 0) - (before ? 1 : 0);
    if (chunk.count === 0) this.#chunks[slot >> CHUNK_BITS] = undefined;
    if (slot >= this.nextSlot) this.nextSlot = slot + 1;
    if (this.#base) this.markChanged(slot);
    if (isShared) for (const fork of this.#forks) fork.markChanged(slot);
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

  protected markChanged(slot: number): void {
    // Forgetting what came and went keeps the set from outgrowing the tables.
    if (this.at(slot) || this.#base?.at(slot)) this.changed.add(slot);
    else this.changed.delete(slot);
  }

  protected afterLastFork?(): void;
}
