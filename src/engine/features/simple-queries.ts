import { skiplistLookup } from "../../aql/functions/lookups/skiplist.ts";
import { simpleQueryOperations } from "../operations/simple-queries.ts";
import type { EngineFeature } from "./feature.ts";

/** The methods of a collection that stand for a query, such as `byExample`, and `SKIPLIST()`. */
export const simpleQueries: EngineFeature = {
  name: "simpleQueries",
  functions: [skiplistLookup],
  operations: simpleQueryOperations,
};
