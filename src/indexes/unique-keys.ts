import { ArangoError, ErrorNum } from "../values/errors.ts";
import type { StoredDocument } from "../values/value.ts";
import type { IndexDefinition } from "./index.ts";
import { KeyReader, MAX_COMBINATIONS, type Key } from "./keys.ts";

const readers = new WeakMap<IndexDefinition, KeyReader>();

function readerOf(index: IndexDefinition): KeyReader {
  let reader = readers.get(index);
  if (!reader)
    readers.set(index, (reader = new KeyReader(index, index.unique && index.deduplicate === false)));
  return reader;
}

/**
 * Gives the keys that a document claims in a unique index: none if a sparse index leaves it out, and
 * several for `[*]`. With `deduplicate: false` a key can come twice, which is itself a violation.
 */
export function uniqueKeysOf(definition: IndexDefinition): (document: StoredDocument) => readonly Key[] {
  const reader = readerOf(definition);
  return (document) => reader.keysOf(document);
}

/** Whether `checkKeyCount` can refuse a document. */
export function limitsKeyCount(index: IndexDefinition): boolean {
  return index.fields.length > 1 && readerOf(index).multiplies;
}

/** Throws 1216 if the document's arrays multiply to more keys than an index takes. */
export function checkKeyCount(index: IndexDefinition, document: StoredDocument): void {
  if (!limitsKeyCount(index) || !readerOf(index).isOversized(document)) return;
  const counts = readerOf(index)
    .choicesOf(document)
    .map((values) => values.length);
  throw new ArangoError(
    ErrorNum.documentTooLarge,
    `document "${document._key}" is too large for index "${index.name}" over ${index.fields.join(", ")}: ` +
      `it has ${counts.join(" × ")} combinations of values, and the most is ${MAX_COMBINATIONS}; ` +
      "shorten the arrays, or give each an index of its own",
  );
}
