import fc from "fast-check";
// Provides the geo and fulltext structures.
import "../../src/engine/features/all.ts";
import { buildIndex, partFor } from "../../src/indexes/build-index.ts";
import { parseIndexDefinition } from "../../src/indexes/definitions.ts";
import type { Index, IndexDefinition, IndexedDocuments, IndexQuery } from "../../src/indexes/index.ts";
import { finish } from "../../src/values/task.ts";
import type { StoredDocument, Value, ValueObject } from "../../src/values/value.ts";

export function define(input: Value): IndexDefinition {
  return parseIndexDefinition(input, "7");
}

export function stored(body: ValueObject): StoredDocument {
  return { _key: "k", _id: "c/k", _rev: "1", ...body };
}

/** The simplest possible collection, with one index that is built when it is first used. */
export class IndexedCollection implements IndexedDocuments {
  readonly #documents: (StoredDocument | undefined)[] = [];
  readonly #definition: IndexDefinition;
  readonly #parts = new Map<IndexDefinition, Index>();

  constructor(definition: IndexDefinition, bodies: readonly ValueObject[] = []) {
    this.#definition = definition;
    bodies.forEach((body, slot) => this.write(slot, body));
  }

  get index(): Index {
    return this.#built(this.#definition);
  }

  #built(part: IndexDefinition): Index {
    const index = this.#parts.get(part) ?? finish(buildIndex(part, this));
    this.#parts.set(part, index);
    return index;
  }

  get size(): number {
    return this.entries().length;
  }

  at(slot: number): StoredDocument | undefined {
    return this.#documents[slot];
  }

  forEach(callback: (document: StoredDocument, slot: number) => void): void {
    for (const { document, slot } of this.entries()) callback(document, slot);
  }

  entries(): { document: StoredDocument; slot: number }[] {
    return this.#documents.flatMap((document, slot) => (document ? [{ document, slot }] : []));
  }

  slotsWhere(matches: (document: StoredDocument) => boolean): number[] {
    return this.entries().flatMap(({ document, slot }) => (matches(document) ? [slot] : []));
  }

  /** Inserts, replaces or, without a body, removes. */
  write(slot: number, body: ValueObject | undefined): void {
    const before = this.#documents[slot];
    const after = body && stored({ _key: `k${slot}`, ...body });
    this.#documents[slot] = after;
    if (before || after) for (const index of this.#parts.values()) index.update(slot, before, after);
  }

  /** The slots that a scan visits. Also checks that it stops when told to, and says so. */
  find(query: IndexQuery, limit = Infinity): number[] {
    const slots: number[] = [];
    const finished = this.#built(partFor(this.#definition, query)).scan(
      query,
      (slot) => slots.push(slot) < limit,
    );
    if (finished !== slots.length < limit) throw new Error("the scan misreported whether it was stopped");
    return slots;
  }
}

export type Step<Query> = { slot: number; body: ValueObject | undefined } | { query: Query; limit: number };

/** Writes and queries in random order, so that the index gets built at a random point. */
export function histories<Query>(
  bodies: fc.Arbitrary<ValueObject>,
  queries: fc.Arbitrary<Query>,
): fc.Arbitrary<Step<Query>[]> {
  const write = fc.record({ slot: fc.nat(24), body: fc.option(bodies, { nil: undefined }) });
  const read = fc.record({ query: queries, limit: fc.constantFrom(Infinity, Infinity, 1, 3) });
  const step = fc.oneof({ arbitrary: write, weight: 4 }, read);
  const options = { maxLength: 50, size: "max" } as const;
  return fc.tuple(fc.array(write, options), fc.array(step, options)).map((parts) => parts.flat());
}

export function replay<Query>(
  definition: IndexDefinition,
  steps: readonly Step<Query>[],
  check: (collection: IndexedCollection, query: Query, limit: number) => void,
): void {
  const collection = new IndexedCollection(definition);
  for (const step of steps) {
    if ("slot" in step) collection.write(step.slot, step.body);
    else check(collection, step.query, step.limit);
  }
}

/** Repeatable whole numbers below a bound, for data that is too large to be worth shrinking. */
export function randomIntegers(seed: number): (bound: number) => number {
  let state = seed;
  return (bound) => (state = (state * 48271) % 2147483647) % bound;
}
