import type { StoredDocument } from "../values/value.ts";
import type { IndexDefinition } from "./index.ts";
import { KeyReader, type Key } from "./keys.ts";

/**
 * Gives the keys that a document claims in a unique index: none if a sparse index leaves it out, and
 * several for `[*]`. With `deduplicate: false` a key can come twice, which is itself a violation.
 */
export function uniqueKeysOf(definition: IndexDefinition): (document: StoredDocument) => readonly Key[] {
  const reader = new KeyReader(definition, definition.deduplicate === false);
  return (document) => reader.keysOf(document);
}
