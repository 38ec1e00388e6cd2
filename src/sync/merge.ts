import { hasSameContent, type Version } from "../store/sync-records.ts";
import { isIdentical } from "../values/identical.ts";
import { isObject, setAttribute, type MutableObject, type Value, type ValueObject } from "../values/value.ts";

export interface Merge {
  readonly merged: Version;
  /** The attributes that both sides changed differently, as paths. A removal against an edit is one empty path. */
  readonly clashes: readonly string[];
}

/** A version as sync hands it around: under its key, without what differs from device to device. */
export function portable(key: string, version: Version): Version {
  if (!version) return null;
  const { _key, _id, _rev, ...content } = version;
  return { _key: key, ...content };
}

/** Takes each attribute from the side that changed it, and from the server if both did. Arrays count as one value. */
export function mergeVersions(base: Version, local: Version, remote: Version): Merge {
  if (hasSameContent(local, base) || hasSameContent(local, remote)) return { merged: remote, clashes: [] };
  if (!local || !remote) return { merged: remote, clashes: [""] };
  const clashes: string[] = [];
  return { merged: mergeObjects(base ?? {}, local, remote, "", clashes), clashes };
}

function ownAttribute(object: ValueObject, name: string): Value | undefined {
  return Object.hasOwn(object, name) ? object[name] : undefined;
}

function mergeObjects(
  base: ValueObject,
  local: ValueObject,
  remote: ValueObject,
  prefix: string,
  clashes: string[],
): ValueObject {
  const merged: MutableObject = {};
  for (const name of new Set([...Object.keys(remote), ...Object.keys(local)])) {
    const [original, ours, theirs] = [base, local, remote].map((side) => ownAttribute(side, name));
    let value = theirs;
    if (isIdentical(theirs, original)) {
      value = ours;
    } else if (isObject(ours) && isObject(theirs)) {
      value = mergeObjects(isObject(original) ? original : {}, ours, theirs, `${prefix}${name}.`, clashes);
    } else if (!isIdentical(ours, original) && !isIdentical(ours, theirs)) {
      clashes.push(prefix + name);
    }
    if (value !== undefined) setAttribute(merged, name, value);
  }
  return merged;
}
