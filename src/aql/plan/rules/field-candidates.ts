import type { IndexDefinition } from "../../../indexes/index.ts";
import { answers, kindOf } from "../../../indexes/kinds.ts";
import { getAttribute, isArray } from "../../../values/value.ts";
import type { PlanningContext } from "../context.ts";
import type { Expression, FieldLookup, Limit } from "../plan.ts";
import type { Candidate } from "./candidate.ts";
import type { Condition } from "./conditions.ts";

/** The sort after a loop, if all its keys are fields of the loop's documents and run in one direction. */
export interface FieldOrder {
  readonly fields: readonly string[];
  readonly descending: boolean;
}

export interface FieldQuery {
  readonly collection: string;
  readonly conditions: readonly Condition[];
  readonly order: FieldOrder | undefined;
  readonly context: PlanningContext;
}

// Guesses for the share of a collection that passes a condition, where no built index knows better.
const SINGLE_DOCUMENT = 1e-6;
const EDGES_OF_VERTEX = 1e-4;
const EQUAL = 0.01;
const ONE_BOUND = 0.3;
const TWO_BOUNDS = 0.02;
const LIST_LENGTH = 10;

function isNeverNull(value: Expression, context: PlanningContext): boolean {
  if (value.kind === "parameter")
    return context.observe((bindVars) => getAttribute(bindVars, value.name) !== null);
  if (value.kind === "call") return value.callee.name === "DATE_NOW";
  return value.kind === "literal" && value.value !== null;
}

function excludesNull({ operator, value }: Condition, context: PlanningContext): boolean {
  if (operator === "!=") return value.kind === "literal" && value.value === null;
  return operator === ">" || ((operator === "==" || operator === ">=") && isNeverNull(value, context));
}

function lengthOf({ operator, value }: Condition): number {
  if (operator !== "IN") return 1;
  if (value.kind === "literal") return isArray(value.value) ? value.value.length : 0;
  return value.kind === "array" ? value.operands.length : LIST_LENGTH;
}

function limitOf(condition: Condition | undefined): Limit | undefined {
  return condition && { value: condition.value, inclusive: condition.operator.endsWith("=") };
}

function shareOfOneKey(index: IndexDefinition, { collection, context }: FieldQuery): number {
  if (index.unique) return SINGLE_DOCUMENT;
  if (answers(index, "edge")) return EDGES_OF_VERTEX;
  // Rounded to a power of 4, so that a growing collection is planned again only now and then.
  const magnitude = context.observe((_, database) => {
    const distinctKeys = database.collection(collection).distinctKeys(index);
    return distinctKeys ? Math.round(Math.log2(distinctKeys) / 2) : null;
  });
  return magnitude === null ? EQUAL ** index.fields.length : Math.max(4 ** -magnitude, 2 * SINGLE_DOCUMENT);
}

/** A field that is held to one value does not affect the order. */
function yieldsOrder(fields: readonly string[], { order, conditions }: FieldQuery): boolean {
  const varies = (name: string): boolean =>
    !conditions.some(({ field, operator }) => field === name && operator === "==");
  const varying = fields.filter(varies);
  return order !== undefined && order.fields.filter(varies).every((field, i) => field === varying[i]);
}

function candidateFor(
  index: IndexDefinition,
  fields: readonly string[],
  query: FieldQuery,
  special?: FieldLookup["method"],
): Candidate | undefined {
  const { conditions, context } = query;
  const find = (name: string | undefined, ...operators: string[]): Condition | undefined =>
    conditions.find(({ field, operator }) => field === name && operators.includes(operator));
  const matches: Condition[] = [];
  for (const field of fields) {
    const match = find(field, "==") ?? find(field, "IN");
    if (!match) break;
    matches.push(match);
  }
  const isComplete = matches.length === fields.length;
  const expands = fields.some((field) => field.includes("[*]"));
  const isOrdered = answers(index, "range") && !expands && special !== "_id";
  if (!isComplete && !isOrdered) return undefined;
  const [lower, upper] = [find(fields[matches.length], ">", ">="), find(fields[matches.length], "<", "<=")];

  // A sparse index lacks the documents with a null, so each field must be known to have none.
  const mayBeNull = (name: string): boolean =>
    index.sparse &&
    !conditions.some((condition) => condition.field === name && excludesNull(condition, context));
  if (fields.slice(matches.length).some(mayBeNull)) return undefined;
  const missesNull = fields.slice(0, matches.length).some(mayBeNull);

  const used = [...matches, lower, upper].filter((condition) => condition !== undefined);
  const isSorted = isOrdered && !missesNull && yieldsOrder(fields, query);
  if (used.length === 0 && !(isSorted && query.order?.fields.includes(fields[0] ?? ""))) return undefined;
  const perKey = isComplete ? shareOfOneKey(index, query) : EQUAL ** matches.length;
  const share = matches.reduce((product, match) => product * lengthOf(match), perKey);
  const lookup: FieldLookup = {
    method: isComplete ? (special ?? "equal") : "range",
    index,
    prefix: matches.map(({ value, operator }) => ({ value, isList: operator === "IN" })),
    lower: limitOf(lower),
    upper: limitOf(upper),
    descending: isSorted && query.order?.descending === true,
    missesNull,
  };
  return {
    lookups: [lookup],
    share: Math.min(1, share * (lower && upper ? TWO_BOUNDS : lower || upper ? ONE_BOUND : 1)),
    isSorted,
    covered: missesNull ? [] : used.flatMap(({ filter }) => filter ?? []),
  };
}

/** The ways in which one index can serve conditions on fields, or a sort by them. */
export function fieldCandidates(index: IndexDefinition, query: FieldQuery): Candidate[] {
  const candidates =
    kindOf(index).findsBy?.map((field) => candidateFor(index, [field], query, field)) ??
    (answers(index, "equal") ? [candidateFor(index, index.fields, query)] : []);
  return candidates.filter((candidate) => candidate !== undefined);
}
