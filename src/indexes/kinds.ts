/** The table of index kinds. All that other code needs to know of a kind is in its row. */
import type { Task } from "../values/task.ts";
import type { StoredDocument, ValueObject } from "../values/value.ts";
import { EdgeIndex } from "./edge-index.ts";
import { ExpiryIndex } from "./expiry-index.ts";
import { FulltextIndex } from "./fulltext/fulltext-index.ts";
import { distanceTo } from "./geo/distance-to.ts";
import { GeoIndex } from "./geo/geo-index.ts";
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
  readonly build: (part: IndexDefinition, documents: IndexedDocuments) => Task<Index>;
  /** The order in which a scan yields documents, where that is not only by slot. */
  readonly order?: (index: IndexDefinition, query: IndexQuery) => DocumentOrder | undefined;
  /** Whether it builds from a skim of stored pages much sooner than their documents decode. */
  readonly isPreviewed?: true;
  readonly isOnePerCollection?: true;
}

function ascendingBy(measure: (document: StoredDocument) => number | undefined): DocumentOrder {
  return (a, b) => (measure(a) ?? 0) - (measure(b) ?? 0);
}

const ordered: IndexKind = {
  answers: ["equal", "range"],
  build: OrderedIndex.build,
  order: (index, query) => (query.kind === "range" ? rangeOrder(index, query) : undefined),
};

const persistent: IndexKind = { ...ordered, parse: parseValueSettings, isPreviewed: true };

export const INDEX_KINDS: Readonly<Record<IndexType, IndexKind>> = {
  // The collection finds a document by key, so this is built only when keys are needed in order.
  primary: { ...ordered, findsBy: ["_key", "_id"] },
  edge: {
    answers: ["edge"],
    findsBy: ["_from", "_to"],
    partFor: (query) => (query.kind === "edge" && query.side === "_to" ? "_to" : undefined),
    build: EdgeIndex.build,
  },
  persistent,
  hash: { parse: parseValueSettings, answers: ["equal"], build: HashIndex.build, isPreviewed: true },
  skiplist: persistent,
  geo: {
    parse: parseGeoSettings,
    identifying: ["geoJson", "legacyPolygons"],
    // ArangoDB's default cell settings, which drivers expect. They tune nothing here.
    described: { bestIndexedLevel: 17, worstIndexedLevel: 4, maxNumCoverCells: 8 },
    answers: ["near", "region"],
    build: GeoIndex.build,
    order: (index, query) =>
      query.kind === "near" ? ascendingBy(distanceTo(index, query.latitude, query.longitude)) : undefined,
  },
  fulltext: {
    parse: parseFulltextSettings,
    identifying: ["minLength"],
    answers: ["text"],
    build: FulltextIndex.build,
  },
  ttl: {
    parse: parseTtlSettings,
    identifying: ["expireAfter"],
    answers: [...ordered.answers, "expiry"],
    partFor: ({ kind }) => (kind === "expiry" ? kind : undefined),
    build: (index, documents) => (index.part ? ExpiryIndex : OrderedIndex).build(index, documents),
    order: (index, query) =>
      query.kind === "expiry"
        ? ascendingBy((document) => expiryTime(index, document))
        : ordered.order?.(index, query),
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
