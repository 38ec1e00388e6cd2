/**
 * A log entry is the commits that were stored together, under one sequence number.
 *
 *     part 0     header: [commitId, collectionId, collectionId, ...]
 *     parts 1-   body: for each write its document (null for a removal, and null for `_id`), and last
 *                the sections [[collectionId, count, lastKey, [slot, ...]], ...] in the same order
 *
 * Header and body both name the collections, so that losing either is noticed and blames only those.
 */
import type { Catalog } from "../store/catalog.ts";
import type { StoredDocument } from "../values/value.ts";
import { withId } from "./pages.ts";
import { borrowWriter, readRecords, sizeOfRecords, toRecords, valueToRecords } from "./records.ts";

/** Opening reads the whole log. */
export const MAX_LOG_BYTES = 16 * 1024 * 1024;

/** The writes of one entry to one collection, in order, and the collection's state after them. */
export interface Section {
  readonly collectionId: string;
  readonly count: number;
  readonly lastKey: number;
  readonly slots: number[];
  readonly documents: (StoredDocument | undefined)[];
}

export interface LogEntry {
  readonly sequence: number;
  readonly bytes: number;
  readonly commitId: string | undefined;
  readonly sections: readonly Section[];
  /** The collections whose writes in this entry cannot be read. */
  readonly damaged: readonly string[];
}

export type LogKey = readonly [sequence: number, part: number];

export interface LogRecords {
  readonly keys: readonly LogKey[];
  readonly records: readonly unknown[];
}

type StoredSection = readonly [collectionId: string, count: number, lastKey: number, slots: number[]];

/** The records of an entry, or undefined if its body would exceed `maxBytes`. */
export function encodeEntry(
  commitId: string,
  sections: readonly Section[],
  maxBytes: number,
): Uint8Array[] | undefined {
  const header = valueToRecords([commitId, ...sections.map(({ collectionId }) => collectionId)]);
  const writer = borrowWriter();
  for (const { documents } of sections) {
    for (const document of documents) {
      writer.add(document ?? null);
      if (writer.byteLength > maxBytes) return undefined;
    }
  }
  writer.add(
    sections.map(({ collectionId, count, lastKey, slots }) => [collectionId, count, lastKey, slots]),
  );
  return header.length === 1 ? header.concat(toRecords(writer.finish())) : undefined;
}

/** The entries after sequence number `after`. One that is wholly missing counts as damage everywhere. */
export function decodeLog({ keys, records }: LogRecords, after: number, catalog: Catalog): LogEntry[] {
  const partsBySequence = new Map<number, unknown[]>();
  keys.forEach(([sequence, part], i) => {
    const parts = partsBySequence.get(sequence) ?? [];
    parts[part] = records[i];
    partsBySequence.set(sequence, parts);
  });
  const names = new Map(
    catalog.collections.filter(({ isVolatile }) => !isVolatile).map(({ id, name }) => [id, name]),
  );
  const entries: LogEntry[] = [];
  for (let sequence = after + 1; sequence <= (keys.at(-1)?.[0] ?? 0); sequence++) {
    entries.push(decodeEntry(sequence, [...(partsBySequence.get(sequence) ?? [])], names));
  }
  return entries;
}

function decodeEntry(
  sequence: number,
  parts: readonly unknown[],
  names: ReadonlyMap<string, string>,
): LogEntry {
  const header = readRecords(parts.slice(0, 1))?.[0] as readonly string[] | undefined;
  const entry = { sequence, bytes: sizeOfRecords(parts), commitId: header?.[0] };
  const body = readRecords(parts.slice(1));
  if (!body) return { ...entry, sections: [], damaged: header?.slice(1) ?? [...names.keys()] };
  let next = 0;
  const sections = (body.pop() as readonly StoredSection[]).map(([collectionId, count, lastKey, slots]) => {
    const name = names.get(collectionId) ?? "";
    const documents = body
      .slice(next, (next += slots.length))
      .map((value) => (value ? withId(value, name) : undefined));
    return { collectionId, count, lastKey, slots, documents };
  });
  return { ...entry, sections, damaged: [] };
}
