import type { IndexDefinition, IndexQuery } from "./index.ts";
import { structureOf, type DocumentOrder } from "./kinds.ts";

/** The order in which a scan yields documents, apart from slot order. For merging two scans. */
export function scanOrder(definition: IndexDefinition, query: IndexQuery): DocumentOrder {
  return structureOf(definition).order?.(definition, query) ?? (() => 0);
}
