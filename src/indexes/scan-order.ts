import { compareValues } from "../values/compare.ts";
import { getPath, type StoredDocument } from "../values/value.ts";
import { parseField } from "./fields.ts";
import { distanceTo } from "./geo/distance-to.ts";
import type { IndexDefinition, IndexQuery } from "./index.ts";

type Comparator = (a: StoredDocument, b: StoredDocument) => number;

/** The order in which a scan yields documents, apart from slot order. For merging two scans. */
export function scanOrder(definition: IndexDefinition, query: IndexQuery): Comparator {
  if (query.kind === "near") {
    const distance = distanceTo(definition, query.latitude, query.longitude);
    return (a, b) => (distance(a) ?? 0) - (distance(b) ?? 0);
  }
  if (query.kind !== "range") return () => 0;
  const paths = definition.fields.map((field) => parseField(field).path);
  const direction = query.descending ? -1 : 1;
  return (a, b) => {
    for (const path of paths) {
      const order = compareValues(getPath(a, path), getPath(b, path));
      if (order !== 0) return order * direction;
    }
    return 0;
  };
}
