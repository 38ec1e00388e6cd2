import type { Task } from "../values/task.ts";
import type { Value } from "../values/value.ts";

export interface QueryOptions {
  /** Reports how many rows there would be without the last top-level `LIMIT`. */
  readonly fullCount?: boolean | undefined;
  /** Turns the first warning into an error. */
  readonly failOnWarning?: boolean | undefined;
  /** How many warnings to keep. Default: 10. */
  readonly maxWarningCount?: number | undefined;
  /** Seconds after which the query ends with error 1500. Default: 60; 0 is unlimited. */
  readonly maxRuntime?: number | undefined;
  /** Estimated bytes above which the query ends with error 32. Default: 1 GiB; 0 is unlimited. */
  readonly memoryLimit?: number | undefined;
  /** `true` or 1 times the phases; 2 adds the plan, with rows and time per step. */
  readonly profile?: boolean | number | undefined;
  /** Switches rules off and on, from left to right: `["-all", "+use-indexes"]`. */
  readonly optimizer?: { readonly rules?: readonly string[] | undefined } | undefined;
  /** Refuses a query that writes, with error 11, before running it. */
  readonly readOnly?: boolean | undefined;
}

export interface QueryWarning {
  code: number;
  message: string;
}

/** What one step of the plan did. `runtime` is in seconds and includes the steps that feed it. */
export interface StepStats {
  id: number;
  calls: number;
  items: number;
  filtered: number;
  runtime: number;
}

export interface QueryStats {
  writesExecuted: number;
  writesIgnored: number;
  scannedFull: number;
  scannedIndex: number;
  filtered: number;
  /** Index lookups. */
  cursorsCreated: number;
  cursorsRearmed: number;
  documentLookups: number;
  seeks: number;
  cacheHits: number;
  cacheMisses: number;
  httpRequests: number;
  intermediateCommits: number;
  /** Seconds. */
  executionTime: number;
  /** Estimated bytes. */
  peakMemoryUsage: number;
  fullCount?: number;
  nodes?: StepStats[];
}

export interface QueryExtra {
  warnings: QueryWarning[];
  stats: QueryStats;
  plan?: ExplainPlan;
  /** Seconds per phase. */
  profile?: Record<string, number>;
}

export interface QueryResult {
  /** May share structure with stored documents. */
  rows: Value[];
  extra: QueryExtra;
}

/** The rows of a query that only reads, computed as they are taken. It needs no closing. */
export interface RowStream {
  /** The next rows, fewer than `count` only at the end. One take at a time, and none after one has failed. */
  take(count: number): Task<Value[]>;
  /** Whether the last take has left no row. */
  readonly isDone: boolean;
  /** The warnings and statistics so far. */
  readonly extra: QueryExtra;
}

export interface ExplainIndex {
  id: string;
  name: string;
  type: string;
  fields: string[];
  unique: boolean;
  sparse: boolean;
}

export interface ExplainNode {
  /** ArangoDB's name for the step, such as `IndexNode`. */
  type: string;
  id: number;
  dependencies: number[];
  estimatedCost: number;
  estimatedNrItems: number;
  /** The step, written as AQL. */
  description: string;
  collection?: string;
  indexes?: ExplainIndex[];
}

export interface ExplainPlan {
  nodes: ExplainNode[];
  rules: string[];
  collections: { name: string; type: "read" | "write" }[];
  variables: { id: number; name: string }[];
  estimatedCost: number;
  estimatedNrItems: number;
  isModificationQuery: boolean;
}

export interface ExplainResult {
  plan: ExplainPlan;
  warnings: QueryWarning[];
  /** Whether the same data always give the same rows. */
  cacheable: boolean;
  stats: {
    rulesExecuted: number;
    rulesSkipped: number;
    plansCreated: number;
    peakMemoryUsage: number;
    executionTime: number;
  };
  /** The plan as a table, for people. */
  text: string;
}

export interface AstNode {
  type: string;
  name?: string;
  value?: Value;
  subNodes: AstNode[];
}

export interface ParseResult {
  parsed: true;
  collections: string[];
  bindVars: string[];
  ast: AstNode[];
}
