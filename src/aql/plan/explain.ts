import type { DatabaseAccess } from "../../store/access.ts";
import { isArray } from "../../values/value.ts";
import type { ExplainNode, ExplainPlan } from "../query-types.ts";
import type { Expression, Pipeline, Plan, Step } from "./plan.ts";
import { Printer } from "./print.ts";
import { allSteps, expressionsOf, subqueriesOf } from "./walk.ts";

export interface Explanation {
  readonly plan: ExplainPlan;
  readonly text: string;
  /** The id of each step's node. */
  readonly ids: ReadonlyMap<Step, number>;
  /** Whether it neither writes nor depends on chance or time. */
  readonly isRepeatable: boolean;
}

/** The guess for the length of an array, or the number of paths, that only the run will tell. */
const UNKNOWN_LENGTH = 100;

const NODE_TYPES: Readonly<Record<Step["kind"], string>> = {
  scan: "EnumerateCollection",
  list: "EnumerateList",
  graph: "Traversal",
  let: "Calculation",
  filter: "Filter",
  sort: "Sort",
  limit: "Limit",
  collect: "Collect",
  window: "Window",
  write: "Upsert",
  return: "Return",
  barrier: "Barrier",
};

function nodeType(step: Step): string {
  if (step.kind === "scan" && step.access) return "Index";
  if (step.kind === "graph" && step.search)
    return step.search.type === "SHORTEST_PATH" ? "ShortestPath" : "EnumeratePaths";
  if (step.kind === "write" && !step.upsert)
    return step.operation.charAt(0) + step.operation.slice(1).toLowerCase();
  return NODE_TYPES[step.kind];
}

function numberIn(expression: Expression): number | undefined {
  return expression.kind === "literal" && typeof expression.value === "number" ? expression.value : undefined;
}

function estimateLength(list: Expression): number {
  if (list.kind === "literal" && isArray(list.value)) return list.value.length;
  if (list.kind === "array") return list.operands.length;
  const [first, last] = list.kind === "binary" && list.operator === ".." ? list.operands.map(numberIn) : [];
  return first === undefined || last === undefined ? UNKNOWN_LENGTH : Math.abs(last - first) + 1;
}

function estimateRows(step: Step, incoming: number, database: DatabaseAccess): number {
  if ("join" in step && step.join) return incoming;
  switch (step.kind) {
    case "scan":
      return incoming * Math.ceil(database.collection(step.collection).count() * (step.access?.share ?? 1));
    case "list":
      return incoming * estimateLength(step.list);
    case "graph":
      return incoming * UNKNOWN_LENGTH;
    case "limit":
      return Math.min(incoming, numberIn(step.count) ?? incoming);
    case "collect":
      return step.groups.length === 0 ? 1 : incoming;
    default:
      return incoming;
  }
}

function dataOf(step: Step): Pick<ExplainNode, "collection" | "indexes"> {
  if (step.kind !== "scan" && step.kind !== "write") return {};
  const used = step.kind === "scan" ? new Set(step.access?.lookups.map(({ index }) => index)) : [];
  const indexes = Array.from(used, ({ id, name, type, fields, unique, sparse }) => {
    return { id, name, type, fields: [...fields], unique, sparse };
  });
  return { collection: step.collection, ...(indexes.length > 0 && { indexes }) };
}

function callsVolatile(expression: Expression): boolean {
  const isVolatile = expression.kind === "call" && expression.callee.purity === "volatile";
  return isVolatile || expression.operands.some(callsVolatile);
}

function tabulate(rows: readonly (readonly string[])[]): string {
  const widths = [0, 1, 2].map((column) =>
    rows.reduce((width, row) => Math.max(width, row[column]?.length ?? 0), 0),
  );
  const pad = (cell: string, column: number): string =>
    column === 1 ? cell.padEnd(widths[column] ?? 0) : cell.padStart(widths[column] ?? 0);
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

/** Lists a subquery just before the step that uses it, between a start node and an end node. */
export function explainPlan(plan: Plan, database: DatabaseAccess): Explanation {
  const nodes: ExplainNode[] = [];
  const table = [["Id", "Step", "Rows", "What it does"]];
  const ids = new Map<Step, number>();
  const subqueryNames = new Map<Pipeline, string>();
  const printer = new Printer((steps) => subqueryNames.get(steps) ?? "");
  let cost = 0;

  const addNode = (type: string, rows: number, description: string, depth: number, step?: Step): void => {
    const id = nodes.length + 1;
    const estimatedNrItems = Math.min(rows, Number.MAX_SAFE_INTEGER);
    cost += Math.ceil(estimatedNrItems * (type === "Sort" ? Math.log2(estimatedNrItems + 2) : 1));
    const dependencies = id > 1 ? [id - 1] : [];
    nodes.push({
      type: `${type}Node`,
      id,
      dependencies,
      estimatedCost: cost,
      estimatedNrItems,
      description,
      ...(step && dataOf(step)),
    });
    table.push([`${id}`, type, `${estimatedNrItems}`, "  ".repeat(depth) + description]);
    if (step) ids.set(step, id);
  };

  const addPipeline = (steps: Pipeline, incoming: number, depth: number): number =>
    steps.reduce((rows, step) => {
      for (const subquery of subqueriesOf(step)) {
        if (subqueryNames.has(subquery)) continue;
        const name = `#subquery${subqueryNames.size + 1}`;
        subqueryNames.set(subquery, name);
        addNode("SubqueryStart", rows, `${name} = (`, depth);
        addPipeline(subquery, rows, depth + 1);
        addNode("SubqueryEnd", rows, ")", depth);
      }
      const outgoing = Math.min(estimateRows(step, rows, database), Number.MAX_SAFE_INTEGER);
      addNode(nodeType(step), outgoing, printer.step(step), depth, step);
      return outgoing;
    }, incoming);

  addNode("Singleton", 1, "", 0);
  const estimatedNrItems = addPipeline(plan.steps, 1, 0);
  const collections = Array.from(plan.collections, ([name, type]) => ({ name, type }));
  const isModificationQuery = collections.some(({ type }) => type === "write");
  const variables = plan.variables.map(({ id, name }) => ({ id, name }));
  return {
    plan: {
      nodes,
      rules: [...plan.rules],
      collections,
      variables,
      estimatedCost: cost,
      estimatedNrItems,
      isModificationQuery,
    },
    text: `${tabulate(table)}\n\nRules: ${plan.rules.join(", ") || "none"}`,
    ids,
    isRepeatable: !isModificationQuery && !allSteps(plan.steps).flatMap(expressionsOf).some(callsVolatile),
  };
}
