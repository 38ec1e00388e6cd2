import { toBool, toInteger, toNumber, toText } from "../../values/casts.ts";
import { valuesEqual } from "../../values/compare.ts";
import { ErrorNum } from "../../values/errors.ts";
import { isArray, isObject, type Value, type ValueArray } from "../../values/value.ts";
import {
  onArray,
  onArrays,
  reserveElements,
  totalLength,
  wrongArgument,
  wrongArgumentError,
} from "./arguments.ts";
import type { AqlFunction, FunctionContext } from "./definition.ts";
import { concatenate, filterBySet, setOf } from "./sets.ts";
import { countCodePoints } from "./string/code-points.ts";

/** Runs a function that edits an array, and that reads null as an empty one. */
function onArrayOrNull(
  run: (context: FunctionContext, array: ValueArray, value: Value, option?: Value) => Value,
): AqlFunction["run"] {
  return (context, array, value, option) =>
    array === null || isArray(array)
      ? run(context, array ?? [], value, option)
      : wrongArgument(context, "an array or null", array);
}

function lengthOf(value: Value): number {
  if (isArray(value)) return value.length;
  if (isObject(value)) return Object.keys(value).length;
  if (typeof value === "boolean") return Number(value);
  return countCodePoints(toText(value));
}

function reverse(context: FunctionContext, value: Value): Value {
  if (isArray(value)) return value.toReversed();
  if (typeof value !== "string")
    return wrongArgument(context, "an array or a string", value, ErrorNum.arrayExpected);
  reserveElements(context, value.length);
  return Array.from(value).reverse().join("");
}

function indexOf(array: ValueArray, search: Value): number {
  if (typeof search !== "object" || search === null) return array.indexOf(search);
  return array.findIndex((element) => valuesEqual(element, search));
}

function position(
  _context: FunctionContext,
  array: ValueArray,
  search: Value,
  returnIndex: Value = false,
): Value {
  const index = indexOf(array, search);
  return toBool(returnIndex) ? index : index >= 0;
}

function slice(_context: FunctionContext, array: ValueArray, start: Value, length: Value = null): Value {
  const offset = toInteger(start);
  const from = offset < 0 ? Math.max(0, array.length + offset) : offset;
  if (length === null) return array.slice(from);
  const count = toInteger(length);
  return array.slice(from, count < 0 ? count : from + count);
}

function append(context: FunctionContext, array: Value, values: Value, unique: Value = false): Value {
  const added = isArray(values) ? values : [values];
  if (values === null || added.length === 0) return array;
  if (array === null) return values;
  if (!isArray(array)) return wrongArgument(context, "an array or null", array);
  return toBool(unique) ? [...setOf(context, [array, added])] : concatenate(context, [array, added]);
}

function addOne(place: (array: ValueArray, value: Value) => Value): AqlFunction["run"] {
  return onArrayOrNull((_context, array, value, unique = false) =>
    toBool(unique) && indexOf(array, value) >= 0 ? array : place(array, value),
  );
}

function dropOne(start: number, end?: number): AqlFunction["run"] {
  return (context, array) => {
    if (isArray(array)) return array.slice(start, end);
    return array === null ? null : wrongArgument(context, "an array or null", array);
  };
}

function removeNth(_context: FunctionContext, array: ValueArray, place: Value): Value {
  const offset = toNumber(place);
  const index = offset < 0 ? array.length + offset : offset;
  return index < 0 ? array : array.toSpliced(index, 1);
}

/** A negative limit is never reached. */
function removeValue(_context: FunctionContext, array: ValueArray, value: Value, limit: Value = null): Value {
  let remaining = limit === null ? -1 : toInteger(limit);
  return array.filter((element) => {
    if (remaining === 0 || !valuesEqual(element, value)) return true;
    remaining--;
    return false;
  });
}

function removeValues(context: FunctionContext, array: Value, values: Value): Value {
  if (values === null) return array;
  if (array === null) return [];
  if (!isArray(array) || !isArray(values))
    return wrongArgument(context, "two arrays", isArray(array) ? values : array);
  return filterBySet(context, array, setOf(context, [values]), false);
}

function replaceNth(
  context: FunctionContext,
  array: ValueArray,
  place: Value,
  value: Value,
  padding?: Value,
): Value {
  if (place === null) throw wrongArgumentError("REPLACE_NTH", "a position", place);
  const offset = toInteger(place);
  const index = offset < 0 ? Math.max(0, array.length + offset) : offset;
  if (index > array.length && padding === undefined) {
    throw wrongArgumentError("REPLACE_NTH", `a padding value, or a position up to ${array.length}`, index);
  }
  reserveElements(context, Math.max(array.length, index + 1));
  const replaced = [...array];
  while (replaced.length < index) replaced.push(padding ?? null);
  replaced[index] = value;
  return replaced;
}

/** Nested arrays can share their parts, so the result may be far larger than the input is in memory. */
function flatten(context: FunctionContext, array: ValueArray, depth: Value = 1): Value {
  const flat: Value[] = [];
  let nextCheck = 0;
  function collect(elements: ValueArray, levels: number): void {
    context.tick();
    const length = flat.length + elements.length;
    if (length > nextCheck) {
      reserveElements(context, length);
      nextCheck = length * 1.1;
    }
    for (const element of elements) {
      if (levels > 0 && isArray(element)) collect(element, levels - 1);
      else flat.push(element);
    }
  }
  collect(array, Math.max(1, toInteger(depth)));
  return flat;
}

function interleave(context: FunctionContext, arrays: readonly ValueArray[]): Value {
  reserveElements(context, totalLength(arrays));
  const woven: Value[] = [];
  for (let round = 0, remaining = arrays; remaining.length > 0; round++) {
    context.tick();
    remaining = remaining.filter((array) => round < array.length);
    for (const array of remaining) woven.push(array[round] ?? null);
  }
  return woven;
}

export const arrayFunctions: readonly AqlFunction[] = [
  { name: "LENGTH", aliases: ["COUNT"], arity: [1, 1], run: (_context, value) => lengthOf(value) },
  { name: "REVERSE", arity: [1, 1], run: reverse },
  { name: "FIRST", arity: [1, 1], run: onArray((_context, array) => array[0] ?? null) },
  { name: "LAST", arity: [1, 1], run: onArray((_context, array) => array.at(-1) ?? null) },
  { name: "NTH", arity: [2, 2], run: onArray((_context, array, index) => array[toInteger(index)] ?? null) },
  { name: "POSITION", aliases: ["CONTAINS_ARRAY"], arity: [2, 3], run: onArray(position) },
  { name: "SLICE", arity: [2, 3], run: onArray(slice, ErrorNum.argumentTypeMismatch) },
  { name: "APPEND", arity: [2, 3], run: append },
  { name: "PUSH", arity: [2, 3], run: addOne((array, value) => [...array, value]) },
  { name: "UNSHIFT", arity: [2, 3], run: addOne((array, value) => [value, ...array]) },
  { name: "POP", arity: [1, 1], run: dropOne(0, -1) },
  { name: "SHIFT", arity: [1, 1], run: dropOne(1) },
  { name: "REMOVE_NTH", arity: [2, 2], run: onArrayOrNull(removeNth) },
  { name: "REMOVE_VALUE", arity: [2, 3], run: onArrayOrNull(removeValue) },
  { name: "REMOVE_VALUES", arity: [2, 2], run: removeValues },
  { name: "REPLACE_NTH", arity: [3, 4], run: onArray(replaceNth, ErrorNum.argumentTypeMismatch) },
  { name: "FLATTEN", arity: [1, 2], run: onArray(flatten) },
  { name: "INTERLEAVE", arity: [2, Infinity], run: onArrays(interleave) },
];
