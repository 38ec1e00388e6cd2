import { EDGE_INDEX } from "../../indexes/definitions.ts";
import type { DatabaseAccess } from "../../store/access.ts";
import { edgeCollectionsOf, getGraph, listGraphs, vertexCollectionsOf } from "../../store/graphs.ts";
import type { GraphDefinition } from "../../store/graphs.ts";
import type { Transaction } from "../../store/transaction.ts";
import { ArangoError, ErrorNum } from "../../values/errors.ts";
import { isValidDocumentId } from "../../values/keys.ts";
import { describeValue, getAttribute, type StoredDocument, type Value } from "../../values/value.ts";
import type { OperationContext } from "./context.ts";
import { documentOperations, type DocumentOptions, type WriteReport } from "./documents.ts";
import { edgeDefinitionOf } from "./graphs.ts";

/** One collection in its role in one graph, as in the path `/_api/gharial/{graph}/{kind}/{collection}`. */
export interface GraphPart {
  readonly graph: string;
  readonly kind: "vertex" | "edge";
  readonly collection: string;
}

const SIDES = ["_from", "_to"] as const;

/** Throws 1924, 1930 or 1949 unless the graph has that part. */
function graphWith(database: DatabaseAccess, { graph: name, kind, collection }: GraphPart): GraphDefinition {
  const graph = getGraph(database, name);
  if (kind === "edge") {
    edgeDefinitionOf(graph, collection);
  } else if (!vertexCollectionsOf(graph).includes(collection)) {
    const message = `${describeValue(collection)} is no vertex collection of graph "${name}"; add it first`;
    throw new ArangoError(ErrorNum.collectionNotInGraph, message, { code: 404 });
  }
  return graph;
}

/** Checks the ends that `body` sets, if it is an edge. Malformed ones are left to the collection to refuse. */
function checkWrite(database: Transaction, part: GraphPart, body: Value): void {
  const graph = graphWith(database, part);
  if (part.kind === "vertex") return;
  const { from, to } = edgeDefinitionOf(graph, part.collection);
  for (const side of SIDES) {
    const id = getAttribute(body, side);
    if (!isValidDocumentId(id)) continue;
    const [collection, key] = id.split("/") as [string, string];
    const allowed = side === "_from" ? from : to;
    if (!allowed.includes(collection)) {
      const message = `in graph "${graph.name}", ${side} of "${part.collection}" must be in ${allowed.join(" or ")}, but is "${id}"`;
      throw vertexCollectionsOf(graph).includes(collection)
        ? new ArangoError(ErrorNum.invalidEdge, message)
        : new ArangoError(ErrorNum.referencedVertexCollectionNotInGraph, message, { code: 404 });
    }
    database.collection(collection).require(key);
  }
}

/** Removes, in every graph, the edges at a removed document, and then the edges at those. */
function removeEdgesAt(database: DatabaseAccess, id: string): void {
  const names = new Set(listGraphs(database).flatMap(edgeCollectionsOf));
  const collections = [...names]
    .flatMap((name) => database.findCollection(name) ?? [])
    .filter(({ isEdge }) => isEdge);
  const removed = [id];
  for (const vertex of removed) {
    for (const collection of collections) {
      for (const side of SIDES) {
        const edges: StoredDocument[] = [];
        collection.scanIndex(EDGE_INDEX, { kind: "edge", side, vertex }, (edge) => edges.push(edge) > 0);
        for (const { _key } of edges) removed.push(collection.remove(_key, {})._id);
      }
    }
  }
}

function checked(write: typeof documentOperations.updateDocument) {
  return (
    context: OperationContext,
    part: GraphPart,
    selector: Value,
    body: Value,
    options?: DocumentOptions,
  ): WriteReport => {
    checkWrite(context.database, part, body);
    return write(context, part.collection, selector, body, options);
  };
}

/** The document operations, with a `GraphPart` in place of the collection, that keep graphs consistent. */
export const graphDocumentOperations = {
  readGraphDocument(
    context: OperationContext,
    part: GraphPart,
    selector: Value,
    options?: { readonly ifMatch?: string; readonly graceful?: boolean },
  ): StoredDocument | null {
    graphWith(context.database, part);
    return documentOperations.readDocument(context, part.collection, selector, options);
  },

  insertGraphDocument(
    context: OperationContext,
    part: GraphPart,
    body: Value,
    options?: DocumentOptions,
  ): WriteReport {
    checkWrite(context.database, part, body);
    return documentOperations.insertDocument(context, part.collection, body, options);
  },

  updateGraphDocument: checked(documentOperations.updateDocument),
  replaceGraphDocument: checked(documentOperations.replaceDocument),

  removeGraphDocument(
    context: OperationContext,
    part: GraphPart,
    selector: Value,
    options?: DocumentOptions,
  ): { old?: StoredDocument } {
    graphWith(context.database, part);
    const { _id, old } = documentOperations.removeDocument(context, part.collection, selector, options);
    removeEdgesAt(context.database, _id);
    return old ? { old } : {};
  },
};
