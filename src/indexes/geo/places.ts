import type { Cap } from "../../geometry/distance.ts";
import type { Task } from "../../values/task.ts";
import { BATCH_SIZE, inBatches } from "../batches.ts";
import { sortRows } from "../bulk-sort.ts";
import { curvePosition } from "./hilbert.ts";

const LATITUDE = 0;
const LONGITUDE = 1;
const REACH = 2;
const POSITION = 3;
const WIDTH = 4;

/** Where the document in each slot is, in one flat array: an object per document would triple the memory. */
export class Places {
  #numbers: Float64Array;

  constructor(expectedSlots: number) {
    this.#numbers = new Float64Array(expectedSlots * WIDTH);
  }

  set(slot: number, { latitude, longitude, radius }: Cap): void {
    const start = slot * WIDTH;
    if (start >= this.#numbers.length) {
      const grown = new Float64Array(Math.ceil((slot + 1) * 1.5) * WIDTH);
      grown.set(this.#numbers);
      this.#numbers = grown;
    }
    this.#numbers[start + LATITUDE] = latitude;
    this.#numbers[start + LONGITUDE] = longitude;
    this.#numbers[start + REACH] = radius;
    this.#numbers[start + POSITION] = curvePosition(latitude, longitude);
  }

  latitude(slot: number): number {
    return this.#numbers[slot * WIDTH + LATITUDE] as number;
  }

  longitude(slot: number): number {
    return this.#numbers[slot * WIDTH + LONGITUDE] as number;
  }

  /** How many metres the document's shape extends from its centroid. */
  reach(slot: number): number {
    return this.#numbers[slot * WIDTH + REACH] as number;
  }

  /** Curve order: by position on the curve, then by slot. */
  compare(a: number, b: number): number {
    return this.#position(a) - this.#position(b) || a - b;
  }

  /** Orders ascending slots along the curve, several times faster than `compare`. Gives their row numbers. */
  *curveOrder(slots: readonly number[]): Task<Uint32Array> {
    const positions: number[] = [];
    yield* inBatches(slots.length, BATCH_SIZE, (start, end) => {
      for (let i = start; i < end; i++) positions.push(this.#position(slots[i] as number));
    });
    return yield* sortRows([positions], slots.length);
  }

  #position(slot: number): number {
    return this.#numbers[slot * WIDTH + POSITION] as number;
  }
}
