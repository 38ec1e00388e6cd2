import { isArray, isObject, type Value, type ValueArray } from "./value.ts";

/** Decimal notation only: `Number()` alone would also take "0x10" and "Infinity". */
const DECIMAL = /^[ \t\n\r\f\v]*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?[ \t\n\r\f\v]*$/;

export function toBool(value: Value): boolean {
  return Boolean(value);
}

/** The number that a value stands for, or undefined if there is none. */
export function tryToNumber(value: Value): number | undefined {
  if (typeof value === "number") return value;
  if (value === null || typeof value === "boolean") return Number(value);
  if (typeof value === "string") {
    const number = DECIMAL.test(value) ? Number(value) : NaN;
    return Number.isFinite(number) ? number + 0 : undefined;
  }
  return isArray(value) && value.length <= 1 ? tryToNumber(value[0] ?? null) : undefined;
}

export function toNumber(value: Value): number {
  return typeof value === "number" ? value : (tryToNumber(value) ?? 0);
}

/** Casts to a number and drops the fraction, as functions do with positions and counts. */
export function toInteger(value: Value): number {
  return Math.trunc(toNumber(value)) + 0;
}

export function toText(value: Value): string {
  if (typeof value === "string") return value;
  return value === null ? "" : JSON.stringify(value);
}

export function toArray(value: Value): ValueArray {
  if (isArray(value)) return value;
  if (isObject(value)) return Object.values(value);
  return value === null ? [] : [value];
}

/** Makes the result of a calculation a value: NaN and infinity become null, and -0 becomes 0. */
export function finiteOrNull(number: number): number | null {
  return Number.isFinite(number) ? number + 0 : null;
}
