import type { StoredDocument, Value } from "../values/value.ts";

export type IndexType = "primary" | "edge" | "hash" | "skiplist" | "persistent" | "geo" | "fulltext" | "ttl";

/** What an index is, as stored in the catalog. Plain JSON, and never changed. */
export interface IndexDefinition {
  /** The part of the index handle after the slash: "0" for the primary index, "1" for the edge index. */
  readonly id: string;
  readonly name: string;
  readonly type: IndexType;
  /** Attribute paths such as `address.city` or `tags[*]`. */
  readonly fields: readonly string[];
  readonly unique: boolean;
  readonly sparse: boolean;
  readonly deduplicate?: boolean;
  readonly estimates?: boolean;
  readonly cacheEnabled?: boolean;
  readonly storedValues?: readonly string[];
  readonly geoJson?: boolean;
  readonly legacyPolygons?: boolean;
  readonly minLength?: number;
  readonly expireAfter?: number;
  /** Never in the catalog: names one of the structures of an index that has several. See `partFor`. */
  readonly part?: string;
}

export interface Bound {
  readonly value: Value;
  readonly inclusive: boolean;
}

/** Documents whose fields all equal `values`; for `tags[*]`, one element does. In slot order. */
export interface EqualQuery {
  readonly kind: "equal";
  readonly values: readonly Value[];
}

/**
 * Documents whose first fields equal `prefix` and whose next field lies within the bounds, in the
 * order of the fields. Equal keys come in slot order in both directions, as after a stable sort.
 */
export interface RangeQuery {
  readonly kind: "range";
  readonly prefix: readonly Value[];
  readonly lower?: Bound | undefined;
  readonly upper?: Bound | undefined;
  readonly descending: boolean;
}

/** The edges that leave, or reach, one vertex. In slot order. */
export interface EdgeQuery {
  readonly kind: "edge";
  readonly side: "_from" | "_to";
  readonly vertex: string;
}

/** Documents by the distance of their point or centroid, nearest first, up to `radius` metres. */
export interface NearQuery {
  readonly kind: "near";
  readonly latitude: number;
  readonly longitude: number;
  readonly radius?: number | undefined;
}

/** At least the documents whose geometry comes within `radius` metres of a point. In slot order. */
export interface RegionQuery {
  readonly kind: "region";
  readonly latitude: number;
  readonly longitude: number;
  readonly radius: number;
}

/** Documents that match a fulltext query such as `prefix:avo,-toast`. In slot order. */
export interface TextQuery {
  readonly kind: "text";
  readonly query: string;
}

/** The documents that a ttl index lets expire, soonest first. */
export interface ExpiryQuery {
  readonly kind: "expiry";
}

export type IndexQuery =
  EqualQuery | RangeQuery | EdgeQuery | NearQuery | RegionQuery | TextQuery | ExpiryQuery;

/** Receives items one by one, and returns false to stop. A scan returns false if it was stopped. */
export type Visitor<T> = (item: T) => boolean;

/**
 * The documents under an index. A slot is a small integer that a document gets when it is inserted
 * and keeps through updates, so slot order is insertion order.
 */
export interface IndexedDocuments {
  readonly size: number;
  /** All slots are below this. Documents without it are read in one go, with no pause. */
  readonly nextSlot?: number;
  /** Calls back in slot order, for the slots from `first` up to, but without, `end`. */
  forEach(callback: (document: StoredDocument, slot: number) => void, first: number, end: number): void;
}

/** A built index. It is never changed during one of its own scans, but scans may nest. */
export interface Index {
  /**
   * Follows one write: `before` is absent for an insert and `after` for a removal. Never throws and
   * enforces nothing, since it also replays and undoes commits, where keys may collide on the way.
   */
  update(slot: number, before: StoredDocument | undefined, after: StoredDocument | undefined): void;
  /** Visits each matching document once. */
  scan(query: IndexQuery, visit: Visitor<number>): boolean;
  /** How many different keys there are, where the index knows. */
  readonly distinctKeys?: number;
}
