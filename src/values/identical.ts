import { isArray, isObject, type Value } from "./value.ts";

/** Stricter than AQL's equality, to which `{}` and `{ a: null }` are the same. */
export function isIdentical(a: Value | undefined, b: Value | undefined): boolean {
  if (a === b) return true;
  if (isArray(a) && isArray(b))
    return a.length === b.length && a.every((element, i) => isIdentical(element, b[i]));
  if (!isObject(a) || !isObject(b)) return false;
  const names = Object.keys(a);
  return (
    names.length === Object.keys(b).length &&
    names.every((name) => Object.hasOwn(b, name) && isIdentical(a[name], b[name]))
  );
}
