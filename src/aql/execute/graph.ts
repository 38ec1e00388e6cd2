import type { Visitor } from "../../indexes/index.ts";
import { ErrorNum } from "../../values/errors.ts";
import { describeValue, type Value } from "../../values/value.ts";
import { EdgeSource, vertexIdOf } from "../graph/edge-source.ts";
import { allShortestPaths, kPaths } from "../graph/k-paths.ts";
import { kShortestPaths } from "../graph/k-shortest-paths.ts";
import { pathValue, stepsOf, type Step as PathStep } from "../graph/path.ts";
import { shortestPath } from "../graph/shortest-path.ts";
import { traverse, type TraversalOptions } from "../graph/traversal.ts";
import { factsOf } from "../plan/facts.ts";
import type { GraphStep, PathCondition, Variable } from "../plan/plan.ts";
import { locateError } from "../syntax/query-error.ts";
import type { Compiler, Stage } from "./compiler.ts";
import type { Run } from "./run.ts";

type SetVariables = (run: Run, source: EdgeSource, last: PathStep) => void;
type Accept = (run: Run, element: () => Value, index: number) => boolean;

/** Looks up the vertex and builds the path only if they are among the variables that are read. */
function compileVariables(
  { vertex, edge, path, search }: GraphStep,
  read: ReadonlySet<Variable>,
): SetVariables {
  const [vertexSlot, edgeSlot, pathSlot] = [vertex, edge, path].map((variable) =>
    variable && read.has(variable) ? variable.id : undefined,
  );
  const extra = !search ? "weights" : search.type === "K_SHORTEST_PATHS" ? "weight" : undefined;
  return ({ registers }, source, last) => {
    if (vertexSlot !== undefined) registers[vertexSlot] = source.vertex(last.id);
    if (edgeSlot !== undefined) registers[edgeSlot] = last.edge;
    if (pathSlot !== undefined) registers[pathSlot] = pathValue(source, last, extra);
  };
}

function compileConditions(
  compiler: Compiler,
  step: GraphStep,
  part: PathCondition["part"],
): Accept | undefined {
  const conditions = step.conditions
    .filter((condition) => condition.part === part)
    .map(({ index, element, test }) => ({ index, slot: element.id, passes: compiler.expression(test) }));
  if (conditions.length === 0) return undefined;
  return (run, element, position) =>
    conditions.every(({ index = position, slot, passes }) => {
      if (index !== position) return true;
      run.registers[slot] = element();
      if (passes(run)) return true;
      run.stats.filtered++;
      return false;
    });
}

function compileTraversalOptions(
  compiler: Compiler,
  step: GraphStep,
): (run: Run, source: EdgeSource) => TraversalOptions {
  const acceptEdge = compileConditions(compiler, step, "edges");
  const acceptVertex = compileConditions(compiler, step, "vertices");
  const prune = step.prune && compiler.expression(step.prune);
  const setForPrune = step.prune && compileVariables(step, factsOf(step.prune).variables);
  return (run, source) => ({
    ...step.options,
    acceptEdge: acceptEdge && ((edge, index) => acceptEdge(run, () => edge, index)),
    acceptVertex: acceptVertex && ((id, index) => acceptVertex(run, () => source.vertex(id), index)),
    prune:
      prune &&
      ((last) => {
        setForPrune?.(run, source, last);
        return Boolean(prune(run));
      }),
  });
}

function vertexId(run: Run, vertex: Value): string | undefined {
  const id = vertexIdOf(vertex);
  if (id === undefined) {
    run.warn(
      ErrorNum.badParameter,
      `a vertex must be an id or an object with an _id, not ${describeValue(vertex)}`,
    );
  }
  return id;
}

function searchPaths(
  step: GraphStep,
  source: EdgeSource,
  start: string,
  target: string,
  visit: Visitor<PathStep>,
): boolean {
  const { options, search } = step;
  if (search?.type === "K_PATHS") return kPaths(source, start, target, options, visit);
  if (search?.type === "ALL_SHORTEST_PATHS") return allShortestPaths(source, start, target, visit);
  if (search?.type === "K_SHORTEST_PATHS") return kShortestPaths(source, start, target, options, visit);
  const path = shortestPath(source, start, target, options);
  return !path || stepsOf(path).every((last) => visit(last));
}

export function compileGraph(compiler: Compiler, step: GraphStep, read: ReadonlySet<Variable>): Stage {
  const start = compiler.expression(step.start);
  const target = step.search && compiler.expression(step.search.target);
  const setVariables = compileVariables(step, read);
  const traversalOptions = compileTraversalOptions(compiler, step);
  // A graph's definition is a document, which may have changed since the query was planned.
  const sourceOf = compiler.cached((run) => {
    try {
      return new EdgeSource(run.database, step.edges, run, step.options);
    } catch (error) {
      throw locateError(error, step.position);
    }
  });
  return (input) => (run, emit) => {
    const source = sourceOf(run);
    const options = traversalOptions(run, source);
    const visit = (last: PathStep): boolean => {
      run.tick();
      setVariables(run, source, last);
      return emit();
    };
    input(run, () => {
      const from = vertexId(run, start(run));
      if (!target) return from === undefined || traverse(source, from, options, visit);
      const to = vertexId(run, target(run));
      return from === undefined || to === undefined || searchPaths(step, source, from, to, visit);
    });
    run.stats.scannedIndex += source.scanned;
    source.scanned = 0;
  };
}
