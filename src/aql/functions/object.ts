import { toBool } from "../../values/casts.ts";
import { compareStrings } from "../../values/collation.ts";
import { valuesEqual } from "../../values/compare.ts";
import { ErrorNum } from "../../values/errors.ts";
import {
  getAttribute,
  isArray,
  isObject,
  setAttribute,
  type MutableObject,
  type Value,
  type ValueArray,
  type ValueObject,
} from "../../values/value.ts";
import { onArrays, onObject, wrongArgument } from "./arguments.ts";
import type { AqlFunction, FunctionContext } from "./definition.ts";
import { textOf } from "./string/text-of.ts";

function namesOf(object: ValueObject, withoutSystem: Value = false): string[] {
  const names = Object.keys(object);
  return toBool(withoutSystem) ? names.filter((name) => !name.startsWith("_")) : names;
}

function attributes(
  _context: FunctionContext,
  object: ValueObject,
  withoutSystem?: Value,
  sort: Value = false,
): Value {
  const names = namesOf(object, withoutSystem);
  return toBool(sort) ? names.sort(compareStrings) : names;
}

function values(_context: FunctionContext, object: ValueObject, withoutSystem?: Value): Value {
  return namesOf(object, withoutSystem).map((name) => object[name] ?? null);
}

/** Takes strings, numbers and arrays of strings. Other arguments are ignored, other elements warned of. */
function listedNames(context: FunctionContext, args: ValueArray): Set<string> {
  const names = new Set<string>();
  for (const argument of args) {
    if (typeof argument === "string" || typeof argument === "number") names.add(textOf(context, argument));
    if (!isArray(argument)) continue;
    for (const element of argument) {
      if (typeof element === "string") names.add(element);
      else wrongArgument(context, "an attribute name", element);
    }
  }
  return names;
}

/** The recursive forms descend into objects, but not into arrays. */
function selection(name: string, { keep, recursive }: { keep: boolean; recursive: boolean }): AqlFunction {
  function select(context: FunctionContext, object: ValueObject, names: ReadonlySet<string>): ValueObject {
    context.tick();
    const selected: MutableObject = {};
    for (const key of Object.keys(object)) {
      if (names.has(key) !== keep) continue;
      const value = object[key] ?? null;
      setAttribute(selected, key, recursive && isObject(value) ? select(context, value, names) : value);
    }
    return selected;
  }
  return {
    name,
    arity: [2, Infinity],
    run: onObject((context, object, ...names) => select(context, object, listedNames(context, names))),
  };
}

/** `owned` holds the nested objects that this merge made, which it may change instead of copying again. */
function mergeInto(
  context: FunctionContext,
  target: MutableObject,
  source: ValueObject,
  owned?: Set<ValueObject>,
): void {
  context.tick();
  for (const name of Object.keys(source)) {
    const value = source[name] ?? null;
    const current = owned ? getAttribute(target, name) : null;
    if (owned && isObject(value) && isObject(current)) {
      const nested: MutableObject = owned.has(current) ? current : { ...current };
      mergeInto(context, nested, value, owned.add(nested));
      setAttribute(target, name, nested);
    } else {
      setAttribute(target, name, value);
    }
  }
}

function merge(context: FunctionContext, args: ValueArray, recursive: boolean): Value {
  const owned = recursive ? new Set<ValueObject>() : undefined;
  const merged: MutableObject = {};
  for (const source of args.length === 1 && isArray(args[0]) ? args[0] : args) {
    if (!isObject(source)) return wrongArgument(context, "objects, or one array of objects", source);
    mergeInto(context, merged, source, owned);
  }
  return merged;
}

function matches(
  context: FunctionContext,
  document: Value,
  examples: Value,
  returnIndex: Value = false,
): Value {
  if (!isObject(document)) return false;
  const index = (isArray(examples) ? examples : [examples]).findIndex((example) => {
    context.tick();
    if (!isObject(example)) return wrongArgument(context, "an example object", example);
    return Object.keys(example).every((name) =>
      valuesEqual(example[name] ?? null, getAttribute(document, name)),
    );
  });
  return toBool(returnIndex) ? index : index >= 0;
}

function translate(context: FunctionContext, value: Value, lookup: Value, fallback: Value = value): Value {
  if (!isObject(lookup)) return wrongArgument(context, "an object to look the value up in", lookup);
  const name = textOf(context, value);
  return Object.hasOwn(lookup, name) ? getAttribute(lookup, name) : fallback;
}

function valueAt(context: FunctionContext, object: ValueObject, path: Value): Value {
  if (!isArray(path)) return wrongArgument(context, "the path as an array", path);
  let current: Value = path.length > 0 ? object : null;
  for (const step of path) {
    if (typeof step === "string") current = getAttribute(current, step);
    else if (typeof step === "number")
      current = isArray(current) ? (current[Math.trunc(step)] ?? null) : null;
    else return wrongArgument(context, "a path of strings and numbers", step);
  }
  return current;
}

/** Of two equal keys the first wins, as in an object literal. */
function zip(context: FunctionContext, [keys = [], members = []]: readonly ValueArray[]): Value {
  if (keys.length !== members.length) {
    const message = `expected as many values as keys, but got ${members.length} for ${keys.length}`;
    return context.warn(ErrorNum.argumentTypeMismatch, message);
  }
  const zipped: MutableObject = {};
  keys.forEach((key, i) => {
    context.tick();
    const name = textOf(context, key);
    if (!Object.hasOwn(zipped, name)) setAttribute(zipped, name, members[i] ?? null);
  });
  return zipped;
}

/** The slash-separated parts of an id, given as a string or as a document. */
function partsOfId(value: Value): string[] {
  const id = isObject(value) ? getAttribute(value, "_id") : value;
  return typeof id === "string" ? id.split("/", 3) : [];
}

function onId(pick: (collection: string, key: string) => Value): AqlFunction["run"] {
  return (context, value) => {
    const [collection, key, excess] = partsOfId(value);
    return collection !== undefined && key !== undefined && excess === undefined
      ? pick(collection, key)
      : wrongArgument(context, 'an id of the form "collection/key", or a document with one', value);
  };
}

function isSameCollection(context: FunctionContext, collection: Value, document: Value): Value {
  const [expected] = partsOfId(collection);
  const [actual] = partsOfId(document);
  if (!expected) return wrongArgument(context, "the name of a collection", collection);
  return actual ? actual === expected : wrongArgument(context, "an id, or a document with one", document);
}

export const objectFunctions: readonly AqlFunction[] = [
  { name: "ATTRIBUTES", aliases: ["KEYS"], arity: [1, 3], run: onObject(attributes) },
  { name: "VALUES", arity: [1, 2], run: onObject(values) },
  { name: "ENTRIES", arity: [1, 1], run: onObject((_context, object) => Object.entries(object)) },
  {
    name: "HAS",
    arity: [2, 2],
    run: (context, object, name) => isObject(object) && Object.hasOwn(object, textOf(context, name)),
  },
  selection("KEEP", { keep: true, recursive: false }),
  selection("KEEP_RECURSIVE", { keep: true, recursive: true }),
  selection("UNSET", { keep: false, recursive: false }),
  selection("UNSET_RECURSIVE", { keep: false, recursive: true }),
  { name: "MERGE", arity: [1, Infinity], run: (context, ...args) => merge(context, args, false) },
  { name: "MERGE_RECURSIVE", arity: [1, Infinity], run: (context, ...args) => merge(context, args, true) },
  { name: "MATCHES", arity: [2, 3], run: matches },
  { name: "TRANSLATE", arity: [2, 3], run: translate },
  { name: "VALUE", arity: [2, 2], run: onObject(valueAt) },
  { name: "ZIP", arity: [2, 2], run: onArrays(zip, ErrorNum.argumentTypeMismatch) },
  { name: "PARSE_IDENTIFIER", arity: [1, 1], run: onId((collection, key) => ({ collection, key })) },
  { name: "PARSE_COLLECTION", arity: [1, 1], run: onId((collection) => collection) },
  { name: "PARSE_KEY", arity: [1, 1], run: onId((_collection, key) => key) },
  { name: "IS_SAME_COLLECTION", arity: [2, 2], collectionArguments: [0], run: isSameCollection },
];
