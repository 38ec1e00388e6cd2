import { getAttribute, isObject, setAttribute, type MutableObject, type ValueObject } from "./value.ts";

export interface MergeOptions {
  /** False removes an attribute that the patch sets to null. */
  readonly keepNull: boolean;
  /** False replaces a nested object instead of merging into it. */
  readonly mergeObjects: boolean;
}

/** Applies a partial update. Arrays are replaced whole, and nulls inside them always stay. */
export function mergePatch(base: ValueObject, patch: ValueObject, options: MergeOptions): MutableObject {
  const merged: MutableObject = { ...base };
  for (const name of Object.keys(patch)) {
    const value = patch[name] ?? null;
    if (value === null && !options.keepNull) {
      delete merged[name];
    } else if (isObject(value) && (options.mergeObjects || !options.keepNull)) {
      const current = getAttribute(base, name);
      setAttribute(
        merged,
        name,
        mergePatch(options.mergeObjects && isObject(current) ? current : {}, value, options),
      );
    } else {
      setAttribute(merged, name, value);
    }
  }
  return merged;
}
