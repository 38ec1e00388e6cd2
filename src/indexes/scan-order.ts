import { compareValues } from "../values/compare.ts";
import type { StoredDocument, Value } from "../values/value.ts";
import { distanceTo } from "./geo/distance-to.ts";
import type { Bound, IndexDefinition, IndexQuery, RangeQuery } from "./index.ts";
import { KeyReader, type Key } from "./keys.ts";

type Comparator = (a: StoredDocument, b: StoredDocument) => number;

/** The order in which a scan yields documents, apart from slot order. For merging two scans. */
export function scanOrder(definition: IndexDefinition, query: IndexQuery): Comparator {
  if (query.kind === "range") return rangeOrder(definition, query);
  if (query.kind !== "near") return () => 0;
  const distance = distanceTo(definition, query.latitude, query.longitude);
  return (a, b) => (distance(a) ?? 0) - (distance(b) ?? 0);
}

function rangeOrder(definition: IndexDefinition, query: RangeQuery): Comparator {
  const reader = new KeyReader(definition);
  const compareKeys = (a: Key, b: Key): number =>
    query.descending ? compareValues(b, a) : compareValues(a, b);
  // A document with several keys is visited at the first of them that is in the range.
  const firstKey = (document: StoredDocument): Key => {
    const keys = reader.keysOf(document);
    return (reader.expands ? keys.filter((key) => isInRange(key, query)).sort(compareKeys) : keys)[0] as Key;
  };
  return (a, b) => compareKeys(firstKey(a), firstKey(b));
}

function isInRange(key: Key, { prefix, lower, upper }: RangeQuery): boolean {
  const next = key[prefix.length] ?? null;
  return (
    compareValues(key.slice(0, prefix.length), prefix) === 0 &&
    isInside(next, lower, 1) &&
    isInside(next, upper, -1)
  );
}

function isInside(value: Value, bound: Bound | undefined, inwards: 1 | -1): boolean {
  if (!bound) return true;
  const order = compareValues(value, bound.value) * inwards;
  return bound.inclusive ? order >= 0 : order > 0;
}
