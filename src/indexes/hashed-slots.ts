const MIN_BUCKETS = 8;
/** Differs in each worker, so that nobody can prepare keys that collide. No order depends on it. */
const SEED = (Math.random() * 2 ** 32) | 0;

/** Never 0, which marks an empty bucket. */
export function hashText(text: string): number {
  let hash = SEED;
  for (let i = 0; i < text.length; i++) {
    hash = Math.imul(hash ^ text.charCodeAt(i), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash | (1 << 30);
}

/**
 * Slots by the hash of a text, in one flat array with linear probing. A `Map` follows four or five pointers
 * to find a string, and each is a cache miss. This takes one, and leaves the garbage collector nothing to do.
 */
export class HashedSlots {
  /** A hash and a slot for each bucket. At most half of the buckets are used. */
  #cells: Int32Array;
  #size = 0;

  constructor(expectedSize: number) {
    this.#cells = new Int32Array(2 * 2 ** Math.ceil(Math.log2(Math.max(MIN_BUCKETS, 2 * expectedSize))));
  }

  /** The slot that `textAt` gives this text for. */
  find(text: string, textAt: (slot: number) => unknown): number | undefined {
    const cells = this.#cells;
    const mask = cells.length - 2;
    const hash = hashText(text);
    for (let at = (hash << 1) & mask; cells[at] !== 0; at = (at + 2) & mask) {
      if (cells[at] === hash && textAt(cells[at + 1] as number) === text) return cells[at + 1];
    }
    return undefined;
  }

  add(text: string, slot: number): void {
    if (4 * ++this.#size > this.#cells.length) this.#resize(2 * this.#cells.length);
    this.#insert(hashText(text), slot);
  }

  remove(text: string, slot: number): void {
    const cells = this.#cells;
    const mask = cells.length - 2;
    const hash = hashText(text);
    let gap = (hash << 1) & mask;
    for (; cells[gap] !== hash || cells[gap + 1] !== slot; gap = (gap + 2) & mask)
      if (cells[gap] === 0) return;
    // Entries that were pushed past the gap move up, so that every probe still reaches them.
    for (let at = (gap + 2) & mask; cells[at] !== 0; at = (at + 2) & mask) {
      if (((at - ((cells[at] as number) << 1)) & mask) < ((at - gap) & mask)) continue;
      cells.copyWithin(gap, at, at + 2);
      gap = at;
    }
    cells[gap] = 0;
    if (32 * --this.#size < cells.length && cells.length > 2 * MIN_BUCKETS) this.#resize(cells.length / 2);
  }

  #insert(hash: number, slot: number): void {
    const cells = this.#cells;
    const mask = cells.length - 2;
    let at = (hash << 1) & mask;
    while (cells[at] !== 0) at = (at + 2) & mask;
    cells[at] = hash;
    cells[at + 1] = slot;
  }

  #resize(length: number): void {
    const old = this.#cells;
    this.#cells = new Int32Array(length);
    for (let at = 0; at < old.length; at += 2) {
      if (old[at] !== 0) this.#insert(old[at] as number, old[at + 1] as number);
    }
  }
}
