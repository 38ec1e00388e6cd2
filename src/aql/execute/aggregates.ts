import { finiteOrNull } from "../../values/casts.ts";
import { compareValues } from "../../values/compare.ts";
import { ValueSet } from "../../values/value-map.ts";
import type { Value } from "../../values/value.ts";
import type { AggregateName } from "../plan/plan.ts";
import { Bytes } from "./memory.ts";

/** One aggregate of one group. It can be asked for its result and then take more values. */
export interface Accumulator {
  add(value: Value): void;
  result(): Value;
}

/** Accounts for a value that an accumulator keeps, plus `overhead` bytes. */
export type Keep = (value: Value, overhead: number) => void;

const MAX_BITS = 2 ** 32 - 1;

class Count implements Accumulator {
  #count = 0;

  add(): void {
    this.#count++;
  }

  result(): Value {
    return this.#count;
  }
}

class Extreme implements Accumulator {
  readonly #sign: number;
  #best: Value = null;

  constructor(sign: 1 | -1) {
    this.#sign = sign;
  }

  add(value: Value): void {
    if (value === null) return;
    if (this.#best === null || compareValues(value, this.#best) * this.#sign > 0) this.#best = value;
  }

  result(): Value {
    return this.#best;
  }
}

/** Skips nulls. Anything else that is no number makes the sum NaN, and so the result null. */
class Sum implements Accumulator {
  readonly #isAverage: boolean;
  #sum = 0;
  #count = 0;
  #hasRows = false;

  constructor(isAverage: boolean) {
    this.#isAverage = isAverage;
  }

  add(value: Value): void {
    this.#hasRows = true;
    if (value === null) return;
    this.#sum += typeof value === "number" ? value : NaN;
    this.#count++;
  }

  result(): Value {
    return this.#hasRows ? finiteOrNull(this.#isAverage ? this.#sum / this.#count : this.#sum) : null;
  }
}

/** Welford's method. A sample loses one degree of freedom; a deviation is the variance to the power 0.5. */
function spread(lostDegrees: 0 | 1, power: 1 | 0.5): Accumulator {
  let [count, mean, squares] = [0, 0, 0];
  return {
    add(value): void {
      if (value === null) return;
      const number = typeof value === "number" ? value : NaN;
      const distance = number - mean;
      mean += distance / ++count;
      squares += distance * (number - mean);
    },
    result: () => (count > lostDegrees ? finiteOrNull((squares / (count - lostDegrees)) ** power) : null),
  };
}

function bitwise(combine: (a: number, b: number) => number): Accumulator {
  let bits: number | null = null;
  let isValid = true;
  return {
    add(value): void {
      if (typeof value !== "number" || value < 0 || value > MAX_BITS) isValid &&= value === null;
      else bits = (bits === null ? value : combine(bits, value)) >>> 0;
    },
    result: () => (isValid ? bits : null),
  };
}

function distinct(keep: Keep, finish: (values: ValueSet) => Value): Accumulator {
  const values = new ValueSet();
  return {
    add(value): void {
      if (values.add(value)) keep(value, Bytes.mapEntry);
    },
    result: () => finish(values),
  };
}

function push(keep: Keep): Accumulator {
  const values: Value[] = [];
  return {
    add(value): void {
      keep(value, Bytes.value);
      values.push(value);
    },
    result: () => values.slice(),
  };
}

export const ACCUMULATORS: Readonly<Record<AggregateName, (keep: Keep) => Accumulator>> = {
  LENGTH: () => new Count(),
  MIN: () => new Extreme(-1),
  MAX: () => new Extreme(1),
  SUM: () => new Sum(false),
  AVERAGE: () => new Sum(true),
  VARIANCE_POPULATION: () => spread(0, 1),
  VARIANCE_SAMPLE: () => spread(1, 1),
  STDDEV_POPULATION: () => spread(0, 0.5),
  STDDEV_SAMPLE: () => spread(1, 0.5),
  UNIQUE: (keep) => distinct(keep, (values) => [...values]),
  SORTED_UNIQUE: (keep) => distinct(keep, (values) => [...values].sort(compareValues)),
  COUNT_DISTINCT: (keep) => distinct(keep, (values) => values.size),
  BIT_AND: () => bitwise((a, b) => a & b),
  BIT_OR: () => bitwise((a, b) => a | b),
  BIT_XOR: () => bitwise((a, b) => a ^ b),
  PUSH: push,
};
