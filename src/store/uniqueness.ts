import type { IndexDefinition } from "../indexes/index.ts";
import { isBuiltIn } from "../indexes/kinds.ts";
import { checkKeyCount, uniqueKeysOf } from "../indexes/unique-keys.ts";
import { ArangoError, ErrorNum } from "../values/errors.ts";
import { ValueSet } from "../values/value-map.ts";
import { describeValue, type StoredDocument, type Value } from "../values/value.ts";
import type { CollectionReader } from "./reader.ts";

/** Whether writes are checked against this index. Keys are unique without the primary one. */
export function isConstraint(index: IndexDefinition): boolean {
  return index.unique && !isBuiltIn(index);
}

/** Throws if another document holds one of `document`'s keys in a unique index, or if it has too many keys. */
export function checkUnique(
  documents: CollectionReader,
  indexes: readonly IndexDefinition[],
  document: StoredDocument,
): void {
  for (let i = 0; i < indexes.length; i++) {
    const index = indexes[i] as IndexDefinition;
    checkKeyCount(index, document);
    if (isConstraint(index)) checkIndex(documents, index, document);
  }
}

function checkIndex(documents: CollectionReader, index: IndexDefinition, document: StoredDocument): void {
  const keys = uniqueKeysOf(index)(document);
  const seen = keys.length > 1 ? new ValueSet() : undefined;
  keys.forEach((values) => {
    if (seen?.add(values) === false) throw uniqueViolation(index, values, document._key);
    documents.scanIndex(index, { kind: "equal", values }, ({ _key }) => {
      if (_key !== document._key) throw uniqueViolation(index, values, _key);
      return true;
    });
  });
}

export function uniqueViolation(
  index: IndexDefinition,
  values: readonly Value[],
  otherKey: string,
): ArangoError {
  return new ArangoError(
    ErrorNum.uniqueConstraintViolated,
    `unique constraint violated in index "${index.name}" (${index.type} over ${index.fields.join(", ")}): ` +
      `${values.map(describeValue).join(", ")} is already taken; conflicting key: ${otherKey}`,
  );
}
