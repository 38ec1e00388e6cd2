import { valuesEqual } from "../values/compare.ts";
import { ValueSet } from "../values/value-map.ts";
import { getPath, isArray, type StoredDocument, type Value } from "../values/value.ts";
import { parseField, type Field } from "./fields.ts";
import type { IndexDefinition } from "./index.ts";

/** One value for each field of an index. */
export type Key = readonly Value[];

/** Whatever files slots under keys. */
export interface KeyedSlots {
  add(key: Key, slot: number): void;
  remove(key: Key, slot: number): void;
}

const NO_KEYS: readonly Key[] = [];

/** Reads from a document the keys under which a hash or ordered index files it. */
export class KeyReader {
  /** Whether a document can have several keys. */
  readonly expands: boolean;
  readonly #fields: readonly Field[];
  readonly #sparse: boolean;
  readonly #keepsRepeats: boolean;

  constructor({ fields, sparse }: Pick<IndexDefinition, "fields" | "sparse">, keepsRepeats = false) {
    this.#fields = fields.map(parseField);
    this.#sparse = sparse;
    this.#keepsRepeats = keepsRepeats;
    this.expands = this.#fields.some((field) => field.elementPath);
  }

  keysOf(document: StoredDocument): readonly Key[] {
    if (this.expands) return this.#combinations(document);
    const key = this.#fields.map(({ path }) => getPath(document, path));
    return this.#sparse && key.includes(null) ? NO_KEYS : [key];
  }

  /** Moves a slot from the keys of `before` to those of `after`, unless they are the same. */
  refile(
    target: KeyedSlots,
    slot: number,
    before: StoredDocument | undefined,
    after: StoredDocument | undefined,
  ): void {
    if (before && after && this.#fields.every(({ path }) => getPath(before, path) === getPath(after, path))) {
      return;
    }
    const oldKeys = before ? this.keysOf(before) : NO_KEYS;
    const newKeys = after ? this.keysOf(after) : NO_KEYS;
    if (valuesEqual(oldKeys, newKeys)) return;
    for (const key of oldKeys) target.remove(key, slot);
    for (const key of newKeys) target.add(key, slot);
  }

  #combinations(document: StoredDocument): readonly Key[] {
    let keys: readonly Key[] = [[]];
    for (const field of this.#fields) {
      const values = this.#valuesOf(document, field);
      const longer: Key[] = [];
      for (const key of keys) for (const value of values) longer.push([...key, value]);
      keys = longer;
    }
    return keys;
  }

  /** Sparseness does not reach into arrays: a null element is always indexed. */
  #valuesOf(document: StoredDocument, { path, elementPath }: Field): readonly Value[] {
    const value = getPath(document, path);
    if (!elementPath) return value === null && this.#sparse ? [] : [value];
    if (!isArray(value)) return [];
    const elements = value.map((element) => getPath(element, elementPath));
    return this.#keepsRepeats ? elements : withoutRepeats(elements);
  }
}

/** Up to this length, comparing every pair is quicker than filling a set. */
const SHORT_ARRAY = 12;

function withoutRepeats(values: readonly Value[]): readonly Value[] {
  if (values.length > SHORT_ARRAY) return [...new ValueSet(values)];
  return values.filter((value, i) => values.findIndex((other) => valuesEqual(value, other)) === i);
}
