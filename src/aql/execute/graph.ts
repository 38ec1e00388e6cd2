import { ErrorNum } from "../../values/errors.ts";
import type { Task } from "../../values/task.ts";
import { describeValue, type Value } from "../../values/value.ts";
import { after, andThen, begin, type Flow } from "../flow.ts";
import { EdgeSource, vertexIdOf } from "../graph/edge-source.ts";
import { allShortestPaths, kPaths } from "../graph/k-paths.ts";
import { kShortestPaths } from "../graph/k-shortest-paths.ts";
import { pathValue, type Path, type VisitPath } from "../graph/path.ts";
import { visitShortestPath } from "../graph/shortest-path.ts";
import { traverse, type TraversalOptions } from "../graph/traversal.ts";
import { factsOf } from "../plan/facts.ts";
import type { GraphStep, PathCondition, Variable } from "../plan/plan.ts";
import { locateError } from "../syntax/query-error.ts";
import { prepare, type Compiler, type Stage } from "./compiler.ts";
import type { Run } from "./run.ts";

type SetVariables = (run: Run, source: EdgeSource, last: Path) => void;
type Accept = (run: Run, element: () => Value, index: number) => boolean;

/** Looks up the vertex and builds the path only if they are among the variables that are read. */
function compileVariables(
  { vertex, edge, path, search }: GraphStep,
  read: ReadonlySet<Variable>,
): SetVariables {
  const [vertexRegister, edgeRegister, pathRegister] = [vertex, edge, path].map((variable) =>
    variable && read.has(variable) ? variable.id : undefined,
  );
  const extra = !search ? "weights" : search.type === "K_SHORTEST_PATHS" ? "weight" : undefined;
  return ({ registers }, source, last) => {
    if (vertexRegister !== undefined) registers[vertexRegister] = source.vertex(last.id);
    if (edgeRegister !== undefined) registers[edgeRegister] = last.edge;
    if (pathRegister !== undefined) registers[pathRegister] = pathValue(source, last, extra);
  };
}

function compileConditions(
  compiler: Compiler,
  step: GraphStep,
  part: PathCondition["part"],
): Accept | undefined {
  const conditions = step.conditions
    .filter((condition) => condition.part === part)
    .map(({ index, element, test }) => ({ index, register: element.id, passes: compiler.expression(test) }));
  if (conditions.length === 0) return undefined;
  return (run, element, position) =>
    conditions.every(({ index = position, register, passes }) => {
      if (index !== position) return true;
      run.registers[register] = element();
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
  visit: VisitPath,
): Task<boolean> {
  const { options, search } = step;
  if (search?.type === "K_PATHS") return kPaths(source, start, target, options, visit);
  if (search?.type === "ALL_SHORTEST_PATHS") return allShortestPaths(source, start, target, visit);
  if (search?.type === "K_SHORTEST_PATHS") return kShortestPaths(source, start, target, options, visit);
  return visitShortestPath(source, start, target, options, visit);
}

export function compileGraph(compiler: Compiler, step: GraphStep, read: ReadonlySet<Variable>): Stage {
  const start = compiler.expression(step.start);
  const target = step.search && compiler.expression(step.search.target);
  const setVariables = compileVariables(step, read);
  const readsVertices = [step.vertex, step.path].some((variable) => variable && read.has(variable));
  const traversalOptions = compileTraversalOptions(compiler, step);
  // A graph's definition is a document, which may have changed since the query was planned.
  const sourceOf = compiler.cached((run) => {
    try {
      return new EdgeSource(run.database, step.edges, run, step.options);
    } catch (error) {
      throw locateError(error, step.position);
    }
  });
  const stage: Stage = (input) => (run, emit) => {
    const source = sourceOf(run);
    const options = traversalOptions(run, source);
    // Mostly all vertices are in one collection, so only that of the first is prepared.
    let needsKeys = readsVertices;
    const visit = (last: Path): Flow => {
      if (needsKeys) {
        needsKeys = false;
        return after(source.prepareVertex(last.id), visit.bind(undefined, last));
      }
      setVariables(run, source, last);
      return emit();
    };
    const flow = input(run, () => {
      const from = vertexId(run, start(run));
      if (!target) return from === undefined || begin(traverse(source, from, options, visit));
      const to = vertexId(run, target(run));
      if (from === undefined || to === undefined) return true;
      return after(source.prepareVertex(from), () => begin(searchPaths(step, source, from, to, visit)));
    });
    return andThen(flow, () => {
      run.stats.scannedIndex += source.scanned;
      source.scanned = 0;
      return true;
    });
  };
  return prepare(compiler, stage, (run) => sourceOf(run).prepare(Boolean(target)));
}
