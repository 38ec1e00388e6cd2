import type { WriteReport } from "../../engine/operations/documents.ts";
import type { GraphPart } from "../../engine/operations/graph-documents.ts";
import type { GraphDescription } from "../../engine/operations/graphs.ts";
import type { Route, Routes } from "../call.ts";
import { etagOf, success, type HttpReply } from "../reply.ts";
import { preconditions, writeOptions } from "./documents.ts";

function graphReply({ status, result }: { status: number; result: GraphDescription }): HttpReply {
  return { ...success({ graph: result }, status), headers: etagOf(result) };
}

/** Vertices and edges have the same routes, and differ in one word. */
function documentRoutes(kind: GraphPart["kind"]): Routes {
  const path = `/_api/gharial/:graph/${kind}/:collection`;
  const written = ({ status, result }: { status: number; result: WriteReport }): HttpReply => {
    const { old, new: stored, ...header } = result;
    const fields = { [kind]: header, ...(old && { old }), ...(stored && { new: stored }) };
    return { ...success(fields, status), headers: etagOf(header) };
  };
  const change =
    (operation: "updateGraphDocument" | "replaceGraphDocument", syncedStatus: 200 | 201): Route =>
    async (call, graph, collection, key) => {
      const part = { graph, kind, collection };
      return written(
        await call.write(syncedStatus, operation, part, key, call.body.value(), writeOptions(call)),
      );
    };
  return {
    [`POST ${path}`]: async (call, graph, collection) => {
      const options = call.options(["waitForSync", "returnNew"]);
      const part = { graph, kind, collection };
      return written(await call.write(201, "insertGraphDocument", part, call.body.value(), options));
    },
    [`GET ${path}/:key`]: async (call, graph, collection, key) => {
      const document = await call.run(
        "readGraphDocument",
        { graph, kind, collection },
        key,
        preconditions(call),
      );
      return { ...success({ [kind]: document }), headers: document ? etagOf(document) : {} };
    },
    [`PATCH ${path}/:key`]: change("updateGraphDocument", 200),
    [`PUT ${path}/:key`]: change("replaceGraphDocument", kind === "edge" ? 201 : 200),
    [`DELETE ${path}/:key`]: async (call, graph, collection, key) => {
      const part = { graph, kind, collection };
      const { status, result } = await call.write(200, "removeGraphDocument", part, key, writeOptions(call));
      return success({ removed: true, ...result }, status);
    },
  };
}

export const graphRoutes: Routes = {
  "GET /_api/gharial": async (call) => success({ graphs: await call.run("listGraphs") }),
  "POST /_api/gharial": async (call) => {
    const { name, edgeDefinitions, orphanCollections } = call.body.object();
    const options = { orphanCollections, waitForSync: call.flag("waitForSync") };
    return graphReply(await call.write(201, "createGraph", name as string, edgeDefinitions, options));
  },
  "GET /_api/gharial/:graph": async (call, graph) =>
    graphReply({ status: 200, result: await call.run("describeGraph", graph) }),
  "DELETE /_api/gharial/:graph": async (call, graph) =>
    success({ removed: await call.run("dropGraph", graph, call.flag("dropCollections")) }, 202),

  "GET /_api/gharial/:graph/vertex": async (call, graph) =>
    success({ collections: await call.run("listVertexCollections", graph) }),
  "POST /_api/gharial/:graph/vertex": async (call, graph) =>
    graphReply(await call.write(201, "addVertexCollection", graph, call.body.object().collection as string)),
  "DELETE /_api/gharial/:graph/vertex/:collection": async (call, graph, collection) =>
    graphReply(
      await call.write(200, "removeVertexCollection", graph, collection, call.flag("dropCollection")),
    ),

  "GET /_api/gharial/:graph/edge": async (call, graph) =>
    success({ collections: await call.run("listEdgeCollections", graph) }),
  "POST /_api/gharial/:graph/edge": async (call, graph) =>
    graphReply(await call.write(201, "addEdgeDefinition", graph, call.body.object())),
  "PUT /_api/gharial/:graph/edge/:collection": async (call, graph, collection) =>
    graphReply(await call.write(201, "replaceEdgeDefinition", graph, collection, call.body.object())),
  "DELETE /_api/gharial/:graph/edge/:collection": async (call, graph, collection) => {
    // The manual has the plural, and arangojs sends the singular.
    const isDropWanted = call.flag("dropCollections") || call.flag("dropCollection");
    return graphReply(await call.write(201, "removeEdgeDefinition", graph, collection, isDropWanted));
  },

  ...documentRoutes("vertex"),
  ...documentRoutes("edge"),
};
