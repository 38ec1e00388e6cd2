import { compileGraph } from "../../aql/execute/graph.ts";
import { bindGraph } from "../../aql/plan/bind-graph.ts";
import { optimizeTraversals } from "../../aql/plan/rules/traversals.ts";
import { graphDocumentOperations } from "../operations/graph-documents.ts";
import { graphOperations } from "../operations/graphs.ts";
import type { EngineFeature } from "./feature.ts";

/** Traversals, path searches and named graphs. Edge collections and their index do without. */
export const graphs: EngineFeature = {
  name: "graphs",
  aql: { bindGraph, optimizeTraversals, graphs: compileGraph },
  operations: { ...graphOperations, ...graphDocumentOperations },
};
