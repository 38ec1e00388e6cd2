import { compareValues } from "../values/compare.ts";
import type { Task } from "../values/task.ts";
import { ValueMap } from "../values/value-map.ts";
import type { StoredDocument } from "../values/value.ts";
import { readDocuments } from "./batches.ts";
import type { IndexedDocuments, RangeQuery, Visitor } from "./index.ts";
import { firstKeyInRange, type Choices, type Key, type KeyReader } from "./keys.ts";

const WORK_PER_DOCUMENT = 8;

/**
 * The documents that have more keys than a write may give them, but were stored before there was a limit.
 * An index does not file them: it keeps their arrays here, and looks through those at every scan.
 */
export class OversizedDocuments {
  readonly #reader: KeyReader;
  readonly #choices = new Map<number, Choices>();

  constructor(reader: KeyReader) {
    this.#reader = reader;
  }

  *findIn(documents: IndexedDocuments): Task<void> {
    if (!this.#reader.multiplies) return;
    yield* readDocuments(documents, (document, slot) => {
      this.set(slot, document);
      return WORK_PER_DOCUMENT;
    });
  }

  get isEmpty(): boolean {
    return this.#choices.size === 0;
  }

  set(slot: number, document: StoredDocument | undefined): void {
    if (!this.#reader.multiplies) return;
    if (document && this.#reader.isOversized(document))
      this.#choices.set(slot, this.#reader.choicesOf(document));
    else this.#choices.delete(slot);
  }

  /** The slots in a range, under the key at which a scan would first meet them, in the scan's order. */
  within(query: RangeQuery): [Key, number[]][] {
    const found = new ValueMap<number[]>();
    for (const [slot, choices] of this.#choices) {
      const key = firstKeyInRange(choices, query);
      if (key) found.set(key, [...(found.get(key) ?? []), slot]);
    }
    const direction = query.descending ? -1 : 1;
    return [...found.entries()].sort(([a], [b]) => direction * compareValues(a, b)) as [Key, number[]][];
  }

  withKey(key: Key): number[] {
    return this.within({ kind: "range", prefix: key, descending: false })[0]?.[1] ?? [];
  }
}

/** Visits what `scan` finds together with `others`, in slot order. */
export function visitTogether(
  scan: (visit: Visitor<number>) => boolean,
  others: readonly number[],
  visit: Visitor<number>,
): boolean {
  const slots = [...others];
  scan((slot) => slots.push(slot) > 0);
  return slots.sort((a, b) => a - b).every((slot) => visit(slot));
}
