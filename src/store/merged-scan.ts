import { partitionPoint } from "../indexes/binary-search.ts";
import type { Visitor } from "../indexes/index.ts";

type Scan = (visit: Visitor<number>) => boolean;

const MAX_BATCH = 256;

/**
 * Visits the slots of a long scan and a short one, in the order that both have. The work is in proportion to
 * what is visited, however early that stops, and there are few comparisons where the short scan is sparse.
 */
export function scanMerged(
  long: Scan,
  short: Scan,
  precedes: (ofLong: number, ofShort: number) => boolean,
  visitLong: Visitor<number>,
  visitShort: Visitor<number>,
): boolean {
  let found: number[] = [];
  let next = 0;
  let hasMore = true;
  // A scan cannot be resumed, so the short one is repeated, and goes further each time.
  const peek = (): number | undefined => {
    if (next === found.length && hasMore) {
      const limit = 4 * (next + 1);
      found = [];
      hasMore = !short((slot) => found.push(slot) < limit);
    }
    return found[next];
  };
  if (peek() === undefined) return long(visitLong);

  let batch: number[] = [];
  let batchSize = 1;
  const flush = (): boolean => {
    for (let i = 0; i < batch.length;) {
      const head = peek();
      const end = head === undefined ? batch.length : gallop(batch, i, (slot) => precedes(slot, head));
      while (i < end) if (!visitLong(batch[i++] as number)) return false;
      if (i < batch.length && !visitShort(found[next++] as number)) return false;
    }
    batch = [];
    batchSize = Math.min(2 * batchSize, MAX_BATCH);
    return true;
  };
  if (!long((slot) => batch.push(slot) < batchSize || flush()) || !flush()) return false;
  for (let slot; (slot = peek()) !== undefined; next++) if (!visitShort(slot)) return false;
  return true;
}

/** The first place from `start` on that is not before, found the sooner the nearer it is. */
function gallop(slots: readonly number[], start: number, isBefore: (slot: number) => boolean): number {
  let [low, step] = [start, 1];
  for (; low + step <= slots.length && isBefore(slots[low + step - 1] as number); step *= 2) low += step;
  return (
    low + partitionPoint(Math.min(step - 1, slots.length - low), (i) => isBefore(slots[low + i] as number))
  );
}
