import { ArangoError, badParameter, ErrorNum } from "../values/errors.ts";
import {
  describeValue,
  getAttribute,
  isArray,
  isObject,
  type Value,
  type ValueObject,
} from "../values/value.ts";
import { parseField } from "./fields.ts";
import type { IndexDefinition } from "./index.ts";

export const PRIMARY_INDEX: IndexDefinition = {
  id: "0",
  name: "primary",
  type: "primary",
  fields: ["_key"],
  unique: true,
  sparse: false,
};

export const EDGE_INDEX: IndexDefinition = {
  id: "1",
  name: "edge",
  type: "edge",
  fields: ["_from", "_to"],
  unique: false,
  sparse: false,
};

type Settings = Omit<IndexDefinition, "id" | "name">;

const VALID_NAME = /^[A-Za-z][\w-]{0,255}$/;
const MAX_STORED_VALUES = 32;
const DEFAULT_MIN_LENGTH = 2;
const KNOWN_TYPES = '"persistent", "hash", "skiplist", "geo", "fulltext" or "ttl"';

/** Validates what `ensureIndex` was given and fills in the defaults. Unknown options are ignored. */
export function parseIndexDefinition(input: Value, id: string): IndexDefinition {
  if (!isObject(input)) {
    throw badParameter(
      `an index is described by an object with type and fields, not ${describeValue(input)}`,
    );
  }
  const settings = parseSettings(input);
  const name = getAttribute(input, "name") ?? "";
  if (name === "") return { id, name: `idx_${id}`, ...settings };
  if (typeof name === "string" && VALID_NAME.test(name)) return { id, name, ...settings };
  throw new ArangoError(
    ErrorNum.illegalName,
    `${describeValue(name)} is not a valid index name; start with a letter and use at most 256 letters, digits, _ and -`,
  );
}

function parseSettings(input: ValueObject): Settings {
  const type = getAttribute(input, "type");
  switch (type) {
    case "hash":
    case "skiplist":
    case "persistent":
      return { type, ...parseValueSettings(input) };
    case "geo":
      return parseGeoSettings(input);
    case "fulltext":
      return parseFulltextSettings(input);
    case "ttl":
      return parseTtlSettings(input);
    case "primary":
    case "edge":
      throw new ArangoError(
        ErrorNum.forbidden,
        `the ${type} index comes with its collection and cannot be created`,
      );
    case "inverted":
    case "mdi":
    case "mdi-prefixed":
    case "zkd":
    case "vector":
      throw new ArangoError(ErrorNum.notImplemented, `${type} indexes are not supported; use ${KNOWN_TYPES}`);
    default:
      throw badParameter(`the index type must be ${KNOWN_TYPES}, not ${describeValue(type)}`);
  }
}

function parseValueSettings(input: ValueObject): Omit<Settings, "type"> {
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

function parseGeoSettings(input: ValueObject): Settings {
  const common = parseSparseSettings(input, 2);
  return {
    type: "geo",
    ...common,
    geoJson: readFlag(input, "geoJson", false) && common.fields.length === 1,
    legacyPolygons: readFlag(input, "legacyPolygons", false),
  };
}

function parseFulltextSettings(input: ValueObject): Settings {
  const minLength = getAttribute(input, "minLength") ?? DEFAULT_MIN_LENGTH;
  if (typeof minLength !== "number") {
    throw badParameter(`minLength of a fulltext index must be a number, not ${describeValue(minLength)}`);
  }
  return {
    type: "fulltext",
    ...parseSparseSettings(input, 1),
    minLength: Math.max(1, Math.trunc(minLength)),
  };
}

function parseTtlSettings(input: ValueObject): Settings {
  const expireAfter = getAttribute(input, "expireAfter");
  if (typeof expireAfter !== "number" || expireAfter < 0) {
    throw badParameter(`a ttl index needs expireAfter, 0 or more seconds, not ${describeValue(expireAfter)}`);
  }
  if (readFlag(input, "unique", false)) throw badParameter("a ttl index cannot be unique");
  return { type: "ttl", ...parseSparseSettings(input, 1), estimates: false, expireAfter };
}

/** What geo, fulltext and ttl indexes share: always sparse, never unique, and no `[*]`. */
function parseSparseSettings(input: ValueObject, maxFields: number): Omit<Settings, "type"> {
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

const IDENTIFYING = [
  "type",
  "unique",
  "sparse",
  "geoJson",
  "legacyPolygons",
  "minLength",
  "expireAfter",
] as const;

/** Whether `ensureIndex` takes one for the other. Ids, names and tuning options do not count. */
export function isSameIndex(a: IndexDefinition, b: IndexDefinition): boolean {
  return (
    IDENTIFYING.every((setting) => a[setting] === b[setting]) &&
    a.fields.length === b.fields.length &&
    a.fields.every((field, i) => field === b.fields[i])
  );
}

/** ArangoDB's default cell settings, which drivers expect in a description. They tune nothing here. */
const GEO_CELL_SETTINGS = { bestIndexedLevel: 17, worstIndexedLevel: 4, maxNumCoverCells: 8 };

/** The index as `indexes()` lists it. Only the kinds that keep a selectivity estimate show one. */
export function describeIndex(
  definition: IndexDefinition,
  collectionName: string,
  selectivityEstimate = 1,
): ValueObject {
  const { id, type, unique, estimates } = definition;
  return {
    ...definition,
    id: `${collectionName}/${id}`,
    ...(type === "geo" && GEO_CELL_SETTINGS),
    ...((estimates || unique || type === "edge") && {
      selectivityEstimate: unique ? 1 : selectivityEstimate,
    }),
  };
}
