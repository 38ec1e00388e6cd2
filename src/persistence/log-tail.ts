import type { StoredDocument } from "../values/value.ts";
import type { LogEntry } from "./log.ts";
import type { StoredCollection } from "./manifest.ts";

/** What the log has changed in one collection since the last checkpoint. */
export interface CollectionTail {
  /** The latest content of each slot that was written. */
  readonly writes: Map<number, StoredDocument | undefined>;
  count?: number;
  lastKey?: number;
  damage?: string;
}

/** The log since the last checkpoint, summed up: what to add to loaded pages, and which pages are dirty. */
export class LogTail {
  /** The sequence number of the last entry, or of the checkpoint if there is none. */
  sequence: number;
  entries = 0;
  bytes = 0;
  readonly collections = new Map<string, CollectionTail>();

  constructor(checkpointSequence: number) {
    this.sequence = checkpointSequence;
  }

  add({ sequence, bytes, sections, damaged }: LogEntry): void {
    this.sequence = sequence;
    this.entries++;
    this.bytes += bytes;
    for (const { collectionId, count, lastKey, slots, documents } of sections) {
      const tail = Object.assign(this.#of(collectionId), { count, lastKey });
      slots.forEach((slot, i) => tail.writes.set(slot, documents[i]));
    }
    for (const collectionId of damaged) {
      const tail = this.#of(collectionId);
      tail.damage = joinDamage(tail.damage, `the writes of log entry ${sequence} are missing or damaged`);
    }
  }

  #of(collectionId: string): CollectionTail {
    let tail = this.collections.get(collectionId);
    if (!tail) this.collections.set(collectionId, (tail = { writes: new Map() }));
    return tail;
  }
}

export function storedCount({ pages }: StoredCollection, tail: CollectionTail | undefined): number {
  return tail?.count ?? pages.reduce((sum, [, , , documents]) => sum + documents, 0);
}

/** Lists each finding once. Undefined if there is none. */
export function joinDamage(...findings: readonly (string | null | undefined)[]): string | undefined {
  return [...new Set(findings.flatMap((finding) => finding?.split("; ") ?? []))].join("; ") || undefined;
}
