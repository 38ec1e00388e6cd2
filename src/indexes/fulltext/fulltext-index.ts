import { splitWords } from "../../analysis/words.ts";
import { toArray } from "../../values/casts.ts";
import type { Task } from "../../values/task.ts";
import { getPath, type StoredDocument, type Value } from "../../values/value.ts";
import { readDocuments } from "../batches.ts";
import { parseField } from "../fields.ts";
import type { Index, IndexDefinition, IndexedDocuments, IndexQuery, Visitor } from "../index.ts";
import { unsupportedQuery } from "../unsupported-query.ts";
import { anyOf, both, either, END, matchesOf, without, type Matches } from "./matches.ts";
import { parseTextQuery, type Term } from "./query.ts";
import { Vocabulary } from "./vocabulary.ts";

const COMBINE = { "+": both, "|": either, "-": without };

/** An inverted index over the words of one attribute. */
export class FulltextIndex implements Index {
  readonly #path: readonly string[];
  readonly #minLength: number;
  readonly #vocabulary = new Vocabulary();

  private constructor(definition: IndexDefinition) {
    this.#path = parseField(definition.fields[0] as string).path;
    this.#minLength = definition.minLength ?? 1;
  }

  static *build(this: void, definition: IndexDefinition, documents: IndexedDocuments): Task<Index> {
    const index = new FulltextIndex(definition);
    yield* readDocuments(documents, (document, slot) => {
      const words = splitWords(textOf(getPath(document, index.#path)));
      index.#add(words, slot);
      return words.length;
    });
    yield* index.#vocabulary.trim();
    return index;
  }

  update(slot: number, before: StoredDocument | undefined, after: StoredDocument | undefined): void {
    const oldText = before ? textOf(getPath(before, this.#path)) : "";
    const newText = after ? textOf(getPath(after, this.#path)) : "";
    if (oldText === newText) return;
    const newWords = splitWords(newText);
    if (oldText !== "") {
      const kept = new Set(newWords);
      for (const word of splitWords(oldText)) if (!kept.has(word)) this.#vocabulary.remove(word, slot);
    }
    this.#add(newWords, slot);
  }

  scan(query: IndexQuery, visit: Visitor<number>): boolean {
    if (query.kind !== "text") throw unsupportedQuery("fulltext", query);
    const [first, ...rest] = parseTextQuery(query.query);
    // An exclusion at the start has nothing to exclude from.
    let matches = first.operator === "-" ? matchesOf(undefined) : this.#matchesOf(first);
    for (const term of rest) matches = COMBINE[term.operator](matches, this.#matchesOf(term));
    for (let slot = matches(0); slot !== END; slot = matches(slot + 1)) if (!visit(slot)) return false;
    return true;
  }

  #add(words: readonly string[], slot: number): void {
    for (const word of words) if (this.#isLongEnough(word)) this.#vocabulary.add(word, slot);
  }

  #matchesOf({ word, isPrefix }: Term): Matches {
    const words = isPrefix ? this.#vocabulary.wordsStartingWith(word) : [word];
    return anyOf(words.map((each) => this.#vocabulary.slotsOf(each)));
  }

  /** Counts characters, of which each takes one or two UTF-16 units. */
  #isLongEnough(word: string): boolean {
    if (word.length < this.#minLength) return false;
    return word.length >= 2 * this.#minLength - 1 || Array.from(word).length >= this.#minLength;
  }
}

/** A string, or the strings directly inside an array or object. */
function textOf(value: Value): string {
  if (typeof value === "string") return value;
  return toArray(value)
    .filter((member) => typeof member === "string")
    .join("\n");
}
