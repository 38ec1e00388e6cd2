import type { StoredDocument } from "../values/value.ts";
import type { EdgeQuery, Index, IndexedDocuments, IndexQuery, Visitor } from "./index.ts";
import { SlotMap } from "./slot-map.ts";
import { visitSlots } from "./slot-set.ts";
import { unsupportedQuery } from "./unsupported-query.ts";

type Side = EdgeQuery["side"];

const SIDES: readonly Side[] = ["_from", "_to"];

/** Finds edges by vertex. Many graphs are only walked one way, so each side is built when first asked. */
export class EdgeIndex implements Index {
  readonly #edges: IndexedDocuments;
  readonly #sides: Record<Side, SlotMap | undefined> = { _from: undefined, _to: undefined };

  constructor(edges: IndexedDocuments) {
    this.#edges = edges;
  }

  get distinctKeys(): number | undefined {
    return (this.#sides._from ?? this.#sides._to)?.size;
  }

  update(slot: number, before: StoredDocument | undefined, after: StoredDocument | undefined): void {
    for (const side of SIDES) {
      const slots = this.#sides[side];
      if (!slots || before?.[side] === after?.[side]) continue;
      if (before) slots.remove(before[side] ?? null, slot);
      if (after) slots.add(after[side] ?? null, slot);
    }
  }

  scan(query: IndexQuery, visit: Visitor<number>): boolean {
    if (query.kind !== "edge") throw unsupportedQuery("edge", query);
    const slots = (query.side === "_from" ? this.#sides._from : this.#sides._to) ?? this.#build(query.side);
    return visitSlots(slots.get(query.vertex), visit);
  }

  #build(side: Side): SlotMap {
    const slots = new SlotMap();
    this.#edges.forEach((edge, slot) => slots.add(edge[side] ?? null, slot));
    slots.trim();
    return (this.#sides[side] = slots);
  }
}
