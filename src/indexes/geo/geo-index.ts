import type { Task } from "../../values/task.ts";
import type { StoredDocument } from "../../values/value.ts";
import { readDocuments } from "../batches.ts";
import type { Index, IndexDefinition, IndexedDocuments, IndexQuery, RegionQuery, Visitor } from "../index.ts";
import type { IndexStructure } from "../kinds.ts";
import { unsupportedQuery } from "../unsupported-query.ts";
import { CurveTree } from "./curve-tree.ts";
import { distanceTo } from "./distance-to.ts";
import { locatorFor, type Locator } from "./locator.ts";
import { visitNearest } from "./nearest.ts";
import { Places } from "./places.ts";

/** Metres by which a region is widened: near the antipode, a distance is only this precise. */
const REGION_MARGIN = 1;
/** Measuring a shape takes about as long as this many points. */
const WORK_PER_SHAPE = 64;

/** Finds documents by the place of their point, or by the centroid and reach of their shape. */
class GeoIndex implements Index {
  readonly #locate: Locator;
  readonly #places: Places;
  readonly #tree: CurveTree;

  private constructor(locate: Locator, places: Places, tree: CurveTree) {
    this.#locate = locate;
    this.#places = places;
    this.#tree = tree;
  }

  static *build(this: void, definition: IndexDefinition, documents: IndexedDocuments): Task<Index> {
    const locate = locatorFor(definition);
    const places = new Places(documents.size);
    const slots: number[] = [];
    yield* readDocuments(documents, (document, slot) => {
      const place = locate(document);
      if (!place) return 0;
      places.set(slot, place);
      slots.push(slot);
      return place.radius > 0 ? WORK_PER_SHAPE : 0;
    });
    return new GeoIndex(locate, places, yield* CurveTree.of(places, slots));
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
    if (query.kind === "near") return visitNearest(this.#tree.root, query, visit);
    if (query.kind === "region") return this.#scanRegion(query, visit);
    throw unsupportedQuery("geo", query);
  }

  #scanRegion({ latitude, longitude, radius }: RegionQuery, visit: Visitor<number>): boolean {
    const limit = radius + REGION_MARGIN;
    const found: number[] = [];
    const pending = [this.#tree.root];
    for (let box = pending.pop(); box; box = pending.pop()) {
      const distances = box.distancesFrom({ latitude, longitude });
      box.children.forEach(
        (child, i) => (distances[i] as number) - child.reach <= limit && pending.push(child),
      );
      box.slots.forEach(
        (slot, i) => (distances[i] as number) - this.#places.reach(slot) <= limit && found.push(slot),
      );
    }
    return new Uint32Array(found).sort().every((slot) => visit(slot));
  }
}

export const geoStructure: IndexStructure = {
  build: GeoIndex.build,
  order(index, query) {
    if (query.kind !== "near") return undefined;
    const distance = distanceTo(index, query.latitude, query.longitude);
    return (a, b) => (distance(a) ?? 0) - (distance(b) ?? 0);
  },
};
