import { compareValues, valuesEqual } from "../values/compare.ts";
import type { Task } from "../values/task.ts";
import { ValueSet } from "../values/value-map.ts";
import { getPath, isArray, type StoredDocument, type Value } from "../values/value.ts";
import { readDocuments } from "./batches.ts";
import { parseField, type Field } from "./fields.ts";
import type { Bound, IndexDefinition, IndexedDocuments, RangeQuery } from "./index.ts";

/** One value for each field of an index. */
export type Key = readonly Value[];

/** For each field, the values that a document offers. Its keys are all their combinations. */
export type Choices = readonly (readonly Value[])[];

/** Whatever files slots under keys. */
export interface KeyedSlots {
  add(key: Key, slot: number): void;
  remove(key: Key, slot: number): void;
}

/** Many keys with their slots, in slot order, as one column of values for each field. */
export interface KeyTable {
  readonly columns: readonly (readonly Value[])[];
  readonly slots: readonly number[];
}

/** The most keys that several arrays of one document may multiply to. */
export const MAX_COMBINATIONS = 100_000;

const NO_KEYS: readonly Key[] = [];

/** Reads from a document the keys under which a hash or ordered index files it. */
export class KeyReader {
  /** Whether a document can have several keys. */
  readonly expands: boolean;
  /** Whether it can have more keys than it has values. */
  readonly multiplies: boolean;
  readonly #fields: readonly Field[];
  readonly #sparse: boolean;
  readonly #keepsRepeats: boolean;

  constructor({ fields, sparse }: Pick<IndexDefinition, "fields" | "sparse">, keepsRepeats = false) {
    this.#fields = fields.map(parseField);
    this.#sparse = sparse;
    this.#keepsRepeats = keepsRepeats;
    const arrayCount = this.#fields.filter((field) => field.elementPath).length;
    this.expands = arrayCount > 0;
    this.multiplies = arrayCount > 1;
  }

  choicesOf(document: StoredDocument): Choices {
    return this.#fields.map((field) => this.#valuesOf(document, field));
  }

  isOversized(document: StoredDocument): boolean {
    return this.multiplies && areTooMany(this.choicesOf(document));
  }

  /** None for an oversized document. */
  keysOf(document: StoredDocument): readonly Key[] {
    if (this.expands) return this.#combinations(document);
    const fields = this.#fields;
    const key =
      fields.length === 1 ? [getPath(document, (fields[0] as Field).path)] : valuesAt(document, fields);
    return this.#sparse && key.includes(null) ? NO_KEYS : [key];
  }

  /** The keys of all documents. Without `[*]` it allocates nothing per document. */
  *tableOf(documents: IndexedDocuments): Task<KeyTable> {
    const fields = this.#fields;
    const columns = fields.map(() => Array<Value>(documents.size));
    const slots = Array<number>(documents.size);
    let row = 0;
    const addKeys = (document: StoredDocument, slot: number): number => {
      const keys = this.#combinations(document);
      for (const key of keys) {
        for (let i = 0; i < key.length; i++) (columns[i] as Value[])[row] = key[i] as Value;
        slots[row++] = slot;
      }
      return keys.length;
    };
    const addKey = (document: StoredDocument, slot: number): number => {
      for (let i = 0; i < fields.length; i++) {
        const value = getPath(document, (fields[i] as Field).path);
        if (value === null && this.#sparse) return 0;
        (columns[i] as Value[])[row] = value;
      }
      slots[row++] = slot;
      return 0;
    };
    yield* readDocuments(documents, this.expands ? addKeys : addKey);
    for (const column of [...columns, slots]) column.length = row;
    return { columns, slots };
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
    if (before && after && valuesEqual(oldKeys, newKeys)) return;
    for (const key of oldKeys) target.remove(key, slot);
    for (const key of newKeys) target.add(key, slot);
  }

  #combinations(document: StoredDocument): readonly Key[] {
    const choices = this.choicesOf(document);
    if (choices.some((values) => values.length === 0) || (this.multiplies && areTooMany(choices)))
      return NO_KEYS;
    let keys: readonly Key[] = (choices[0] as readonly Value[]).map((value) => [value]);
    for (const values of choices.slice(1)) {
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
    const elements = elementPath.length > 0 ? value.map((element) => getPath(element, elementPath)) : value;
    return this.#keepsRepeats ? elements : withoutRepeats(elements);
  }
}

/** One long array is no harm, since its keys take no more room than it does. */
function areTooMany(choices: Choices): boolean {
  const count = choices.reduce((product, values) => product * values.length, 1);
  return count > MAX_COMBINATIONS && choices.every((values) => values.length < count);
}

/** The key at which a scan first meets a document, found without forming the others. */
export function firstKeyInRange(choices: Choices, query: RangeQuery): Key | undefined {
  const { prefix, lower, upper } = query;
  const direction = query.descending ? -1 : 1;
  const key: Value[] = [];
  for (const [field, values] of choices.entries()) {
    let first: Value | undefined;
    for (const value of values) {
      if (field < prefix.length && !valuesEqual(value, prefix[field] as Value)) continue;
      if (field === prefix.length && !(isInside(value, lower, 1) && isInside(value, upper, -1))) continue;
      if (first === undefined || direction * compareValues(value, first) < 0) first = value;
    }
    if (first === undefined) return undefined;
    key.push(first);
  }
  return key;
}

/** The order of a range scan, apart from slot order. */
export function rangeOrder(
  index: IndexDefinition,
  query: RangeQuery,
): (a: StoredDocument, b: StoredDocument) => number {
  const reader = new KeyReader(index);
  const firstKey = (document: StoredDocument): Key =>
    (reader.expands ? firstKeyInRange(reader.choicesOf(document), query) : reader.keysOf(document)[0]) as Key;
  return (a, b) =>
    query.descending ? compareValues(firstKey(b), firstKey(a)) : compareValues(firstKey(a), firstKey(b));
}

function isInside(value: Value, bound: Bound | undefined, inwards: 1 | -1): boolean {
  if (!bound) return true;
  const order = compareValues(value, bound.value) * inwards;
  return bound.inclusive ? order >= 0 : order > 0;
}

function valuesAt(document: StoredDocument, fields: readonly Field[]): Key {
  return fields.map(({ path }) => getPath(document, path));
}

/** Up to this length, comparing every pair is quicker than filling a set. */
const SHORT_ARRAY = 12;

function withoutRepeats(values: readonly Value[]): readonly Value[] {
  if (values.length > SHORT_ARRAY) return [...new ValueSet(values)];
  return values.filter((value, i) => values.findIndex((other) => valuesEqual(value, other)) === i);
}
