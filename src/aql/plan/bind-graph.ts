import { ErrorNum } from "../../values/errors.ts";
import { checkTraversalOptions } from "../graph/traversal.ts";
import type { GraphStatement, Syntax } from "../syntax/ast.ts";
import { queryError, syntaxError } from "../syntax/query-error.ts";
import { bindExpression } from "./bind-expression.ts";
import { accessAfterWrite, type Binder } from "./binder.ts";
import { factsOf } from "./facts.ts";
import { bindOptions, boolean, count, names, number, object, oneOf, text } from "./options.ts";
import type { GraphStep, Step } from "./plan.ts";

const SEARCH_OPTIONS = { weightAttribute: text, defaultWeight: number, useCache: boolean };

const TRAVERSAL_OPTIONS = {
  ...SEARCH_OPTIONS,
  order: oneOf("dfs", "bfs", "weighted"),
  bfs: boolean,
  uniqueVertices: oneOf("none", "path", "global"),
  uniqueEdges: oneOf("none", "path", "global"),
  edgeCollections: names,
  vertexCollections: names,
  indexHint: object,
  parallelism: count,
  maxProjections: count,
};

export function bindGraph(binder: Binder, statement: GraphStatement): Step[] {
  const { direction, position } = statement;
  const depths = bindDepths(binder, statement.depth);
  const start = bindExpression(binder, statement.start);
  const search = statement.search && {
    ...statement.search,
    target: bindExpression(binder, statement.search.target),
  };
  if (binder.hasWritten) throw accessAfterWrite("a graph", position);
  const edges = statement.graph
    ? { graph: binder.catalogName(statement.graph), direction }
    : statement.edges.map(({ collection, direction: own }) => ({
        name: binder.useCollection(binder.catalogName(collection), "read", collection.position),
        direction: own,
      }));
  const given = search
    ? bindOptions(binder, statement.options, search.type, SEARCH_OPTIONS)
    : bindTraversalOptions(binder, statement);

  binder.scope.enterLoop();
  const yieldsPaths = search !== undefined && search.type !== "SHORTEST_PATH";
  const declared = statement.variables.map((name, i) => binder.declare(name, !yieldsPaths && i < 2));
  const [vertex, edge, path] = yieldsPaths ? [undefined, undefined, declared[0]] : declared;
  const prune = statement.prune && bindExpression(binder, statement.prune.condition);
  if (prune && factsOf(prune).hasSubquery) {
    throw syntaxError(
      "PRUNE cannot hold a subquery; assign it with LET before the traversal",
      prune.position,
    );
  }
  const options = { ...given, ...depths };
  const steps: Step[] = [
    {
      kind: "graph",
      vertex,
      edge,
      path,
      direction,
      start,
      search,
      edges,
      options,
      prune,
      conditions: [],
      position,
    },
  ];
  const named = statement.prune?.variable;
  if (prune && named) steps.push({ kind: "let", variable: binder.declare(named), value: prune, position });
  return steps;
}

function bindDepths(binder: Binder, depth: Syntax | undefined): { minDepth: number; maxDepth: number } {
  if (!depth) return { minDepth: 1, maxDepth: 1 };
  const ends = depth.kind === "binary" && depth.operator === ".." ? depth.operands : [depth];
  const [minDepth = 1, maxDepth = minDepth] = ends.map((end) => {
    const value = binder.constant(bindExpression(binder, end));
    if (typeof value === "number" && Number.isInteger(value) && value >= 0) return value;
    throw syntaxError(
      "a depth must be a whole number of 0 or more, known before the query runs",
      end.position,
    );
  });
  if (minDepth > maxDepth) throw syntaxError("the smaller depth must come first", depth.position);
  return { minDepth, maxDepth };
}

function bindTraversalOptions(binder: Binder, statement: GraphStatement): Partial<GraphStep["options"]> {
  const { bfs, uniqueEdges, ...rest } = bindOptions(
    binder,
    statement.options,
    "a traversal",
    TRAVERSAL_OPTIONS,
  );
  if (uniqueEdges === "global") {
    const message = 'uniqueEdges cannot be "global"; use "path", or uniqueVertices: "global"';
    throw queryError(ErrorNum.badParameter, message, statement.position);
  }
  const options = { ...rest, uniqueEdges, order: rest.order ?? (bfs ? "bfs" : "dfs") };
  checkTraversalOptions(options);
  return options;
}
