/** The table of index kinds. All that other code needs to know of a kind is in its row. */
import { missingFeature, type FeatureName } from "../values/features.ts";
import type { Task } from "../values/task.ts";
import type { StoredDocument, ValueObject } from "../values/value.ts";
import { EdgeIndex } from "./edge-index.ts";
import { ExpiryIndex } from "./expiry-index.ts";
import { HashIndex } from "./hash-index.ts";
import type { Index, IndexDefinition, IndexedDocuments, IndexQuery, IndexType } from "./index.ts";
import { rangeOrder } from "./keys.ts";
import { OrderedIndex } from "./ordered-index.ts";
import {
  parseFulltextSettings,
  parseGeoSettings,
  parseTtlSettings,
  parseValueSettings,
  type Settings,
} from "./settings.ts";
import { expiryTime } from "./ttl.ts";

export type DocumentOrder = (a: StoredDocument, b: StoredDocument) => number;

/** The code that holds the entries of an index. */
export interface IndexStructure {
  readonly build: (part: IndexDefinition, documents: IndexedDocuments) => Task<Index>;
  /** The order in which a scan yields documents, where that is not only by slot. */
  readonly order?: (index: IndexDefinition, query: IndexQuery) => DocumentOrder | undefined;
}

export interface IndexKind {
  /** Reads the options of `ensureIndex`. A kind without it comes with its collection, and cannot be dropped. */
  readonly parse?: (input: ValueObject) => Settings;
  /** The settings, besides fields, `unique` and `sparse`, in which two indexes of this kind can differ. */
  readonly identifying?: readonly (keyof Settings)[];
  /** What `indexes()` lists besides the definition. */
  readonly described?: ValueObject;
  /** The queries that it can be asked. */
  readonly answers: readonly IndexQuery["kind"][];
  /** System attributes that it finds one at a time, instead of its fields together. */
  readonly findsBy?: readonly ("_key" | "_id" | "_from" | "_to")[];
  /** Names the part that answers a query, unless that is the index itself. */
  readonly partFor?: (query: IndexQuery) => string | undefined;
  /** Or the feature that brings it. Without that, an index of this kind is kept, but never created or read. */
  readonly structure: IndexStructure | FeatureName;
  /** Whether it builds from a skim of stored pages much sooner than their documents decode. */
  readonly isPreviewed?: true;
  readonly isOnePerCollection?: true;
}

const ordered: IndexStructure = {
  build: OrderedIndex.build,
  order: (index, query) => (query.kind === "range" ? rangeOrder(index, query) : undefined),
};

const persistent: IndexKind = {
  parse: parseValueSettings,
  answers: ["equal", "range"],
  structure: ordered,
  isPreviewed: true,
};

export const INDEX_KINDS: Readonly<Record<IndexType, IndexKind>> = {
  // The collection finds a document by key, so this is built only when keys are needed in order.
  primary: { answers: ["equal", "range"], findsBy: ["_key", "_id"], structure: ordered },
  edge: {
    answers: ["edge"],
    findsBy: ["_from", "_to"],
    partFor: (query) => (query.kind === "edge" && query.side === "_to" ? "_to" : undefined),
    structure: { build: EdgeIndex.build },
  },
  persistent,
  hash: {
    parse: parseValueSettings,
    answers: ["equal"],
    structure: { build: HashIndex.build },
    isPreviewed: true,
  },
  skiplist: persistent,
  geo: {
    parse: parseGeoSettings,
    identifying: ["geoJson", "legacyPolygons"],
    // ArangoDB's default cell settings, which drivers expect. They tune nothing here.
    described: { bestIndexedLevel: 17, worstIndexedLevel: 4, maxNumCoverCells: 8 },
    answers: ["near", "region"],
    structure: "geo",
  },
  fulltext: {
    parse: parseFulltextSettings,
    identifying: ["minLength"],
    answers: ["text"],
    structure: "fulltext",
  },
  ttl: {
    parse: parseTtlSettings,
    identifying: ["expireAfter"],
    answers: ["equal", "range", "expiry"],
    partFor: ({ kind }) => (kind === "expiry" ? kind : undefined),
    structure: {
      build: (index, documents) => (index.part ? ExpiryIndex : OrderedIndex).build(index, documents),
      order: (index, query) =>
        query.kind === "expiry"
          ? (a, b) => (expiryTime(index, a) ?? 0) - (expiryTime(index, b) ?? 0)
          : ordered.order?.(index, query),
    },
    isOnePerCollection: true,
  },
};

export function kindOf({ type }: Pick<IndexDefinition, "type">): IndexKind {
  return INDEX_KINDS[type];
}

export function answers(index: IndexDefinition, query: IndexQuery["kind"]): boolean {
  return kindOf(index).answers.includes(query);
}

/** Whether the index comes with its collection. */
export function isBuiltIn(index: Pick<IndexDefinition, "type">): boolean {
  return !kindOf(index).parse;
}

/** Shared by all databases, since a table belongs to none. Whether a database may use one, its store says. */
const provided = new Map<FeatureName, IndexStructure>();

export function provideStructure(feature: FeatureName, structure: IndexStructure): void {
  provided.set(feature, structure);
}

export function structureOf(index: IndexDefinition): IndexStructure {
  const { structure } = kindOf(index);
  if (typeof structure !== "string") return structure;
  const found = provided.get(structure);
  if (found) return found;
  throw missingFeature(structure, `a ${index.type} index`);
}

/** Throws unless an index of this kind can be built with these features. */
export function requireKind(index: IndexDefinition, features: readonly FeatureName[] = []): void {
  const { structure } = kindOf(index);
  if (typeof structure === "string" && !features.includes(structure))
    throw missingFeature(structure, `a ${index.type} index`);
}
