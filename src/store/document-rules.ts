import { ArangoError, ErrorNum } from "../values/errors.ts";
import { missingFeature } from "../values/features.ts";
import { documentId, isValidDocumentId } from "../values/keys.ts";
import {
  describeValue,
  isArray,
  isObject,
  MAX_DATA_DEPTH,
  type StoredDocument,
  type Value,
  type ValueObject,
} from "../values/value.ts";
import type { CollectionDefinition } from "./catalog.ts";
import type { SchemaValidator } from "./collection-schema.ts";

/** The most that a document may take as UTF-8 JSON. */
const MAX_DOCUMENT_BYTES = 16 * 1024 * 1024;
/** No unit that `countUnits` counts takes more JSON than this; a number comes closest. */
const MAX_BYTES_PER_UNIT = 26;

export function requireObject(value: Value): ValueObject {
  if (isObject(value)) return value;
  throw new ArangoError(
    ErrorNum.documentTypeInvalid,
    `a document must be an object, not ${describeValue(value)}`,
  );
}

/** Puts the system attributes first, in ArangoDB's order, whatever `body` says about them. */
export function assembleDocument(
  { name, isEdge }: CollectionDefinition,
  _key: string,
  _rev: string,
  body: ValueObject,
): StoredDocument {
  const _id = documentId(name, _key);
  const document = isEdge
    ? { _key, _id, _from: edgeEnd(body, "_from", name), _to: edgeEnd(body, "_to", name), _rev, ...body }
    : { _key, _id, _rev, ...body };
  document._key = _key;
  document._id = _id;
  document._rev = _rev;
  checkSize(document);
  return document;
}

function edgeEnd(body: ValueObject, side: "_from" | "_to", collection: string): string {
  const id = body[side];
  if (isValidDocumentId(id)) return id;
  throw new ArangoError(
    ErrorNum.invalidEdgeAttribute,
    `an edge in "${collection}" needs ${side} in the form "collection/key", but has ${describeValue(id)}`,
  );
}

function checkSize(document: StoredDocument): void {
  const units = countUnits(document, 0);
  if (units * MAX_BYTES_PER_UNIT <= MAX_DOCUMENT_BYTES) return;
  if (
    units > MAX_DOCUMENT_BYTES ||
    new TextEncoder().encode(JSON.stringify(document)).length > MAX_DOCUMENT_BYTES
  ) {
    throw new ArangoError(
      ErrorNum.documentTooLarge,
      `document "${document._id}" is larger than 16 MiB as JSON; split it into several documents`,
    );
  }
}

/** Values plus characters: a quick lower bound of the JSON size, given up once past the limit. */
function countUnits(value: Value, depth: number): number {
  if (typeof value === "string") return 1 + value.length;
  if (typeof value !== "object" || value === null) return 1;
  if (depth >= MAX_DATA_DEPTH) {
    throw new ArangoError(
      ErrorNum.tooMuchNesting,
      `a document may nest at most ${MAX_DATA_DEPTH} levels deep`,
    );
  }
  let units = 1;
  if (isArray(value)) {
    for (let i = 0; i < value.length && units <= MAX_DOCUMENT_BYTES; i++)
      units += countUnits(value[i] as Value, depth + 1);
  } else {
    for (const name in value) {
      if ((units += name.length + countUnits(value[name] as Value, depth + 1)) > MAX_DOCUMENT_BYTES) break;
    }
  }
  return units;
}

export function requireValidator(
  validator: SchemaValidator | undefined,
  collection: string,
): SchemaValidator {
  if (validator) return validator;
  throw missingFeature("schemas", `checking the schema of collection "${collection}"`);
}

export function checkSchema(
  schemas: SchemaValidator | undefined,
  { name, schema }: CollectionDefinition,
  before: StoredDocument | undefined,
  after: StoredDocument,
): void {
  if (schema === null || schema.level === "none" || (before && schema.level === "new")) return;
  const validator = requireValidator(schemas, name);
  const violation = validator.violation(schema, after);
  if (violation === undefined) return;
  if (before && schema.level === "moderate" && validator.violation(schema, before) !== undefined) return;
  throw new ArangoError(
    ErrorNum.validationFailed,
    schema.message
      ? `${schema.message} (document "${after._id}": ${violation})`
      : `document "${after._id}" does not match the collection's schema: ${violation}`,
  );
}

export function checkRevision(document: StoredDocument, expected: Value | undefined): void {
  if (expected === undefined || expected === null || expected === document._rev) return;
  const { _key, _id, _rev } = document;
  throw new ArangoError(
    ErrorNum.conflict,
    `conflict: document "${_id}" has revision "${_rev}", not ${describeValue(expected)}; read it again and retry`,
    { code: 412, document: { _key, _id, _rev } },
  );
}

/** Whether `versionAttribute` says that `incoming` is no newer than what is stored. */
export function isOutdated(
  stored: StoredDocument,
  incoming: ValueObject,
  attribute: string | undefined,
): boolean {
  if (!attribute) return false;
  const [current, offered] = [stored[attribute], incoming[attribute]];
  if (typeof current !== "number" || typeof offered !== "number" || current < 0 || offered < 0) return false;
  return Math.floor(offered) <= Math.floor(current);
}
