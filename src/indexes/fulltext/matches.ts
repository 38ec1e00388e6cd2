import { chunksOf, type SlotSet } from "../slot-set.ts";

/**
 * A set of slots that is worked out only as far as it is read. Gives the first slot at or after
 * `target`, or `END`. Targets must never decrease.
 */
export type Matches = (target: number) => number;

/** Beyond every slot, and still a small integer, which engines do not allocate. */
export const END = 2 ** 30 - 1;

export function matchesOf(set: SlotSet | undefined): Matches {
  const chunks = chunksOf(set);
  let chunkNumber = 0;
  let offset = 0;
  return (target) => {
    for (; chunkNumber < chunks.length; chunkNumber++, offset = 0) {
      const slots = chunks[chunkNumber] as readonly number[];
      if ((slots[slots.length - 1] as number) < target) continue;
      offset = gallop(slots, offset, target);
      return slots[offset] as number;
    }
    return END;
  };
}

/** Finds the first slot at or after `target`, which must exist, in time logarithmic in its distance. */
function gallop(slots: readonly number[], start: number, target: number): number {
  let position = start;
  let step = 1;
  while ((slots[position] as number) < target) {
    const ahead = position + step;
    if (step === 1 || (ahead < slots.length && (slots[ahead] as number) < target)) {
      position = ahead;
      step *= 2;
    } else {
      step = Math.max(1, step >> 2);
    }
  }
  return position;
}

export function both(left: Matches, right: Matches): Matches {
  let current = -1;
  return (target) => {
    for (let candidate = target; current < candidate;) {
      current = left(candidate);
      candidate = current === END ? END : right(current);
      if (candidate === END) current = END;
    }
    return current;
  };
}

export function either(left: Matches, right: Matches): Matches {
  let current = -1;
  return (target) => (current < target ? (current = Math.min(left(target), right(target))) : current);
}

export function without(left: Matches, right: Matches): Matches {
  let current = -1;
  return (target) => {
    if (current >= target) return current;
    current = left(target);
    while (current !== END && right(current) === current) current = left(current + 1);
    return current;
  };
}

/** A balanced tree of unions, so that a step costs the logarithm of the number of sets. */
export function anyOf(sets: readonly (SlotSet | undefined)[], start = 0, end = sets.length): Matches {
  if (end - start <= 1) return matchesOf(sets[start]);
  const middle = (start + end) >>> 1;
  return either(anyOf(sets, start, middle), anyOf(sets, middle, end));
}
