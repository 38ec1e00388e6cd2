import TinyQueue from "tinyqueue";
import type { NearQuery, Visitor } from "../index.ts";
import type { Box } from "./box.ts";

/** An opened box. It stands in the queue for the nearest of its members that have not been taken yet. */
class OpenBox {
  readonly box: Box;
  member = -1;
  distance = 0;
  slot = 0;
  /** NaN for a member that has been taken. */
  readonly #distances: number[];

  constructor(box: Box, query: NearQuery) {
    this.box = box;
    this.#distances = box.distancesFrom(query);
  }

  /** Takes the next member. Returns false if none is left within the radius. */
  advance(radius: number): boolean {
    const distances = this.#distances;
    let best = -1;
    let least = radius;
    for (let i = 0; i < distances.length; i++) {
      const distance = distances[i] as number;
      if (distance < least || (distance === least && (best < 0 || this.#slotOf(i) < this.#slotOf(best)))) {
        best = i;
        least = distance;
      }
    }
    if (best < 0) return false;
    distances[best] = NaN;
    this.member = best;
    this.distance = least;
    this.slot = this.#slotOf(best);
    return true;
  }

  #slotOf(member: number): number {
    const { slots, children } = this.box;
    return slots.length > 0 ? (slots[member] as number) : (children[member] as Box).lowestSlot;
  }
}

function nearestFirst(a: OpenBox, b: OpenBox): number {
  return a.distance - b.distance || a.slot - b.slot;
}

/** Best-first search: a box is opened only when nothing outside it can be nearer. */
export function visitNearest(root: Box, query: NearQuery, visit: Visitor<number>): boolean {
  const { radius = Infinity } = query;
  const queue = new TinyQueue<OpenBox>([], nearestFirst);
  const offer = (open: OpenBox): void => {
    if (open.advance(radius)) queue.push(open);
  };
  offer(new OpenBox(root, query));
  for (let open = queue.pop(); open; open = queue.pop()) {
    const { children } = open.box;
    if (children.length > 0) offer(new OpenBox(children[open.member] as Box, query));
    else if (!visit(open.slot)) return false;
    offer(open);
  }
  return true;
}
