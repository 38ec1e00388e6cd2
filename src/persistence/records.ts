/**
 * Every value in IndexedDB is a record:
 *
 *     bytes 0-3   CRC-32 of the rest, little-endian
 *     byte  4     format version
 *     bytes 5-    payload
 *
 * A payload that is too long for one record is split over several, its "parts".
 */
import { crc32 } from "../values/crc32.ts";
import { ArangoError, ErrorNum, isArangoError, type ErrorDetails } from "../values/errors.ts";
import type { Value } from "../values/value.ts";
import { PageWriter, readPage } from "../vpack/page.ts";

export const FORMAT_VERSION = 1;

const VERSION_CHECKSUM = crc32(Uint8Array.of(FORMAT_VERSION));
export const FILLER_BYTES = 48_000;
const HEADER_BYTES = 5;
/** Above 64 KiB Chromium moves a value into a file of its own, and such files do get lost. */
const MAX_PAYLOAD_BYTES = 60_000 - HEADER_BYTES;

/** Encoding never waits, so one writer serves all. That keeps its buffer, and the code optimised for it. */
const sharedWriter = new PageWriter({ blank: "_id" });

/** An empty writer, for use until the next call. It stores a document's `_id` as null. */
export function borrowWriter(): PageWriter {
  sharedWriter.clear();
  return sharedWriter;
}

export function newerFormatError(details?: ErrorDetails): ArangoError {
  return new ArangoError(
    ErrorNum.incompatibleVersion,
    `the database was stored by a newer release of Zutano (this one reads format ${FORMAT_VERSION}) ` +
      "and was left untouched; update the app",
    details,
  );
}

export function partCount(payloadBytes: number): number {
  return Math.ceil(payloadBytes / MAX_PAYLOAD_BYTES);
}

export function toRecords(payload: Uint8Array): Uint8Array[] {
  const records: Uint8Array[] = [];
  for (let start = 0; start < payload.length; start += MAX_PAYLOAD_BYTES) {
    const piece = payload.subarray(start, start + MAX_PAYLOAD_BYTES);
    const record = new Uint8Array(HEADER_BYTES + piece.length);
    const checksum = crc32(piece, VERSION_CHECKSUM);
    for (let i = 0; i < 4; i++) record[i] = checksum >>> (8 * i);
    record[4] = FORMAT_VERSION;
    record.set(piece, HEADER_BYTES);
    records.push(record);
  }
  return records;
}

export function valueToRecords(value: unknown): Uint8Array[] {
  const writer = borrowWriter();
  writer.add(value as Value);
  return toRecords(writer.finish());
}

export function sizeOfRecords(records: readonly unknown[]): number {
  return records.reduce<number>(
    (bytes, record) => bytes + (record instanceof Uint8Array ? record.length : 0),
    0,
  );
}

/** Random, because browsers compress what they store. */
export function fillerRecord(): Uint8Array {
  return toRecords(crypto.getRandomValues(new Uint8Array(FILLER_BYTES)))[0] as Uint8Array;
}

function payloadOf(record: unknown): Uint8Array | undefined {
  if (!(record instanceof Uint8Array) || record.length < HEADER_BYTES) return undefined;
  if (new DataView(record.buffer, record.byteOffset).getUint32(0, true) !== crc32(record.subarray(4)))
    return undefined;
  if (record[4] !== FORMAT_VERSION) throw newerFormatError();
  return record.subarray(HEADER_BYTES);
}

/** The payload in these parts, or undefined if one is missing or damaged. */
export function joinRecords(records: readonly unknown[]): Uint8Array | undefined {
  const pieces = records.map(payloadOf);
  if (pieces.length === 0 || !pieces.every((piece) => piece !== undefined)) return undefined;
  return pieces.length === 1 ? pieces[0] : concatenate(pieces);
}

/** The values in the parts of one payload, or undefined if a part is missing or damaged. */
export function readRecords(records: readonly unknown[]): Value[] | undefined {
  const payload = joinRecords(records);
  try {
    return payload && readPage(payload);
  } catch (error) {
    // Intact records that do not add up to a page: a part is missing.
    if (isArangoError(error)) return undefined;
    throw error;
  }
}

function concatenate(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    whole.set(piece, offset);
    offset += piece.length;
  }
  return whole;
}
