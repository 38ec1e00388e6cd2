import type { IndexDefinition, IndexQuery } from "./index.ts";
import { kindOf, type DocumentOrder } from "./kinds.ts";

/** The order in which a scan yields documents, apart from slot order. For merging two scans. */
export function scanOrder(definition: IndexDefinition, query: IndexQuery): DocumentOrder {
  return kindOf(definition).order?.(definition, query) ?? (() => 0);
}
