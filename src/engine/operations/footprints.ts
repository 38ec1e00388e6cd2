import type { QueryEngine } from "../../aql/query-engine.ts";
import { CATALOG, footprint, NOTHING, READS_ALL, WRITES_ALL, type Footprint } from "../../store/footprint.ts";
import { GRAPHS_COLLECTION } from "../../store/graphs.ts";
import { getAttribute, type Value } from "../../values/value.ts";
import type { OperationName } from "./index.ts";

type Rule = (args: readonly unknown[], queries: QueryEngine) => Footprint;

const nothing: Rule = () => NOTHING;
const reads: Rule = ([name]) => footprint([name], []);
const writes: Rule = ([name]) => footprint([], [name]);
const reshapes: Rule = ([name]) => footprint([GRAPHS_COLLECTION], [name, CATALOG]);
const readsGraphs: Rule = () => footprint([GRAPHS_COLLECTION], []);
/** An edge's ends are looked up in whatever collections it names. */
const writesInGraph: Rule = ([part]) => footprint("all", [getAttribute(part as Value, "collection")]);

/** An operation that is not listed may write anything, and so neither passes another nor is passed. */
const RULES: Partial<Record<OperationName, Rule>> = {
  describeVersion: nothing,
  describeDatabase: nothing,
  parseQuery: nothing,
  runQuery: ([text, bindVars], queries) => queries.reach(text as Value, bindVars as Value),
  explainQuery: () => READS_ALL,

  listCollections: () => footprint([CATALOG], []),
  collectionProperties: (args, queries) => (args[1] ? reshapes : reads)(args, queries),
  createCollection: reshapes,
  dropCollection: reshapes,
  ensureIndex: reshapes,
  dropIndex: reshapes,

  describeCollection: reads,
  countCollection: reads,
  collectionFigures: reads,
  collectionRevision: reads,
  collectionChecksum: reads,
  listIndexes: reads,
  readIndex: reads,
  readDocument: reads,
  readDocumentHeader: reads,
  readDocuments: reads,
  readEdges: reads,
  simpleQuery: reads,
  firstDocuments: reads,
  lastDocuments: reads,
  anyDocument: reads,
  firstExample: reads,
  lookupByKeys: reads,

  insertDocument: writes,
  updateDocument: writes,
  replaceDocument: writes,
  removeDocument: writes,
  insertDocuments: writes,
  updateDocuments: writes,
  replaceDocuments: writes,
  removeDocuments: writes,
  importDocuments: writes,
  truncateCollection: writes,
  removeByKeys: writes,
  removeByExample: writes,
  replaceByExample: writes,
  updateByExample: writes,
  takeChanges: writes,
  applySync: writes,

  listGraphs: readsGraphs,
  describeGraph: readsGraphs,
  listVertexCollections: readsGraphs,
  listEdgeCollections: readsGraphs,
  readGraphDocument: ([part]) =>
    footprint([GRAPHS_COLLECTION, getAttribute(part as Value, "collection")], []),
  insertGraphDocument: writesInGraph,
  updateGraphDocument: writesInGraph,
  replaceGraphDocument: writesInGraph,
};

export function footprintOf(name: OperationName, args: readonly unknown[], queries: QueryEngine): Footprint {
  return RULES[name]?.(args, queries) ?? WRITES_ALL;
}
