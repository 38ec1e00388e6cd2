import { compareValues } from "../values/compare.ts";
import type { StoredDocument } from "../values/value.ts";
import { distanceTo } from "./geo/distance-to.ts";
import type { IndexDefinition, IndexQuery, RangeQuery } from "./index.ts";
import { firstKeyInRange, KeyReader, type Key } from "./keys.ts";
import { expiryTime } from "./ttl.ts";

type Comparator = (a: StoredDocument, b: StoredDocument) => number;

/** The order in which a scan yields documents, apart from slot order. For merging two scans. */
export function scanOrder(definition: IndexDefinition, query: IndexQuery): Comparator {
  if (query.kind === "range") return rangeOrder(definition, query);
  if (query.kind === "expiry")
    return (a, b) => (expiryTime(definition, a) ?? 0) - (expiryTime(definition, b) ?? 0);
  if (query.kind !== "near") return () => 0;
  const distance = distanceTo(definition, query.latitude, query.longitude);
  return (a, b) => (distance(a) ?? 0) - (distance(b) ?? 0);
}

function rangeOrder(definition: IndexDefinition, query: RangeQuery): Comparator {
  const reader = new KeyReader(definition);
  const compareKeys = (a: Key, b: Key): number =>
    query.descending ? compareValues(b, a) : compareValues(a, b);
  const firstKey = (document: StoredDocument): Key =>
    (reader.expands ? firstKeyInRange(reader.choicesOf(document), query) : reader.keysOf(document)[0]) as Key;
  return (a, b) => compareKeys(firstKey(a), firstKey(b));
}
