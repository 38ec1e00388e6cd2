/** Checks that all which the store derives from documents agrees with them, and that storage agrees with memory. */
import { splitWords } from "../../src/analysis/words.ts";
import { buildIndex } from "../../src/indexes/build-index.ts";
import { parseField } from "../../src/indexes/fields.ts";
import type { Index, IndexDefinition, IndexQuery } from "../../src/indexes/index.ts";
import { KeyReader } from "../../src/indexes/keys.ts";
import { kindOf } from "../../src/indexes/kinds.ts";
import type { CollectionDefinition } from "../../src/store/catalog.ts";
import { columnPath, type Chunk } from "../../src/store/chunk.ts";
import type { DocumentTable } from "../../src/store/document-table.ts";
import type { Store } from "../../src/store/store.ts";
import { checkUnique, isConstraint } from "../../src/store/uniqueness.ts";
import { compareValues } from "../../src/values/compare.ts";
import { finish } from "../../src/values/task.ts";
import { getPath, type StoredDocument } from "../../src/values/value.ts";

function demand(holds: boolean, problem: () => string): void {
  if (!holds) throw new Error(`integrity: ${problem()}`);
}

const isSame = (a: unknown, b: unknown) => a === b || JSON.stringify(a) === JSON.stringify(b);

function entriesOf(table: DocumentTable): [number, StoredDocument][] {
  const entries: [number, StoredDocument][] = [];
  table.forEach((document, slot) => entries.push([slot, document]));
  return entries;
}

export function checkStore(store: Store): void {
  for (const collection of store.catalog.collections) {
    const table = store.loadedTable(collection.id);
    if (table && table.damage === undefined) checkTable(collection, table);
  }
}

function checkTable({ name, indexes }: CollectionDefinition, table: DocumentTable): void {
  const entries = entriesOf(table);
  const documents = entries.map(([, document]) => document);
  for (const chunk of table.chunks()) checkChunk(name, chunk);
  const inChunks = table.chunks().reduce((sum, { count }) => sum + count, 0);
  demand(table.size === inChunks && inChunks === entries.length, () => `the size of "${name}" is wrong`);
  for (const [slot, { _key, _id }] of entries) {
    demand(table.slotOf(_key) === slot, () => `the key table of "${name}" does not lead to "${_key}"`);
    demand(_id === `${name}/${_key}`, () => `"${name}/${_key}" has the _id "${_id}"`);
  }
  for (const { definition, index } of table.indexes.all)
    checkIndex(name, definition, index, table, documents);
  for (const constraint of indexes.filter(isConstraint)) {
    const reader = new KeyReader(constraint);
    for (const document of documents)
      if (!reader.isOversized(document)) checkUnique(table, [constraint], document);
  }
}

function checkChunk(name: string, chunk: Chunk): void {
  const rows = [...chunk.documents.keys()].filter((row) => chunk.documents[row]);
  demand(rows.length > 0 && chunk.count === rows.length, () => `a chunk of "${name}" has the wrong count`);
  for (const id of chunk.columnIds()) {
    const path = columnPath(JSON.parse(id));
    const problem = () => `the column ${id} of "${name}" differs from the documents`;
    const column = chunk.values(path);
    const values = rows.map((row) => getPath(chunk.documents[row], path.names));
    demand(
      rows.every((row, i) => isSame(column[row], values[i])),
      problem,
    );
    values.sort(compareValues);
    demand(compareValues(chunk.first(path, false), values[0]) === 0, problem);
    demand(compareValues(chunk.first(path, true), values.at(-1)) === 0, problem);
  }
}

/** An index that has followed writes must answer as one that is built now. */
function checkIndex(
  name: string,
  definition: IndexDefinition,
  index: Index,
  table: DocumentTable,
  documents: readonly StoredDocument[],
): void {
  const fresh = finish(buildIndex(definition, table));
  const problem = () => `the ${definition.type} index of "${name}" over ${definition.fields.join()} is wrong`;
  const answer = (asked: Index, query: IndexQuery) => {
    const slots: number[] = [];
    asked.scan(query, (slot) => slots.push(slot) > 0);
    return slots.join();
  };
  const isForThisPart = (query: IndexQuery) => kindOf(definition).partFor?.(query) === definition.part;
  for (const query of coveringQueries(definition, documents).filter(isForThisPart))
    demand(answer(index, query) === answer(fresh, query), () => `${problem()} for ${JSON.stringify(query)}`);
  // This finds what is filed under a key that no document has.
  demand(index.distinctKeys === fresh.distinctKeys, problem);
}

function distinct<T>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

/** Queries that together reach every entry that the index should have. */
function coveringQueries(definition: IndexDefinition, documents: readonly StoredDocument[]): IndexQuery[] {
  const everything: IndexQuery = { kind: "range", prefix: [], descending: false };
  const byKey = (): IndexQuery[] => {
    const reader = new KeyReader(definition);
    const keys = distinct(documents.flatMap((document) => reader.keysOf(document)));
    return keys.map((values) => ({ kind: "equal", values }));
  };
  switch (definition.type) {
    case "primary":
      return [everything];
    case "hash":
      return byKey();
    case "skiplist":
    case "persistent":
      return [everything, ...byKey()];
    case "ttl":
      return [{ kind: "expiry" }, everything];
    case "edge":
      return (["_from", "_to"] as const).flatMap((side) =>
        distinct(documents.map((edge) => edge[side] as string)).map((vertex) => ({
          kind: "edge",
          side,
          vertex,
        })),
      );
    case "geo":
      return [0, 50].map((latitude) => ({ kind: "near", latitude, longitude: 2 * latitude }));
    case "fulltext": {
      const { path } = parseField(definition.fields[0]);
      const texts = documents.map((document) => getPath(document, path));
      const members = texts.flatMap((text) => (typeof text === "object" ? Object.values(text ?? {}) : text));
      const words = distinct(members.flatMap((text) => (typeof text === "string" ? splitWords(text) : [])));
      const prefixes = Array.from("abcdefghijklmnopqrstuvwxyz", (letter) => `prefix:${letter}`);
      return [...words, ...prefixes].map((query) => ({ kind: "text", query }));
    }
    default:
      throw new Error(
        `integrity: say in coveringQueries how to check an index of type ${String(definition.type)}`,
      );
  }
}

/** `stored` is a fresh and fully loaded store, at the point in the stored history that `memory` reflects. */
export function compareWithStored(memory: Store, stored: Store): void {
  demand(isSame(memory.catalog, stored.catalog), () => "the stored catalog differs from memory");
  for (const collection of memory.catalog.collections.filter(({ isVolatile }) => !isVolatile)) {
    const { id, name } = collection;
    const [ours, theirs] = [memory.loadedTable(id), stored.tableEvenIfDamaged(collection)];
    if (ours?.damage !== undefined || (!ours && theirs.damage !== undefined)) continue;
    demand(theirs.damage === undefined, () => `"${name}" is damaged in storage: ${theirs.damage}`);
    const count = ours?.size ?? memory.unloadedCount(id);
    demand(count === theirs.size, () => `"${name}" has ${count} documents, but ${theirs.size} are stored`);
    ours?.forEach((document, slot) =>
      demand(isSame(document, theirs.at(slot)), () => `the stored "${document._id}" differs from memory`),
    );
  }
}
