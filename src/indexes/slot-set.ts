import { partitionPoint } from "./binary-search.ts";
import type { Visitor } from "./index.ts";

/**
 * A sorted, never empty set of slots in its cheapest form: a bare slot, or an array. A long array is
 * cut into chunks at its first change other than an append, so that no change moves many slots.
 */
export type SlotSet = number | number[] | ChunkedSlots;

const CHUNK_LENGTH = 512;

class ChunkedSlots {
  /** None is empty. */
  readonly chunks: number[][] = [];

  constructor(slots: readonly number[]) {
    for (let start = 0; start < slots.length; start += CHUNK_LENGTH) {
      this.chunks.push(slots.slice(start, start + CHUNK_LENGTH));
    }
  }

  add(slot: number): this {
    const position = this.#chunkFor(slot);
    const chunk = this.chunks[position] as number[];
    insertInto(chunk, slot);
    if (chunk.length >= 2 * CHUNK_LENGTH) this.chunks.splice(position + 1, 0, chunk.splice(CHUNK_LENGTH));
    return this;
  }

  remove(slot: number): this | undefined {
    const position = this.#chunkFor(slot);
    const chunk = this.chunks[position] as number[];
    removeFrom(chunk, slot);
    if (chunk.length === 0) this.chunks.splice(position, 1);
    return this.chunks.length > 0 ? this : undefined;
  }

  #chunkFor(slot: number): number {
    const { chunks } = this;
    return partitionPoint(chunks.length - 1, (i) => (chunks[i + 1]?.[0] as number) <= slot);
  }
}

function positionOf(slots: readonly number[], slot: number): number {
  return partitionPoint(slots.length, (i) => (slots[i] as number) < slot);
}

function insertInto(slots: number[], slot: number): void {
  const position = positionOf(slots, slot);
  if (slots[position] !== slot) slots.splice(position, 0, slot);
}

function removeFrom(slots: number[], slot: number): void {
  const position = positionOf(slots, slot);
  if (slots[position] === slot) slots.splice(position, 1);
}

/** Returns the set with the slot in it, which is the same object wherever that is possible. */
export function addSlot(set: SlotSet | undefined, slot: number): SlotSet {
  if (set === undefined || set === slot) return slot;
  if (typeof set === "number") return set < slot ? [set, slot] : [slot, set];
  if (!Array.isArray(set)) return set.add(slot);
  const last = set[set.length - 1] as number;
  if (last === slot) return set;
  if (last < slot) set.push(slot);
  else if (set.length > 2 * CHUNK_LENGTH) return new ChunkedSlots(set).add(slot);
  else insertInto(set, slot);
  return set;
}

/** Returns the set without the slot, or undefined if nothing is left. */
export function removeSlot(set: SlotSet | undefined, slot: number): SlotSet | undefined {
  if (typeof set !== "object") return set === slot ? undefined : set;
  if (!Array.isArray(set)) return set.remove(slot);
  if (set.length > 2 * CHUNK_LENGTH) return new ChunkedSlots(set).remove(slot);
  removeFrom(set, slot);
  return set.length > 1 ? set : set[0];
}

export function visitSlots(set: SlotSet | undefined, visit: Visitor<number>): boolean {
  if (typeof set !== "object") return set === undefined || visit(set);
  if (!Array.isArray(set)) return set.chunks.every((chunk) => visitSlots(chunk, visit));
  for (let i = 0; i < set.length; i++) if (!visit(set[i] as number)) return false;
  return true;
}

/** The slots as sorted runs that follow one another, none of them empty. */
export function chunksOf(set: SlotSet | undefined): readonly (readonly number[])[] {
  if (typeof set !== "object") return set === undefined ? [] : [[set]];
  return Array.isArray(set) ? [set] : set.chunks;
}
