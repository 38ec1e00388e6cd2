import TinyQueue from "tinyqueue";
import { sphereDistance, type Location } from "../../geometry/distance.ts";
import type { StoredDocument } from "../../values/value.ts";
import type {
  Index,
  IndexDefinition,
  IndexedDocuments,
  IndexQuery,
  NearQuery,
  RegionQuery,
  Visitor,
} from "../index.ts";
import { unsupportedQuery } from "../unsupported-query.ts";
import type { Box } from "./box.ts";
import { CurveTree } from "./curve-tree.ts";
import { locatorFor, type Locator } from "./locator.ts";
import { Places } from "./places.ts";

/** A document, or a box with the least distance and slot that a document in it can have. */
interface Candidate {
  readonly distance: number;
  readonly slot: number;
  readonly box: Box | undefined;
}

/** Metres by which a region is widened: near the antipode, a distance is only this precise. */
const REGION_MARGIN = 1;

function nearestFirst(a: Candidate, b: Candidate): number {
  return a.distance - b.distance || a.slot - b.slot;
}

/** Finds documents by the place of their point, or by the centroid and reach of their shape. */
export class GeoIndex implements Index {
  readonly #locate: Locator;
  readonly #places: Places;
  readonly #tree: CurveTree;

  constructor(definition: IndexDefinition, documents: IndexedDocuments) {
    this.#locate = locatorFor(definition);
    this.#places = new Places(documents.size);
    const slots: number[] = [];
    documents.forEach((document, slot) => {
      const place = this.#locate(document);
      if (!place) return;
      this.#places.set(slot, place);
      slots.push(slot);
    });
    this.#tree = new CurveTree(this.#places, slots);
  }

  update(slot: number, before: StoredDocument | undefined, after: StoredDocument | undefined): void {
    const from = before && this.#locate(before);
    const to = after && this.#locate(after);
    if (from?.latitude === to?.latitude && from?.longitude === to?.longitude && from?.radius === to?.radius)
      return;
    if (from) this.#tree.remove(slot);
    if (!to) return;
    this.#places.set(slot, to);
    this.#tree.insert(slot);
  }

  scan(query: IndexQuery, visit: Visitor<number>): boolean {
    if (query.kind === "near") return this.#scanNear(query, visit);
    if (query.kind === "region") return this.#scanRegion(query, visit);
    throw unsupportedQuery("geo", query);
  }

  /** Best-first search: a box is opened only when nothing outside it can be nearer. */
  #scanNear({ latitude, longitude, radius = Infinity }: NearQuery, visit: Visitor<number>): boolean {
    const centre = { latitude, longitude };
    const queue = new TinyQueue<Candidate>([{ distance: 0, slot: 0, box: this.#tree.root }], nearestFirst);
    for (let next = queue.pop(); next; next = queue.pop()) {
      if (!next.box) {
        if (!visit(next.slot)) return false;
        continue;
      }
      for (const box of next.box.children) {
        const distance = box.leastDistance(centre);
        if (distance <= radius) queue.push({ distance, slot: box.lowestSlot, box });
      }
      for (const slot of next.box.slots) {
        const distance = this.#distance(centre, slot);
        if (distance <= radius) queue.push({ distance, slot, box: undefined });
      }
    }
    return true;
  }

  #scanRegion({ latitude, longitude, radius }: RegionQuery, visit: Visitor<number>): boolean {
    const centre = { latitude, longitude };
    const limit = radius + REGION_MARGIN;
    const found: number[] = [];
    const pending = [this.#tree.root];
    for (let box = pending.pop(); box; box = pending.pop()) {
      for (const child of box.children) {
        if (child.leastDistance(centre) - child.reach <= limit) pending.push(child);
      }
      for (const slot of box.slots) {
        if (this.#distance(centre, slot) - this.#places.reach(slot) <= limit) found.push(slot);
      }
    }
    return new Uint32Array(found).sort().every((slot) => visit(slot));
  }

  #distance({ latitude, longitude }: Location, slot: number): number {
    return sphereDistance(latitude, longitude, this.#places.latitude(slot), this.#places.longitude(slot));
  }
}
