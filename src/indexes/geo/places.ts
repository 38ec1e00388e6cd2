import type { Cap } from "../../geometry/distance.ts";
import { CURVE_ORDER, curvePosition } from "./hilbert.ts";

const [LATITUDE, LONGITUDE, REACH, POSITION, WIDTH] = [0, 1, 2, 3, 4];
const DIGIT_BITS = CURVE_ORDER / 2;
const RADIX = 2 ** DIGIT_BITS;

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

  /** Puts ascending slots into curve order. A radix sort is several times faster than `compare` here. */
  inCurveOrder(slots: readonly number[]): Uint32Array {
    let sorted: Uint32Array = Uint32Array.from(slots);
    for (let bit = 0; bit < 2 * CURVE_ORDER; bit += DIGIT_BITS) sorted = this.#sortByDigit(sorted, 2 ** -bit);
    return sorted;
  }

  #position(slot: number): number {
    return this.#numbers[slot * WIDTH + POSITION] as number;
  }

  #sortByDigit(slots: Uint32Array, shift: number): Uint32Array {
    const digits = new Uint16Array(slots.length);
    const ends = new Uint32Array(RADIX);
    for (let i = 0; i < slots.length; i++) {
      const digit = (this.#position(slots[i] as number) * shift) & (RADIX - 1);
      digits[i] = digit;
      (ends[digit] as number)++;
    }
    for (let digit = 1; digit < RADIX; digit++) (ends[digit] as number) += ends[digit - 1] as number;
    const sorted = new Uint32Array(slots.length);
    for (let i = slots.length - 1; i >= 0; i--)
      sorted[--(ends[digits[i] as number] as number)] = slots[i] as number;
    return sorted;
  }
}
