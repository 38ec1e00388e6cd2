import { compareValues } from "../../values/compare.ts";
import { ErrorNum } from "../../values/errors.ts";
import { ValueSet } from "../../values/value-map.ts";
import type { Value, ValueArray } from "../../values/value.ts";
import { onArray, onArrays, reserveElements, totalLength } from "./arguments.ts";
import type { AqlFunction, FunctionContext } from "./definition.ts";

/** The distinct elements of all the arrays, in the order in which they first appear. */
export function setOf(context: FunctionContext, arrays: readonly ValueArray[]): ValueSet {
  const set = new ValueSet();
  for (const array of arrays) {
    for (const element of array) {
      context.tick();
      set.add(element);
    }
  }
  return set;
}

/** The elements that are in `set`, or those that are not. */
export function filterBySet(
  context: FunctionContext,
  array: ValueArray,
  set: ValueSet,
  keepMembers: boolean,
): Value[] {
  return array.filter((element) => {
    context.tick();
    return set.has(element) === keepMembers;
  });
}

export function concatenate(context: FunctionContext, arrays: readonly ValueArray[]): Value[] {
  reserveElements(context, totalLength(arrays));
  const all: Value[] = [];
  for (const array of arrays) for (const element of array) all.push(element);
  return all;
}

function sortInPlace(context: FunctionContext, values: Value[]): Value[] {
  return values.sort((a, b) => {
    context.tick();
    return compareValues(a, b);
  });
}

function intersection(context: FunctionContext, arrays: readonly ValueArray[]): Value[] {
  let shared = [...setOf(context, arrays.slice(0, 1))];
  for (const array of arrays.slice(1)) shared = filterBySet(context, shared, setOf(context, [array]), true);
  return shared;
}

function minus(context: FunctionContext, arrays: readonly ValueArray[]): Value[] {
  return filterBySet(
    context,
    [...setOf(context, arrays.slice(0, 1))],
    setOf(context, arrays.slice(1)),
    false,
  );
}

/** A value that one array holds twice does not occur "only once" either. */
function outersection(context: FunctionContext, arrays: readonly ValueArray[]): Value[] {
  const seen = new ValueSet();
  const repeated = new ValueSet();
  for (const element of concatenate(context, arrays)) {
    context.tick();
    if (!seen.add(element)) repeated.add(element);
  }
  return filterBySet(context, [...seen], repeated, false);
}

function jaccard(context: FunctionContext, arrays: readonly ValueArray[]): number {
  const { size } = setOf(context, arrays);
  return size === 0 ? 1 : intersection(context, arrays).length / size;
}

/** Array functions that sort, or that treat arrays as sets. */
export const setFunctions: readonly AqlFunction[] = [
  {
    name: "COUNT_DISTINCT",
    aliases: ["COUNT_UNIQUE"],
    arity: [1, 1],
    run: onArray((context, array) => setOf(context, [array]).size),
  },
  { name: "UNIQUE", arity: [1, 1], run: onArray((context, array) => [...setOf(context, [array])]) },
  { name: "SORTED", arity: [1, 1], run: onArray((context, array) => sortInPlace(context, [...array])) },
  {
    name: "SORTED_UNIQUE",
    arity: [1, 1],
    run: onArray((context, array) => sortInPlace(context, [...setOf(context, [array])])),
  },
  { name: "UNION", arity: [2, Infinity], run: onArrays(concatenate, ErrorNum.argumentTypeMismatch) },
  {
    name: "UNION_DISTINCT",
    arity: [2, Infinity],
    run: onArrays((context, arrays) => [...setOf(context, arrays)], ErrorNum.argumentTypeMismatch),
  },
  { name: "INTERSECTION", arity: [2, Infinity], run: onArrays(intersection) },
  { name: "MINUS", arity: [2, Infinity], run: onArrays(minus) },
  { name: "OUTERSECTION", arity: [2, Infinity], run: onArrays(outersection) },
  { name: "JACCARD", arity: [2, 2], run: onArrays(jaccard) },
];
