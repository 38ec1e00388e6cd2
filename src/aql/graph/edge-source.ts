import { partFor } from "../../indexes/build-index.ts";
import { EDGE_INDEX } from "../../indexes/definitions.ts";
import type { CollectionAccess, DatabaseAccess } from "../../store/access.ts";
import type { Task } from "../../values/task.ts";
import { getAttribute, type StoredDocument, type StoredEdge, type Value } from "../../values/value.ts";
import type { SearchLimits } from "./limits.ts";
import { selectEdgeCollections, type GraphSelection, type Restrictions } from "./selection.ts";

/** One side of one edge index. `ANY` reads both sides, and so meets a self-loop twice. */
interface Lookup {
  readonly collection: CollectionAccess;
  readonly side: "_from" | "_to";
}

/**
 * The id that a start or end vertex stands for: a string with a slash, or such an `_id` of an object.
 * For anything else the caller warns (error number 10) and produces no rows.
 */
export function vertexIdOf(vertex: Value): string | undefined {
  const id = typeof vertex === "string" ? vertex : getAttribute(vertex, "_id");
  return typeof id === "string" && id.includes("/") ? id : undefined;
}

/** The end of an edge that is not `id`; for a self-loop, `id`. */
export function otherEnd(edge: StoredEdge, id: string): string {
  return edge._from === id ? edge._to : edge._from;
}

/**
 * The graph that one `FOR` of one query run walks; it serves any number of searches. No index scan is
 * open while a visitor runs, but searches know an edge by its object, so writes to the edge
 * collections have to wait until the search has ended.
 */
export class EdgeSource {
  /** Edges and vertices read so far, for the statistic `scannedIndex`. */
  scanned = 0;
  readonly limits: SearchLimits;
  readonly #database: DatabaseAccess;
  readonly #forward: Lookup[] = [];
  readonly #backward: Lookup[] = [];
  readonly #onlySide: Lookup["side"] | undefined;
  readonly #allowedPrefixes: readonly string[];
  /** Neighbours mostly share a collection, so the last one is kept, with its name and the slash. */
  #lastPrefix = "/";
  #lastCollection: CollectionAccess | undefined;

  /** Throws what `selectEdgeCollections` does, so create it even if no search may follow. */
  constructor(
    database: DatabaseAccess,
    graph: GraphSelection,
    limits: SearchLimits,
    restrictions: Restrictions = {},
  ) {
    this.#database = database;
    this.limits = limits;
    this.#allowedPrefixes = (restrictions.vertexCollections ?? []).map((name) => `${name}/`);
    for (const { collection, direction } of selectEdgeCollections(database, graph, restrictions)) {
      if (direction !== "inbound") this.#addLookup(collection, "_from", "_to");
      if (direction !== "outbound") this.#addLookup(collection, "_to", "_from");
    }
    const side = this.#forward[0]?.side;
    if (this.#forward.every((lookup) => lookup.side === side)) this.#onlySide = side;
  }

  /** Builds the edge indexes with pauses, which the first search would otherwise do without. */
  *prepare(alsoBackward: boolean): Task<void> {
    for (const { collection, side } of alsoBackward ? [...this.#forward, ...this.#backward] : this.#forward)
      yield* collection.prepareIndex(partFor(EDGE_INDEX, { kind: "edge", side, vertex: "" }));
  }

  /** Likewise for the keys of a vertex's collection, if there is one. */
  prepareVertex(id: string): Task<void> | undefined {
    return this.#turnTo(id) ? this.#lastCollection?.prepareKeys() : undefined;
  }

  /** The vertex, or null if it or its collection does not exist. */
  vertex(id: string): StoredDocument | null {
    if (!this.#turnTo(id)) return null;
    this.scanned++;
    return this.#lastCollection?.get(id.slice(this.#lastPrefix.length)) ?? null;
  }

  /** The edges that lead away from a vertex or, `backward`, to it; by collection, then as inserted. */
  edgesAt(id: string, backward = false): StoredEdge[] {
    const edges: StoredEdge[] = [];
    const collect = (edge: StoredDocument): boolean => edges.push(edge as StoredEdge) > 0;
    const lookups = backward ? this.#backward : this.#forward;
    for (let i = 0; i < lookups.length; i++) {
      const { collection, side } = lookups[i] as Lookup;
      collection.scanIndex(EDGE_INDEX, { kind: "edge", side, vertex: id }, collect);
    }
    this.scanned += edges.length;
    if (this.#allowedPrefixes.length === 0) return edges;
    return edges.filter((edge) => this.#allows(otherEnd(edge, id)));
  }

  /** Where an edge from `edgesAt(id, backward)` leads. */
  farEnd(edge: StoredEdge, id: string, backward = false): string {
    // Comparing ids reads two more strings from memory, which one direction for all edges spares.
    if (this.#onlySide === undefined) return otherEnd(edge, id);
    return (this.#onlySide === "_from") === backward ? edge._from : edge._to;
  }

  /** Makes the collection of this vertex the last one. False if the id names none. */
  #turnTo(id: string): boolean {
    if (id.startsWith(this.#lastPrefix)) return true;
    const slash = id.indexOf("/");
    if (slash < 1) return false;
    this.#lastCollection = this.#database.findCollection(id.slice(0, slash));
    this.#lastPrefix = id.slice(0, slash + 1);
    return true;
  }

  #allows(id: string): boolean {
    return this.#allowedPrefixes.some((prefix) => id.startsWith(prefix));
  }

  #addLookup(collection: CollectionAccess, side: Lookup["side"], opposite: Lookup["side"]): void {
    this.#forward.push({ collection, side });
    this.#backward.push({ collection, side: opposite });
  }
}
