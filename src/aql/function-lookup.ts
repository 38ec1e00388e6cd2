import { ArangoError, ErrorNum, type Position } from "../values/errors.ts";
import { describeMissingFeature, type FeatureName } from "../values/features.ts";
import type { AqlFunction } from "./functions/definition.ts";
import { queryError } from "./syntax/query-error.ts";

export type FindFunction = (name: string) => AqlFunction | undefined;

/** The functions that features bring: a few by name, which tell whether the feature is there, and whole families. */
const FEATURES: readonly (readonly [FeatureName, names: string, prefix?: string])[] = [
  ["analyzers", "TOKENS"],
  ["dates", "IS_DATESTRING", "DATE_"],
  ["fulltext", "FULLTEXT"],
  ["geo", "DISTANCE IS_IN_POLYGON NEAR WITHIN WITHIN_RECTANGLE", "GEO_"],
  ["hashes", "CRC32 FNV64 HASH MD5 MINHASH_COUNT MINHASH_ERROR SHA1 SHA256 SHA512"],
  ["schemas", "SCHEMA_VALIDATE"],
  ["simpleQueries", "SKIPLIST"],
];

function missingFeatureWith(find: FindFunction, name: string): FeatureName | undefined {
  return FEATURES.find(([, list, prefix]) => {
    const names = list.split(" ");
    return !names.some(find) && (names.includes(name) || (prefix && name.startsWith(prefix)));
  })?.[0];
}

function functionError(errorNum: number, message: string, position: Position | undefined): ArangoError {
  return position ? queryError(errorNum, message, position) : new ArangoError(errorNum, message);
}

export function requireFunction(find: FindFunction, name: string, position?: Position): AqlFunction {
  const found = find(name.toUpperCase());
  if (found) return found;
  const feature = name.includes("::") ? undefined : missingFeatureWith(find, name.toUpperCase());
  if (feature)
    throw functionError(ErrorNum.notImplemented, describeMissingFeature(feature, `${name}()`), position);
  throw name.includes("::")
    ? functionError(ErrorNum.functionNotFound, `user function ${name}() is not registered`, position)
    : functionError(ErrorNum.functionNameUnknown, `there is no function ${name}(); check its name`, position);
}

export function checkArity(
  callee: Pick<AqlFunction, "name" | "arity">,
  count: number,
  position?: Position,
): void {
  const [fewest, most] = callee.arity;
  if (count >= fewest && count <= most) return;
  const expected =
    fewest === most ? fewest : most === Infinity ? `at least ${fewest}` : `${fewest} to ${most}`;
  const message = `${callee.name}() takes ${expected} argument(s), not ${count}`;
  throw functionError(ErrorNum.argumentNumberMismatch, message, position);
}
