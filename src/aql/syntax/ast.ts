import type { Position } from "../../values/errors.ts";
import type { Value } from "../../values/value.ts";

export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=" | "IN" | "NOT IN";
export type Arithmetic = "+" | "-" | "*" | "/" | "%";
export type BinaryOperator = Comparison | Arithmetic | "&&" | "||" | ".." | "LIKE" | "=~";
export type Quantifier = "ALL" | "ANY" | "NONE" | "AT LEAST" | "EXACTLY";

/** Every node keeps its children in `operands`, so that one function can walk them all. */
export interface Node<Kind, Operands = readonly []> {
  readonly kind: Kind;
  readonly operands: Operands;
  readonly position: Position;
}

type Pair<T> = readonly [T, T];

export interface Literal extends Node<"literal"> {
  readonly value: Value;
}

/** The name of a collection parameter keeps one `@`, as in `bindVars`. */
export interface Parameter extends Node<"parameter"> {
  readonly name: string;
}

interface Attribute<Own> extends Node<"attribute", readonly [Tree<Own>]> {
  readonly name: string;
}

interface Unary<Own> extends Node<"unary", readonly [Tree<Own>]> {
  readonly operator: "!" | "+" | "-";
}

interface Binary<Own> extends Node<"binary", Pair<Tree<Own>>> {
  readonly operator: BinaryOperator;
}

interface Quantified<Own> extends Node<
  "quantified",
  readonly [array: Tree<Own>, right: Tree<Own>, count: Tree<Own>]
> {
  readonly quantifier: Quantifier;
  readonly operator: Comparison;
}

/** The expressions that look the same in the syntax tree and in the plan, which each add their `Own`. */
export type Tree<Own> =
  | Own
  | Literal
  | Parameter
  | Attribute<Own>
  | Unary<Own>
  | Binary<Own>
  | Quantified<Own>
  | Node<"array", readonly Tree<Own>[]>
  // Names and values alternate.
  | Node<"object", readonly Tree<Own>[]>
  | Node<"element", readonly [Tree<Own>, Tree<Own>]>
  | Node<"ternary", readonly [Tree<Own>, Tree<Own>, Tree<Own>]>;

/** `array[* FILTER filter LIMIT offset, count RETURN projection]`, with `levels` asterisks. */
export interface Expansion<T> extends Node<
  "expansion",
  readonly [array: T, filter: T, offset: T, count: T, projection: T]
> {
  readonly levels: number;
}

/** `array[? quantifier count FILTER filter]` */
export interface Question<T> extends Node<"question", readonly [array: T, filter: T, count: T]> {
  readonly quantifier: Quantifier;
}

export interface Name {
  readonly name: string;
  readonly position: Position;
}

/** A variable or a collection. Only a variable will do in `{ name }`. */
interface Reference extends Node<"name">, Name {
  readonly mustBeVariable?: boolean;
}

interface FunctionCall extends Node<"call", readonly Syntax[]>, Name {}

interface Subquery extends Node<"subquery"> {
  readonly statements: readonly Statement[];
}

interface ExpansionSyntax extends Expansion<Syntax> {}
interface QuestionSyntax extends Question<Syntax> {}

export type Syntax = Tree<
  | Reference
  | FunctionCall
  | Subquery
  | ExpansionSyntax
  | QuestionSyntax
  // The element of the innermost expansion, even where a variable is named CURRENT.
  | Node<"current">
  // `object.@path`
  | Node<"boundAttribute", readonly [Syntax, Parameter]>
>;

/** One variable of a `LET` or `FOR`, and the way to its value when that is destructured. */
export interface Target extends Name {
  readonly path: readonly (string | number)[];
}

export interface Assignment extends Name {
  readonly value: Syntax;
}

export type Direction = "outbound" | "inbound" | "any";
export type PathSearch = "SHORTEST_PATH" | "K_SHORTEST_PATHS" | "K_PATHS" | "ALL_SHORTEST_PATHS";
export type WriteOperation = "INSERT" | "UPDATE" | "REPLACE" | "REMOVE";

export interface Clause<Kind> {
  readonly kind: Kind;
  readonly position: Position;
}

interface WithOptions<Kind> extends Clause<Kind> {
  readonly options: Syntax | undefined;
}

export interface ForStatement extends WithOptions<"for"> {
  readonly targets: readonly Target[];
  readonly source: Syntax;
}

export interface GraphStatement extends WithOptions<"graph"> {
  readonly variables: readonly Name[];
  readonly depth: Syntax | undefined;
  readonly direction: Direction;
  readonly start: Syntax;
  /** Absent in a traversal. */
  readonly search: { readonly type: PathSearch; readonly target: Syntax } | undefined;
  readonly graph: Syntax | undefined;
  readonly edges: readonly { readonly collection: Syntax; readonly direction: Direction }[];
  readonly prune: { readonly variable: Name | undefined; readonly condition: Syntax } | undefined;
}

export interface CollectStatement extends WithOptions<"collect"> {
  readonly groups: readonly Assignment[];
  readonly aggregates: readonly Assignment[];
  readonly count: Name | undefined;
  readonly into: Name | undefined;
  readonly projection: Syntax | undefined;
  readonly keep: readonly Name[] | undefined;
}

export interface WindowStatement extends Clause<"window"> {
  readonly rangeValue: Syntax | undefined;
  readonly bounds: Syntax;
  readonly aggregates: readonly Assignment[];
}

export interface WriteStatement extends WithOptions<"write"> {
  readonly operation: WriteOperation;
  /** What stands before `WITH`. */
  readonly key: Syntax | undefined;
  readonly document: Syntax;
  readonly collection: Syntax;
}

export interface UpsertStatement extends WithOptions<"upsert"> {
  readonly operation: "UPDATE" | "REPLACE";
  readonly isFilter: boolean;
  readonly search: Syntax;
  readonly insert: Syntax;
  readonly change: Syntax;
  readonly collection: Syntax;
}

export interface SortKeySyntax {
  readonly value: Syntax;
  readonly direction: Syntax;
}

export type Statement =
  | ForStatement
  | GraphStatement
  | CollectStatement
  | WindowStatement
  | WriteStatement
  | UpsertStatement
  | (Clause<"with"> & { readonly collections: readonly Syntax[] })
  | (Clause<"let"> & { readonly targets: readonly Target[]; readonly value: Syntax })
  | (Clause<"filter"> & { readonly condition: Syntax })
  | (Clause<"sort"> & { readonly keys: readonly SortKeySyntax[] })
  | (Clause<"limit"> & { readonly offset: Syntax; readonly count: Syntax })
  | (Clause<"return"> & { readonly value: Syntax; readonly distinct: boolean });

export interface Query {
  readonly statements: readonly Statement[];
  /** Each bind parameter, with the place of its first use. */
  readonly parameters: ReadonlyMap<string, Position>;
}

export function literal(value: Value, position: Position): Literal {
  return { kind: "literal", value, operands: [], position };
}
