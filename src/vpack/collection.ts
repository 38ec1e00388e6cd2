// These work on slices, so that values which JavaScript would change on the way, such as tags, stay as they are.
import { badParameter } from "../values/errors.ts";
import type { MergeOptions } from "../values/merge.ts";
import { encodeToSlice } from "./encode.ts";
import { checkDepth } from "./format.ts";
import type { Path, Slice } from "./slice.ts";
import { Tagged } from "./types.ts";

/** A new object with only the attributes in `names`. */
export function keep(object: Slice, names: Iterable<string>): Slice {
  return select(object, names, true);
}

/** A new object without the attributes in `names`. */
export function remove(object: Slice, names: Iterable<string>): Slice {
  return select(object, names, false);
}

function select(object: Slice, names: Iterable<string>, keepsListed: boolean): Slice {
  if (typeof names === "string") throw badParameter(`pass the names as a list: ["${names}"]`);
  const listed = new Set(names);
  return encodeToSlice(new Map(object.entries().filter(([name]) => listed.has(name) === keepsListed)));
}

/**
 * A new object with the attributes of both, by the rules of a document update. Both options default to true.
 *
 * @example
 * merge(fromJson('{"a":{"x":1}}'), fromJson('{"a":{"y":2}}')).toJson(); // {"a":{"x":1,"y":2}}
 */
export function merge(base: Slice, patch: Slice, options: Partial<MergeOptions> = {}): Slice {
  const { keepNull = true, mergeObjects = true } = options;
  return encodeToSlice(mergeEntries(base, patch, { keepNull, mergeObjects }, 0));
}

function mergeEntries(
  base: Slice | undefined,
  patch: Slice,
  options: MergeOptions,
  depth: number,
): Map<string, unknown> {
  checkDepth(depth);
  const before = new Map(base?.entries());
  const merged = new Map<string, unknown>(before);
  for (const [name, value] of patch.entries()) {
    if (value.type === "null" && !options.keepNull) {
      merged.delete(name);
    } else if (value.type === "object") {
      const current = before.get(name);
      const target = options.mergeObjects && current?.type === "object" ? current : undefined;
      const entries: unknown = mergeEntries(target, value, options, depth + 1);
      merged.set(
        name,
        value.tags.reduceRight((inner, tag) => new Tagged(tag, inner), entries),
      );
    } else {
      merged.set(name, value);
    }
  }
  return merged;
}

/**
 * Calls `visitor` for `slice` and everything in it, parents first, until it returns false.
 *
 * @example
 * visit(slice, (member, path) => console.log(path.join("."), member.type));
 */
export function visit(slice: Slice, visitor: (slice: Slice, path: Path) => unknown): void {
  visitFrom(slice, [], visitor);
}

function visitFrom(slice: Slice, path: Path, visitor: (slice: Slice, path: Path) => unknown): boolean {
  if (visitor(slice, path) === false) return false;
  if (slice.type !== "array" && slice.type !== "object") return true;
  checkDepth(path.length);
  const members = slice.type === "array" ? [...slice.values().entries()] : slice.entries();
  return members.every(([step, member]) => visitFrom(member, [...path, step], visitor));
}
