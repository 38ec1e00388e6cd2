import type { Task } from "../values/task.ts";
import { ValueMap } from "../values/value-map.ts";
import type { Value } from "../values/value.ts";
import { BATCH_SIZE, inBatches } from "./batches.ts";
import { addSlot, removeSlot, type SlotSet } from "./slot-set.ts";

/** The slots filed under each value. Adding a slot twice, or removing an absent one, does nothing. */
export class SlotMap {
  readonly #sets = new ValueMap<SlotSet>();

  get size(): number {
    return this.#sets.size;
  }

  get(value: Value): SlotSet | undefined {
    return this.#sets.get(value);
  }

  keys(): IterableIterator<Value> {
    return this.#sets.keys();
  }

  /** Returns whether the value is new. */
  add(value: Value, slot: number): boolean {
    const before = this.#sets.get(value);
    const after = addSlot(before, slot);
    if (after !== before) this.#sets.set(value, after);
    return before === undefined;
  }

  /** Returns whether the value is gone. */
  remove(value: Value, slot: number): boolean {
    const before = this.#sets.get(value);
    const after = removeSlot(before, slot);
    if (after === undefined) this.#sets.delete(value);
    else if (after !== before) this.#sets.set(value, after);
    return after === undefined;
  }

  /** Call after a bulk build: an array that grew by `push` holds spare room, often most of its size. */
  trim(): Task<void> {
    const entries = this.#sets.entries();
    return inBatches(this.size, BATCH_SIZE, (start, end) => {
      for (let i = start; i < end; i++) {
        const [value, set] = entries.next().value as [Value, SlotSet];
        if (Array.isArray(set)) this.#sets.set(value, set.slice());
      }
    });
  }
}
