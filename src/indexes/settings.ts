/** Reads the options of `ensureIndex` for each kind of index. */
import { ArangoError, badParameter, ErrorNum } from "../values/errors.ts";
import { describeValue, getAttribute, isArray, type ValueObject } from "../values/value.ts";
import { parseField } from "./fields.ts";
import type { IndexDefinition } from "./index.ts";

export type Settings = Omit<IndexDefinition, "id" | "name" | "type" | "part">;

const MAX_STORED_VALUES = 32;
const DEFAULT_MIN_LENGTH = 2;

export function parseValueSettings(input: ValueObject): Settings {
  const fields = readFields(input, Infinity);
  const storedValues = readPaths(input, "storedValues");
  if (storedValues.length > MAX_STORED_VALUES) {
    throw badParameter(`an index can have at most ${MAX_STORED_VALUES} storedValues`);
  }
  const shared = storedValues.find((path) => fields.includes(path));
  if (shared !== undefined) {
    throw badParameter(`${describeValue(shared)} is in both fields and storedValues; list it once`);
  }
  return {
    fields,
    unique: readFlag(input, "unique", false),
    sparse: readFlag(input, "sparse", false),
    deduplicate: readFlag(input, "deduplicate", true),
    estimates: readFlag(input, "estimates", true),
    cacheEnabled: readFlag(input, "cacheEnabled", false),
    ...(storedValues.length > 0 && { storedValues }),
  };
}

export function parseGeoSettings(input: ValueObject): Settings {
  const common = parseSparseSettings(input, 2);
  return {
    ...common,
    geoJson: readFlag(input, "geoJson", false) && common.fields.length === 1,
    legacyPolygons: readFlag(input, "legacyPolygons", false),
  };
}

export function parseFulltextSettings(input: ValueObject): Settings {
  const minLength = getAttribute(input, "minLength") ?? DEFAULT_MIN_LENGTH;
  if (typeof minLength !== "number") {
    throw badParameter(`minLength of a fulltext index must be a number, not ${describeValue(minLength)}`);
  }
  return {
    ...parseSparseSettings(input, 1),
    minLength: Math.max(1, Math.trunc(minLength)),
  };
}

export function parseTtlSettings(input: ValueObject): Settings {
  const expireAfter = getAttribute(input, "expireAfter");
  if (typeof expireAfter !== "number" || expireAfter < 0) {
    throw badParameter(`a ttl index needs expireAfter, 0 or more seconds, not ${describeValue(expireAfter)}`);
  }
  if (readFlag(input, "unique", false)) throw badParameter("a ttl index cannot be unique");
  return { ...parseSparseSettings(input, 1), estimates: false, expireAfter };
}

/** What geo, fulltext and ttl indexes share: always sparse, never unique, and no `[*]`. */
function parseSparseSettings(input: ValueObject, maxFields: number): Settings {
  const fields = readFields(input, maxFields);
  const expanded = fields.find((field) => parseField(field).elementPath);
  if (expanded !== undefined) {
    throw new ArangoError(
      ErrorNum.attributeParserFailed,
      `only hash, skiplist and persistent indexes expand an array; remove [*] from ${describeValue(expanded)}`,
    );
  }
  return { fields, unique: false, sparse: true };
}

function readFields(input: ValueObject, maxFields: number): readonly string[] {
  const fields = readPaths(input, "fields");
  if (fields.length === 0) throw badParameter('an index needs at least one field, as in fields: ["name"]');
  if (fields.length > maxFields) {
    throw badParameter(`the index has ${fields.length} fields, but for its type the most is ${maxFields}`);
  }
  for (const field of fields) {
    const { path, elementPath = [] } = parseField(field);
    const names = [...path, ...elementPath];
    if (names.includes("_id")) {
      throw badParameter(`cannot index ${describeValue(field)}: no attribute named _id can be indexed`);
    }
    if (names.some((name) => name.startsWith(":") || name.endsWith(":"))) {
      throw badParameter(`cannot index ${describeValue(field)}: a name must not start or end with a colon`);
    }
  }
  return fields;
}

function readPaths(input: ValueObject, option: string): readonly string[] {
  const paths = getAttribute(input, option) ?? [];
  if (!isArray(paths) || !paths.every((path): path is string => typeof path === "string" && path !== "")) {
    throw badParameter(
      `${option} of an index must be an array of attribute paths, not ${describeValue(paths)}`,
    );
  }
  if (new Set(paths).size < paths.length) {
    throw badParameter(`${option} of an index names an attribute twice: ${describeValue(paths)}`);
  }
  return [...paths];
}

function readFlag(input: ValueObject, option: string, fallback: boolean): boolean {
  const flag = getAttribute(input, option) ?? fallback;
  if (typeof flag === "boolean") return flag;
  throw badParameter(`${option} of an index must be true or false, not ${describeValue(flag)}`);
}
