import type { Cap } from "../../geometry/distance.ts";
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

  /** Puts ascending slots into curve order, several times faster than a sort by `compare`. */
  inCurveOrder(slots: readonly number[]): number[] {
    const rows = sortRows([slots.map((slot) => this.#position(slot))], slots.length);
    return slots.map((_, i) => slots[rows[i] as number] as number);
  }

  #position(slot: number): number {
    return this.#numbers[slot * WIDTH + POSITION] as number;
  }
}
