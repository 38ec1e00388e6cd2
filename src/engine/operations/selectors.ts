import { ArangoError, ErrorNum } from "../../values/errors.ts";
import { describeValue, isObject, type Value } from "../../values/value.ts";

/** The key that a selector names: a key, an id, or an object with `_key` or `_id`. */
export function keyOf(selector: Value, collection: string): string {
  const handle = isObject(selector) ? (selector._key ?? selector._id) : selector;
  if (typeof handle !== "string" || handle === "") {
    throw new ArangoError(
      ErrorNum.documentHandleBad,
      `${describeValue(selector)} names no document; pass a key, an id, or an object with _key or _id`,
    );
  }
  const slash = handle.indexOf("/");
  if (slash < 0) return handle;
  if (handle.slice(0, slash) !== collection) {
    throw new ArangoError(
      ErrorNum.crossCollectionRequest,
      `document ${describeValue(handle)} does not belong to collection "${collection}"`,
    );
  }
  return handle.slice(slash + 1);
}

/** Like `keyOf`, for a selector that is only a reference, where an `_id` elsewhere is a mistake. */
export function referencedKey(selector: Value, collection: string): string {
  return keyOf(isObject(selector) ? (selector._id ?? selector) : selector, collection);
}
