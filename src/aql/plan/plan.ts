import type { IndexDefinition } from "../../indexes/index.ts";
import type { WriteOptions } from "../../store/access.ts";
import type { AqlFunction } from "../functions/definition.ts";
import type { GraphSelection, Restrictions } from "../graph/selection.ts";
import type { TraversalOptions } from "../graph/traversal.ts";
import type { QueryWarning } from "../query-types.ts";
import type * as ast from "../syntax/ast.ts";
import type { Clause, Direction, Node, PathSearch, WriteOperation } from "../syntax/ast.ts";

export interface Variable {
  /** Its register while the query runs. */
  readonly id: number;
  readonly name: string;
  /** Holds a stored document or null, so keeping its value costs no memory. */
  readonly isStored: boolean;
}

interface VariableUse extends Node<"variable"> {
  readonly variable: Variable;
}

export interface FunctionCall extends Node<"call", readonly Expression[]> {
  readonly callee: AqlFunction;
}

export interface Subquery extends Node<"subquery"> {
  readonly steps: Pipeline;
}

export interface Expansion extends ast.Expansion<Expression> {
  readonly current: Variable;
}

export interface Question extends ast.Question<Expression> {
  readonly current: Variable;
}

/** A `once` is evaluated when first needed, and then kept for the rest of the run. */
interface Once extends Node<"once", readonly [Expression]> {}

export type Expression = ast.Tree<VariableUse | FunctionCall | Subquery | Expansion | Question | Once>;
export type ExpressionOf<Kind> = Extract<Expression, { kind: Kind }>;

/** One indexed field equals `value` or, if `isList`, one of its elements. */
export interface Match {
  readonly value: Expression;
  readonly isList: boolean;
}

export interface Limit {
  readonly value: Expression;
  readonly inclusive: boolean;
}

export interface FieldLookup {
  readonly method: "_key" | "_id" | "_from" | "_to" | "equal" | "range";
  readonly index: IndexDefinition;
  readonly prefix: readonly Match[];
  readonly lower?: Limit | undefined;
  readonly upper?: Limit | undefined;
  readonly descending: boolean;
  /** The index cannot find null, so a null among the values turns the lookup into a full scan. */
  readonly missesNull: boolean;
}

export interface GeoLookup {
  /** Around a latitude and longitude, around the centroid of a shape, or over the area of a shape. */
  readonly method: "nearPoint" | "nearShape" | "region";
  readonly index: IndexDefinition;
  readonly place: Expression;
  readonly radius: Expression | undefined;
}

export type Lookup = FieldLookup | GeoLookup;

/** Narrows a repeated loop to the items whose `key` equals `probe`. The filter that says so stays. */
export interface HashJoin {
  readonly key: Expression;
  readonly probe: Expression;
}

export interface IndexHint {
  readonly names: readonly string[];
  readonly isForced: boolean;
  readonly disablesIndexes: boolean;
}

export interface ScanStep extends Clause<"scan"> {
  readonly variable: Variable;
  readonly collection: string;
  readonly hint: IndexHint;
  /** The search of an UPSERT, which alone sees what the query has written. */
  readonly seesWrites?: boolean;
  /** The union of these is read instead of the whole collection, and is about `share` of it. */
  readonly access?: { readonly lookups: readonly Lookup[]; readonly share: number } | undefined;
  readonly join?: HashJoin | undefined;
  /** Leaves out the chunks that cannot hold a top row of the sort that follows. */
  readonly skipsChunks?: boolean;
}

export interface ListStep extends Clause<"list"> {
  readonly variable: Variable;
  readonly list: Expression;
  readonly join?: HashJoin | undefined;
}

export interface LetStep extends Clause<"let"> {
  readonly variable: Variable;
  readonly value: Expression;
}

export interface FilterStep extends Clause<"filter"> {
  readonly condition: Expression;
  /** The full scan before it checks the condition, a chunk at a time. */
  readonly byColumns?: boolean;
}

export interface SortKey {
  readonly value: Expression;
  readonly descending: boolean;
}

export interface SortStep extends Clause<"sort"> {
  readonly keys: readonly SortKey[];
  /** The limit that follows, beyond which no row has to be kept. */
  readonly limit?: LimitStep;
}

/** Its expressions hold no variable, so they are known before the first row. */
export interface LimitStep extends Clause<"limit"> {
  readonly offset: Expression;
  readonly count: Expression;
  /** Counts all of its input for the statistic `fullCount`. */
  readonly countsAll: boolean;
}

export type AggregateName =
  | "LENGTH"
  | "MIN"
  | "MAX"
  | "SUM"
  | "AVERAGE"
  | "VARIANCE_POPULATION"
  | "VARIANCE_SAMPLE"
  | "STDDEV_POPULATION"
  | "STDDEV_SAMPLE"
  | "UNIQUE"
  | "SORTED_UNIQUE"
  | "COUNT_DISTINCT"
  | "BIT_AND"
  | "BIT_OR"
  | "BIT_XOR"
  | "PUSH";

export interface Group {
  readonly variable: Variable;
  readonly value: Expression;
}

export interface Aggregate extends Group {
  readonly name: AggregateName;
}

/** Yields its groups unsorted. `INTO` and `WITH COUNT` are the aggregates `PUSH` and `LENGTH`. */
export interface CollectStep extends Clause<"collect"> {
  readonly groups: readonly Group[];
  readonly aggregates: readonly Aggregate[];
  /** Takes the rows of the full scan before it a chunk at a time. */
  readonly byColumns?: boolean;
}

export interface WindowStep extends Clause<"window"> {
  /** What the input is sorted by, if the bounds are distances in it and not numbers of rows. */
  readonly rangeValue: Expression | undefined;
  /** A string is an ISO duration. */
  readonly preceding: number | string;
  readonly following: number | string;
  readonly aggregates: readonly Aggregate[];
}

/** Every edge or vertex of a path, or the one at `index`, has to pass `test` as `element`. */
export interface PathCondition {
  readonly part: "edges" | "vertices";
  readonly index: number | undefined;
  readonly element: Variable;
  readonly test: Expression;
}

export interface GraphStep extends Clause<"graph"> {
  readonly vertex: Variable | undefined;
  readonly edge: Variable | undefined;
  readonly path: Variable | undefined;
  readonly direction: Direction;
  readonly start: Expression;
  /** Absent in a traversal. */
  readonly search: { readonly type: PathSearch; readonly target: Expression } | undefined;
  readonly edges: GraphSelection;
  readonly options: Omit<TraversalOptions, "prune" | "acceptEdge" | "acceptVertex"> & Restrictions;
  readonly prune: Expression | undefined;
  readonly conditions: readonly PathCondition[];
}

export interface WriteStep extends Clause<"write"> {
  readonly operation: WriteOperation;
  readonly collection: string;
  readonly key: Expression | undefined;
  readonly document: Expression;
  /** Makes it an UPSERT: `lookup` gives the document to change, and without one `insert` is inserted. */
  readonly upsert: { readonly lookup: Expression; readonly insert: Expression } | undefined;
  readonly options: WriteOptions;
  readonly ignoreErrors: boolean;
  readonly keepsFailedRows?: boolean;
  readonly ignoreRevs: boolean;
  readonly oldDocument: Variable;
  readonly newDocument: Variable;
}

export interface ReturnStep extends Clause<"return"> {
  readonly value: Expression;
  readonly distinct: boolean;
}

export type Step =
  | ScanStep
  | ListStep
  | GraphStep
  | LetStep
  | FilterStep
  | SortStep
  | LimitStep
  | CollectStep
  | WindowStep
  | WriteStep
  | ReturnStep
  // Takes in all rows before it passes one on, so that reads are over before writes begin.
  | Clause<"barrier">;

/** The steps of a query or subquery, through which rows flow from first to last. */
export type Pipeline = readonly Step[];

export interface Plan {
  readonly steps: Pipeline;
  readonly variables: readonly Variable[];
  readonly collections: ReadonlyMap<string, "read" | "write">;
  /** About the query itself, such as unknown options. Every run reports them. */
  readonly warnings: readonly QueryWarning[];
  /** The rules that changed something. */
  readonly rules: readonly string[];
}
