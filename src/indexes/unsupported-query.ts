import { ArangoError, ErrorNum } from "../values/errors.ts";
import type { IndexQuery, IndexType } from "./index.ts";

/** Asking an index for what it cannot answer is a fault of the caller, and must not look like no match. */
export function unsupportedQuery(type: IndexType, query: IndexQuery): ArangoError {
  return new ArangoError(ErrorNum.internal, `a ${type} index cannot answer a query of kind "${query.kind}"`);
}
