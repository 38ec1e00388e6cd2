import { partFor } from "../indexes/build-index.ts";
import type { IndexDefinition, IndexQuery, Visitor } from "../indexes/index.ts";
import type { DocumentOrder } from "../indexes/kinds.ts";
import { scanOrder } from "../indexes/scan-order.ts";
import type { Task } from "../values/task.ts";
import type { StoredDocument } from "../values/value.ts";
import { DocumentTable } from "./document-table.ts";
import { scanMerged } from "./merged-scan.ts";

/** Building an index costs about as much for each document as merging this many slots in a scan. */
const BUILD_COST = 8;

/** How many slots of the base the scans of one index have merged, and how many they have passed over in vain. */
interface Effort {
  merged: number;
  wasted: number;
}

/**
 * A table as it was, plus the writes made to the fork. Scans read its chunks like any table's. Lookups by key
 * or index ask the base about the slots in which the two agree, and a small table about the others.
 */
export class TableFork extends DocumentTable {
  readonly base: DocumentTable;
  /** This fork's documents in the changed slots. Made at the first lookup that needs it. */
  #differing: DocumentTable | undefined;
  #writes = 0;
  #efforts: Map<IndexDefinition, Effort> | undefined;

  constructor(base: DocumentTable) {
    super(base);
    this.base = base;
    this.lastKey = base.lastKey;
    this.damage = base.damage;
  }

  override slotOf(key: string): number | undefined {
    const slot = this.base.slotOf(key);
    if (this.changed.size === 0 || (slot !== undefined && !this.changed.has(slot))) return slot;
    return this.#differingTable().slotOf(key);
  }

  override scanSlots(index: IndexDefinition, query: IndexQuery, visit: Visitor<number>): boolean {
    if (this.#efforts && this.#prefersOwn(partFor(index, query), "wasted"))
      return super.scanSlots(index, query, visit);
    const writes = this.#writes;
    let visited = 0;
    let wantsMore = true;
    const isComplete = this.#merge(index, query, (slot) => {
      visited++;
      return (wantsMore = visit(slot)) && this.#writes === writes;
    });
    if (isComplete || !wantsMore) return isComplete;
    // The visitor wrote to the base, whose index cannot go on from there.
    const rest: number[] = [];
    this.#merge(index, query, (slot) => visited-- > 0 || rest.push(slot) > 0);
    return rest.every((slot) => visit(slot));
  }

  override *prepareIndex(index: IndexDefinition): Task<void> {
    if (this.#prefersOwn(index, "merged")) return yield* super.prepareIndex(index);
    yield* this.base.prepareIndex(index);
    if (this.changed.size > 0) yield* this.#differingTable().prepareIndex(index);
  }

  override prepareKeys(): Task<void> {
    return this.base.prepareKeys();
  }

  override distinctKeys(index: IndexDefinition): number | undefined {
    return this.base.distinctKeys(index);
  }

  protected override markChanged(slot: number): void {
    super.markChanged(slot);
    this.#writes++;
    this.#differing?.put(slot, this.at(slot));
  }

  /**
   * Once merging has cost as much as a whole index, the fork builds one. In the middle of a query, where it
   * cannot pause, it does so only if the scans would otherwise take quadratic time.
   */
  #prefersOwn(part: IndexDefinition, measure: keyof Effort): boolean {
    const effort = this.#efforts?.get(part)?.[measure] ?? 0;
    return effort > BUILD_COST * this.size || this.indexes.find(part) !== undefined;
  }

  #effortFor(part: IndexDefinition): Effort {
    let effort = (this.#efforts ??= new Map<IndexDefinition, Effort>()).get(part);
    if (!effort) this.#efforts.set(part, (effort = { merged: 0, wasted: 0 }));
    return effort;
  }

  #differingTable(): DocumentTable {
    if (this.#differing) return this.#differing;
    const table = new DocumentTable();
    for (const slot of this.changed) table.put(slot, this.at(slot));
    return (this.#differing = table);
  }

  /** Merges both answers in the order of the index, and ties by slot, as one index would give them. */
  #merge(index: IndexDefinition, query: IndexQuery, visit: Visitor<number>): boolean {
    const { base, changed } = this;
    if (changed.size === 0) return base.scanSlots(index, query, visit);
    const differing = this.#differingTable();
    let compare: DocumentOrder | undefined;
    const effort = this.#effortFor(partFor(index, query));
    let waste = 0;
    const visitUnchanged = (slot: number): boolean => {
      effort.merged++;
      if (!changed.has(slot)) return visit(slot);
      waste++;
      return true;
    };
    const visitChanged = (slot: number): boolean => {
      // Passing over one slot for each that takes its place is no waste.
      waste--;
      return visit(slot);
    };
    const isComplete = scanMerged(
      (next) => base.scanSlots(index, query, next),
      (next) => differing.scanSlots(index, query, next),
      (a, b) => {
        compare ??= scanOrder(index, query);
        return (compare(base.at(a) as StoredDocument, this.at(b) as StoredDocument) || a - b) < 0;
      },
      visitUnchanged,
      visitChanged,
    );
    effort.wasted += Math.max(0, waste);
    return isComplete;
  }
}
