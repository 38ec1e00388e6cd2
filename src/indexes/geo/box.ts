import {
  haversine,
  metresOfHaversine,
  RADIANS_PER_DEGREE,
  sphereDistance,
  type Location,
} from "../../geometry/distance.ts";
import type { Places } from "./places.ts";

/** Taken off a lower bound, as a share and in degrees, so that rounding never lifts it above a distance. */
const ROUNDING_SHARE = 1e-14;
const ROUNDING_DEGREES = 1e-12;

const POINT_WIDTH = 2;
const BOX_WIDTH = 5;

/** A node of the tree: a stretch of the curve, with the latitudes and longitudes that its documents span. */
export class Box {
  /** A leaf has slots and any other box has children, both in curve order. */
  readonly slots: number[];
  readonly children: Box[];
  /** The last slot in curve order, by which writes find their way. */
  lastSlot = -1;
  /** The smallest slot, by which a search breaks ties without opening the box. */
  lowestSlot = -1;
  /** The most metres that a shape extends from its centroid. */
  reach = 0;
  #south = Infinity;
  #north = -Infinity;
  #west = Infinity;
  #east = -Infinity;
  /** The length of the shortest parallel in the box, relative to the equator. */
  #narrowing = NaN;
  /** Where the members are, side by side, so that a search reads only the boxes that it opens. */
  #members: number[] = [];

  constructor(slots: number[], children: Box[], places: Places) {
    this.slots = slots;
    this.children = children;
    this.refit(places);
  }

  get size(): number {
    return this.slots.length + this.children.length;
  }

  /** Call after the box's slots or children have changed. */
  refit(places: Places): void {
    this.#south = this.#west = Infinity;
    this.#north = this.#east = -Infinity;
    this.reach = 0;
    this.lastSlot = this.lowestSlot = this.slots.at(-1) ?? this.children.at(-1)?.lastSlot ?? -1;
    const members: number[] = [];
    for (const slot of this.slots) {
      members.push(places.latitude(slot), places.longitude(slot));
      this.#cover(places.latitude(slot), places.longitude(slot), places.reach(slot), slot);
    }
    for (const child of this.children) {
      members.push(child.#south, child.#north, child.#west, child.#east, child.#narrowing);
      this.#cover(child.#south, child.#west, child.reach, child.lowestSlot);
      this.#cover(child.#north, child.#east, child.reach, child.lowestSlot);
    }
    this.#members = members.slice();
    this.#narrowing = Math.cos(Math.max(-this.#south, this.#north) * RADIANS_PER_DEGREE);
  }

  /** For each member: the metres to its point, or as many as no point in its box is nearer than. */
  distancesFrom({ latitude, longitude }: Location): number[] {
    const members = this.#members;
    const distances = members.slice(0, this.size);
    if (this.children.length === 0) {
      for (let i = 0, at = 0; at < members.length; i++, at += POINT_WIDTH) {
        distances[i] = sphereDistance(latitude, longitude, members[at] as number, members[at + 1] as number);
      }
    } else {
      for (let i = 0; i < distances.length; i++)
        distances[i] = leastDistance(latitude, longitude, members, i * BOX_WIDTH);
    }
    return distances;
  }

  #cover(latitude: number, longitude: number, reach: number, slot: number): void {
    if (latitude < this.#south) this.#south = latitude;
    if (latitude > this.#north) this.#north = latitude;
    if (longitude < this.#west) this.#west = longitude;
    if (longitude > this.#east) this.#east = longitude;
    if (reach > this.reach) this.reach = reach;
    if (slot < this.lowestSlot) this.lowestSlot = slot;
  }
}

/** Exact if all points of the box are the same, so that ties resolve lazily. */
function leastDistance(latitude: number, longitude: number, boxes: readonly number[], at: number): number {
  const south = boxes[at] as number;
  const north = boxes[at + 1] as number;
  const west = boxes[at + 2] as number;
  const east = boxes[at + 3] as number;
  if (south === north && west === east) return sphereDistance(latitude, longitude, south, west);
  // DISTANCE takes any numbers, but the bound below holds only for these.
  if (Math.abs(latitude) > 90 || Math.abs(longitude) > 360) return 0;
  const fromMiddle = Math.abs(longitude - (west + east) / 2);
  const sideways = Math.min(fromMiddle, Math.abs(360 - fromMiddle)) - (east - west) / 2;
  const upOrDown = Math.max(south - latitude, latitude - north, 0);
  const narrowing = Math.cos(latitude * RADIANS_PER_DEGREE) * (boxes[at + 4] as number);
  const least = haversine(upOrDown) + narrowing * haversine(Math.max(sideways - ROUNDING_DEGREES, 0));
  return metresOfHaversine(least * (1 - ROUNDING_SHARE));
}
