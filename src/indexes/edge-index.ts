import type { Task } from "../values/task.ts";
import type { StoredDocument } from "../values/value.ts";
import { readDocuments } from "./batches.ts";
import type { EdgeQuery, Index, IndexDefinition, IndexedDocuments, IndexQuery, Visitor } from "./index.ts";
import { SlotMap } from "./slot-map.ts";
import { visitSlots } from "./slot-set.ts";
import { unsupportedQuery } from "./unsupported-query.ts";

type Side = EdgeQuery["side"];

/** Finds edges by the vertex on one side. Many graphs are only walked one way, so each side is a part of its own. */
export class EdgeIndex implements Index {
  readonly #side: Side;
  readonly #slots = new SlotMap();

  private constructor(side: Side) {
    this.#side = side;
  }

  static *build(this: void, { part }: IndexDefinition, edges: IndexedDocuments): Task<Index> {
    const side = part === "_to" ? "_to" : "_from";
    const index = new EdgeIndex(side);
    const slots = index.#slots;
    yield* readDocuments(edges, (edge, slot) => Number(slots.add(edge[side] ?? null, slot)));
    yield* slots.trim();
    return index;
  }

  get distinctKeys(): number {
    return this.#slots.size;
  }

  update(slot: number, before: StoredDocument | undefined, after: StoredDocument | undefined): void {
    const side = this.#side;
    if (before?.[side] === after?.[side]) return;
    if (before) this.#slots.remove(before[side] ?? null, slot);
    if (after) this.#slots.add(after[side] ?? null, slot);
  }

  scan(query: IndexQuery, visit: Visitor<number>): boolean {
    if (query.kind !== "edge" || query.side !== this.#side) throw unsupportedQuery("edge", query);
    return visitSlots(this.#slots.get(query.vertex), visit);
  }
}
