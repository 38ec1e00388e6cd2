import { ArangoError, badParameter, ErrorNum } from "../values/errors.ts";
import { describeValue, getAttribute, isObject, type Value, type ValueObject } from "../values/value.ts";
import type { IndexDefinition, IndexType } from "./index.ts";
import { answers, INDEX_KINDS, kindOf } from "./kinds.ts";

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

export const INDEX_TYPES = Object.keys(INDEX_KINDS) as readonly IndexType[];

const UNSUPPORTED_TYPES = ["inverted", "mdi", "mdi-prefixed", "zkd", "vector"];
const VALID_NAME = /^[A-Za-z][\w-]{0,255}$/;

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

function parseSettings(input: ValueObject): Omit<IndexDefinition, "id" | "name"> {
  const given = getAttribute(input, "type");
  const type = INDEX_TYPES.find((known) => known === given);
  if (type) {
    const { parse } = INDEX_KINDS[type];
    if (parse) return { type, ...parse(input) };
    throw new ArangoError(
      ErrorNum.forbidden,
      `the ${type} index comes with its collection and cannot be created`,
    );
  }
  const choices = INDEX_TYPES.filter((known) => INDEX_KINDS[known].parse).map(describeValue);
  const known = `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}`;
  throw typeof given === "string" && UNSUPPORTED_TYPES.includes(given)
    ? new ArangoError(ErrorNum.notImplemented, `${given} indexes are not supported; use ${known}`)
    : badParameter(`the index type must be ${known}, not ${describeValue(given)}`);
}

/** Whether `ensureIndex` takes one for the other. Ids, names, parts and tuning options do not count. */
export function isSameIndex(a: IndexDefinition, b: IndexDefinition): boolean {
  const identifying = ["type", "unique", "sparse", ...(kindOf(a).identifying ?? [])] as const;
  return (
    identifying.every((setting) => a[setting] === b[setting]) &&
    a.fields.length === b.fields.length &&
    a.fields.every((field, i) => field === b.fields[i])
  );
}

/** The index as `indexes()` lists it. Only the kinds that keep a selectivity estimate show one. */
export function describeIndex(
  definition: IndexDefinition,
  collectionName: string,
  selectivityEstimate = 1,
): ValueObject {
  const { id, unique, estimates } = definition;
  return {
    ...definition,
    id: `${collectionName}/${id}`,
    ...kindOf(definition).described,
    ...((estimates || unique || answers(definition, "edge")) && {
      selectivityEstimate: unique ? 1 : selectivityEstimate,
    }),
  };
}
