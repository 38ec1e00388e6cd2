import { EdgeIndex } from "./edge-index.ts";
import { FulltextIndex } from "./fulltext/fulltext-index.ts";
import { GeoIndex } from "./geo/geo-index.ts";
import { HashIndex } from "./hash-index.ts";
import type { Index, IndexDefinition, IndexedDocuments } from "./index.ts";
import type { KeyedDocuments } from "./keys.ts";
import { OrderedIndex } from "./ordered-index.ts";
import { PrimaryIndex } from "./primary-index.ts";
import { TtlIndex } from "./ttl-index.ts";

/**
 * Builds an index over the documents present. `documents` must stay a live view of the collection,
 * since some indexes put off their work until they are scanned.
 */
export function buildIndex(definition: IndexDefinition, documents: IndexedDocuments): Index {
  switch (definition.type) {
    case "primary":
      return new PrimaryIndex(documents);
    case "edge":
      return new EdgeIndex(documents);
    case "hash":
    case "skiplist":
    case "persistent":
      return buildKeyedIndex(definition, documents);
    case "ttl":
      return new TtlIndex(definition, documents);
    case "fulltext":
      return new FulltextIndex(definition, documents);
    case "geo":
      return new GeoIndex(definition, documents);
  }
}

/** A hash or ordered index. It reads the documents once, and so needs no live view. */
export function buildKeyedIndex(definition: IndexDefinition, documents: KeyedDocuments): Index {
  return definition.type === "hash"
    ? new HashIndex(definition, documents)
    : new OrderedIndex(definition, documents);
}
