import type { Task } from "../../values/task.ts";
import { BATCH_SIZE, inBatches } from "../batches.ts";
import { Box } from "./box.ts";
import type { Places } from "./places.ts";

/** A box is built with this many members, and splits at twice as many. */
const FILL = 10;

function* inGroups(count: number, build: (start: number, end: number) => Box): Task<Box[]> {
  const boxes: Box[] = [];
  yield* inBatches(Math.ceil(count / FILL), BATCH_SIZE / 8, (first, last) => {
    for (let i = first; i < last; i++) boxes.push(build(i * FILL, Math.min((i + 1) * FILL, count)));
  });
  return boxes;
}

/**
 * A Hilbert R-tree: a B-tree of slots in curve order, whose nodes know their bounding boxes. It stays
 * balanced however the points cluster. A slot's place must not change while the slot is in the tree.
 */
export class CurveTree {
  root: Box;
  readonly #places: Places;

  private constructor(places: Places, root: Box) {
    this.#places = places;
    this.root = root;
  }

  /** Builds the tree from ascending slots. */
  static *of(places: Places, slots: readonly number[]): Task<CurveTree> {
    const rows = yield* places.curveOrder(slots);
    let level = yield* inGroups(rows.length, (start, end) => {
      const members = slots.slice(start, end);
      for (let i = start; i < end; i++) members[i - start] = slots[rows[i] as number] as number;
      return new Box(members, [], places);
    });
    while (level.length > 1) {
      const below = level;
      level = yield* inGroups(below.length, (start, end) => new Box([], below.slice(start, end), places));
    }
    return new CurveTree(places, level[0] ?? new Box([], [], places));
  }

  insert(slot: number): void {
    this.#edit(this.root, slot, (slots) => {
      slots.splice(slots.findLastIndex((other) => this.#places.compare(other, slot) < 0) + 1, 0, slot);
    });
    if (this.root.size >= 2 * FILL)
      this.root = new Box([], [this.root, this.#split(this.root)], this.#places);
  }

  remove(slot: number): void {
    this.#edit(this.root, slot, (slots) => {
      const at = slots.indexOf(slot);
      if (at >= 0) slots.splice(at, 1);
    });
    while (this.root.children.length === 1) this.root = this.root.children[0] as Box;
  }

  /** Changes the leaf where `slot` belongs, and repairs the boxes above it. */
  #edit(box: Box, slot: number, change: (slots: number[]) => void): void {
    const { children } = box;
    if (children.length === 0) {
      change(box.slots);
    } else {
      let at = 0;
      while (at < children.length - 1 && this.#places.compare((children[at] as Box).lastSlot, slot) < 0) at++;
      this.#edit(children[at] as Box, slot, change);
      this.#rebalance(children, at);
    }
    box.refit(this.#places);
  }

  #rebalance(siblings: Box[], at: number): void {
    const box = siblings[at] as Box;
    const pairAt = Math.max(at - 1, 0);
    const left = siblings[pairAt] as Box;
    const right = siblings[pairAt + 1];
    if (box.size >= 2 * FILL) {
      siblings.splice(at + 1, 0, this.#split(box));
    } else if (box.size === 0) {
      siblings.splice(at, 1);
    } else if (right && left.size + right.size <= FILL) {
      const merged = new Box(
        left.slots.concat(right.slots),
        left.children.concat(right.children),
        this.#places,
      );
      siblings.splice(pairAt, 2, merged);
    }
  }

  /** Moves the second half of a box into a new one. */
  #split(box: Box): Box {
    const half = new Box(box.slots.splice(FILL), box.children.splice(FILL), this.#places);
    box.refit(this.#places);
    return half;
  }
}
