interface Entry<T> {
  readonly item: T;
  readonly weight: number;
  readonly arrival: number;
}

function precedes<T>(a: Entry<T>, b: Entry<T>): boolean {
  return a.weight < b.weight || (a.weight === b.weight && a.arrival < b.arrival);
}

/** A binary heap that hands out the lightest item first, and of equal ones the oldest. */
export class WeightQueue<T> {
  readonly #heap: Entry<T>[] = [];
  #arrivals = 0;

  get size(): number {
    return this.#heap.length;
  }

  /** The weight of the next item; infinite if there is none. */
  get lightest(): number {
    return this.#heap[0]?.weight ?? Infinity;
  }

  push(item: T, weight: number): void {
    const heap = this.#heap;
    const entry = { item, weight, arrival: this.#arrivals++ };
    let position = heap.length;
    while (position > 0) {
      const above = (position - 1) >> 1;
      const parent = heap[above] as Entry<T>;
      if (!precedes(entry, parent)) break;
      heap[position] = parent;
      position = above;
    }
    heap[position] = entry;
  }

  pop(): T | undefined {
    const heap = this.#heap;
    const first = heap[0];
    const last = heap.pop();
    if (last === undefined || last === first) return last?.item;
    let position = 0;
    for (let below = 1; below < heap.length; below = 2 * position + 1) {
      if (below + 1 < heap.length && precedes(heap[below + 1] as Entry<T>, heap[below] as Entry<T>)) below++;
      const child = heap[below] as Entry<T>;
      if (!precedes(child, last)) break;
      heap[position] = child;
      position = below;
    }
    heap[position] = last;
    return first?.item;
  }
}
