import { parseField } from "../../../indexes/fields.ts";
import type { Bound, IndexDefinition, RangeQuery } from "../../../indexes/index.ts";
import { compareValues } from "../../../values/compare.ts";
import { badParameter, ErrorNum } from "../../../values/errors.ts";
import type { Task } from "../../../values/task.ts";
import { describeValue, getPath, isArray, isObject } from "../../../values/value.ts";
import type { StoredDocument, Value, ValueObject } from "../../../values/value.ts";
import { wrongArgumentError } from "../arguments.ts";
import type { AqlFunction } from "../definition.ts";
import { lookupFunction, type Lookup } from "./lookup.ts";

/** The signs of `compareValues(attribute, value)` that satisfy each operator. */
const SIGNS_BY_OPERATOR = new Map<Value | undefined, readonly number[]>([
  ["==", [0]],
  ["<", [-1]],
  ["<=", [-1, 0]],
  [">", [1]],
  [">=", [0, 1]],
]);

interface Comparison extends Bound {
  readonly path: readonly string[];
  readonly signs: readonly number[];
}

function parseComparisons(field: string, list: Value | undefined): Comparison[] {
  const { path } = parseField(field);
  return (isArray(list) && list.length > 0 ? list : [null]).map((pair) => {
    const signs = isArray(pair) && pair.length === 2 && SIGNS_BY_OPERATOR.get(pair[0]);
    if (signs) return { path, signs, value: pair[1] ?? null, inclusive: signs.includes(0) };
    throw badParameter(
      `SKIPLIST() expected pairs such as [[">", 0]] for ${describeValue(field)}, ` +
        `with ==, <, <=, > or >=, but got ${describeValue(list)}`,
    );
  });
}

/** Leading equalities and the next field's bounds narrow the scan. It may still hold more than is wanted. */
function rangeFor(byField: readonly (readonly Comparison[])[]): RangeQuery {
  const prefix: Value[] = [];
  for (const comparisons of byField) {
    const equality = comparisons.find(({ signs }) => signs.every((sign) => sign === 0));
    if (!equality) {
      const [lower, upper] = [1, -1].map((side) => comparisons.find(({ signs }) => signs.includes(side)));
      return { kind: "range", prefix, lower, upper, descending: false };
    }
    prefix.push(equality.value);
  }
  return { kind: "range", prefix, descending: false };
}

function servesCondition({ type, fields }: IndexDefinition, condition: ValueObject): boolean {
  if (type !== "skiplist" && type !== "persistent") return false;
  if (fields.some((field) => parseField(field).elementPath)) return false;
  // An object moves names such as "1" to its front, so the fields are put through one too.
  const names = Object.keys(Object.fromEntries(fields.map((field) => [field, null])));
  return compareValues(names, Object.keys(condition)) === 0;
}

function* skiplist(lookup: Lookup, condition: Value, skip: Value = null, limit: Value = null): Task<Value> {
  if (!isObject(condition)) throw wrongArgumentError("SKIPLIST", "an object as the condition", condition);
  const start = lookup.count(skip ?? 0, "skip");
  const end = limit === null ? Infinity : start + lookup.count(limit, "limit");
  const index = lookup.index(
    (candidate) => servesCondition(candidate, condition),
    ErrorNum.noIndex,
    `a skiplist or persistent index on exactly ${describeValue(Object.keys(condition))}`,
  );
  const byField = index.fields.map((field) => parseComparisons(field, condition[field]));
  const comparisons = byField.flat();
  const matches = (document: StoredDocument): boolean =>
    comparisons.every(({ path, signs, value }) =>
      signs.includes(Math.sign(compareValues(getPath(document, path), value))),
    );
  return (yield* lookup.collect(index, rangeFor(byField), end, matches)).slice(start);
}

export const skiplistLookup: AqlFunction = {
  ...lookupFunction("SKIPLIST", [2, 4], skiplist),
  listsDocuments: true,
};
