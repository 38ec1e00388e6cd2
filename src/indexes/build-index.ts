import type { Task } from "../values/task.ts";
import type { Index, IndexDefinition, IndexedDocuments, IndexQuery } from "./index.ts";
import { kindOf, structureOf } from "./kinds.ts";

const parts = new WeakMap<IndexDefinition, Map<string, IndexDefinition>>();

/**
 * What has to be built to answer a query: the index itself or, where a kind keeps several structures, such as
 * the two sides of the edge index, one of its other parts. A part has its index's id, and is always the same object.
 */
export function partFor(index: IndexDefinition, query: IndexQuery): IndexDefinition {
  const name = kindOf(index).partFor?.(query);
  if (name === undefined) return index;
  let known = parts.get(index);
  if (!known) parts.set(index, (known = new Map<string, IndexDefinition>()));
  let part = known.get(name);
  if (!part) known.set(name, (part = { ...index, part: name }));
  return part;
}

/** Builds what `partFor` gave. The documents must not change during the pauses; the index does not keep them. */
export function buildIndex(part: IndexDefinition, documents: IndexedDocuments): Task<Index> {
  return structureOf(part).build(part, documents);
}
