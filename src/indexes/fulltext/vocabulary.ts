import type { Task } from "../../values/task.ts";
import { partitionPoint } from "../binary-search.ts";
import { SlotMap } from "../slot-map.ts";
import type { SlotSet } from "../slot-set.ts";

/** How many new words a prefix search looks through before it sorts them in. */
const MAX_UNSORTED = 1024;

/** The slots of the documents that hold each word, found by word or by prefix. */
export class Vocabulary {
  readonly #slots = new SlotMap();
  /** Made at the first prefix search. It can still list words that are gone. */
  #sorted: string[] | undefined;
  /** The words that came after `#sorted` was made. */
  readonly #unsorted = new Set<string>();

  add(word: string, slot: number): void {
    if (this.#slots.add(word, slot) && this.#sorted) this.#unsorted.add(word);
  }

  remove(word: string, slot: number): void {
    if (this.#slots.remove(word, slot)) this.#unsorted.delete(word);
  }

  trim(): Task<void> {
    return this.#slots.trim();
  }

  slotsOf(word: string): SlotSet | undefined {
    return this.#slots.get(word);
  }

  wordsStartingWith(prefix: string): string[] {
    const sorted = this.#sortedWords();
    const start = partitionPoint(sorted.length, (i) => (sorted[i] as string) < prefix);
    const words: string[] = [];
    for (let i = start; sorted[i]?.startsWith(prefix); i++) words.push(sorted[i] as string);
    for (const word of this.#unsorted) if (word.startsWith(prefix)) words.push(word);
    return words;
  }

  #sortedWords(): readonly string[] {
    this.#sorted ??= ([...this.#slots.keys()] as string[]).sort();
    if (this.#unsorted.size > MAX_UNSORTED) {
      const kept = this.#sorted.filter(
        (word) => this.slotsOf(word) !== undefined && !this.#unsorted.has(word),
      );
      this.#sorted = [...kept, ...this.#unsorted].sort();
      this.#unsorted.clear();
    }
    return this.#sorted;
  }
}
