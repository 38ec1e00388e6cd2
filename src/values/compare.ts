import { compareCodePoints, compareStrings } from "./collation.ts";
import { getAttribute, isArray, isObject, type Value, type ValueArray, type ValueObject } from "./value.ts";

function typeRank(value: Value): number {
  if (value === null) return 0;
  if (typeof value === "boolean") return 1;
  if (typeof value === "number") return 2;
  if (typeof value === "string") return 3;
  return isArray(value) ? 4 : 5;
}

/**
 * AQL's total order: null < bool < number < string < array < object.
 * A missing element or attribute counts as null, so `{}` equals `{ a: null }`.
 */
export function compareValues(a: Value, b: Value): number {
  if (a === b) return 0;
  if (typeof a === "number" && typeof b === "number") return a < b ? -1 : 1;
  if (typeof a === "string" && typeof b === "string") return compareStrings(a, b);
  if (isArray(a) && isArray(b)) return compareArrays(a, b);
  if (isObject(a) && isObject(b)) return compareObjects(a, b);
  return typeRank(a) - typeRank(b) || (a ? 1 : -1);
}

function compareArrays(a: ValueArray, b: ValueArray): number {
  const length = Math.max(a.length, b.length);
  for (let i = 0; i < length; i++) {
    const order = compareValues(a[i] ?? null, b[i] ?? null);
    if (order !== 0) return order;
  }
  return 0;
}

function compareObjects(a: ValueObject, b: ValueObject): number {
  const names = [...new Set([...Object.keys(a), ...Object.keys(b)])].sort(compareCodePoints);
  for (const name of names) {
    const order = compareValues(getAttribute(a, name), getAttribute(b, name));
    if (order !== 0) return order;
  }
  return 0;
}

/** The same as `compareValues(a, b) === 0`, without collating or sorting. */
export function valuesEqual(a: Value, b: Value): boolean {
  return a === b || (typeof a === "object" && typeof b === "object" && membersEqual(a, b));
}

function membersEqual(a: Value, b: Value): boolean {
  if (isArray(a) && isArray(b)) {
    const [longer, shorter] = a.length >= b.length ? [a, b] : [b, a];
    return longer.every((element, i) => valuesEqual(element, shorter[i] ?? null));
  }
  if (!isObject(a) || !isObject(b)) return false;
  return (
    Object.keys(a).every((name) => valuesEqual(a[name] ?? null, getAttribute(b, name))) &&
    Object.keys(b).every((name) => b[name] === null || Object.hasOwn(a, name))
  );
}
