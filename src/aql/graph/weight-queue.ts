import TinyQueue from "tinyqueue";

interface Entry<T> {
  readonly item: T;
  readonly weight: number;
  readonly arrival: number;
}

/** Hands out the lightest item first, and of equal ones the oldest. */
export class WeightQueue<T> {
  readonly #heap = new TinyQueue<Entry<T>>([], (a, b) => a.weight - b.weight || a.arrival - b.arrival);
  #arrivals = 0;

  get size(): number {
    return this.#heap.length;
  }

  /** The weight of the next item; infinite if there is none. */
  get lightest(): number {
    return this.#heap.peek()?.weight ?? Infinity;
  }

  push(item: T, weight: number): void {
    this.#heap.push({ item, weight, arrival: this.#arrivals++ });
  }

  pop(): T | undefined {
    return this.#heap.pop()?.item;
  }
}
