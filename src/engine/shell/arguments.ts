import { ArangoError, ErrorNum, isArangoError } from "../../values/errors.ts";
import { isValidDocumentId, isValidKey } from "../../values/keys.ts";
import { describeValue, isObject } from "../../values/value.ts";
import type { AnyData, DocumentMetadata } from "./types.ts";

/** Reads either one object of options, or the older positional arguments, which `names` lists in order. */
export function optionsOf(given: readonly unknown[], ...names: string[]): AnyData {
  const [first] = given;
  return isObject(first) ? first : Object.fromEntries(names.map((name, i) => [name, given[i] ?? undefined]));
}

/** Reads either one example, or paths and values in turn. */
export function exampleOf(given: readonly unknown[]): unknown {
  if (given.length <= 1) return given[0] ?? null;
  const paths = given.filter((_, i) => i % 2 === 0);
  if (given.length % 2 === 0 && paths.every((path) => typeof path === "string")) {
    return Object.fromEntries(paths.map((path, i) => [path, given[2 * i + 1]]));
  }
  throw new ArangoError(
    ErrorNum.badParameter,
    'pass one example object, or paths and values in turn, as in ("name", "Ada", "age", 36)',
  );
}

/** The id or else the key that a selector holds, and the revision that it asks for. */
export function referenceOf(selector: unknown): { handle: unknown; revision: unknown } {
  if (!isObject(selector)) return { handle: selector, revision: undefined };
  const { _id, _key, _rev } = selector as Partial<DocumentMetadata>;
  return { handle: _id ?? _key, revision: _rev };
}

function badHandle(handle: unknown, wanted: string): ArangoError {
  const shown = typeof handle === "string" ? describeValue(handle) : "the argument";
  return new ArangoError(ErrorNum.documentHandleBad, `${shown} names no document; pass ${wanted}`);
}

export function requireHandle(selector: unknown): string {
  const { handle } = referenceOf(selector);
  if (isValidKey(handle) || isValidDocumentId(handle)) return handle;
  throw badHandle(handle, "a key, an id, or an object with _key or _id");
}

export function requireId(selector: unknown): string {
  const { handle } = referenceOf(selector);
  if (isValidDocumentId(handle)) return handle;
  throw badHandle(handle, 'an id ("collection/key"), or an object with _id');
}

/** Gives `fallback` in place of one kind of error. */
export function unless<T, Fallback>(errorNum: number, fallback: Fallback, work: () => T): T | Fallback {
  try {
    return work();
  } catch (error) {
    if (isArangoError(error) && error.errorNum === errorNum) return fallback;
    throw error;
  }
}
