/**
 * Zip archives, on top of the platform's gzip. Both formats hold deflate data with its CRC-32 and length, so
 * an entry is a gzip file in other wrapping. All numbers are little-endian.
 */
import { crc32 } from "../values/crc32.ts";
import { ArangoError, ErrorNum } from "../values/errors.ts";
import { describeValue } from "../values/value.ts";
import { bytesOf, gunzip, readChunks, type ByteChunks, type Bytes } from "./bytes.ts";
import type { Meter } from "./meter.ts";
import type { Pacer } from "./pacer.ts";

export interface ArchiveEntry {
  readonly path: string;
  read(meter: Meter): ByteChunks;
}

const [LOCAL_HEADER, DIRECTORY_ENTRY, DIRECTORY_END] = [0x04034b50, 0x02014b50, 0x06054b50];
const [STORED, DEFLATED] = [0, 8];
const GZIP_HEADER = new Uint8Array([0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0]);
const GZIP_TRAILER_BYTES = 8;
const ZIP64_MARK = 0xffffffff;
/** A browser deflates each piece at once, and this much in a few milliseconds. */
const PIECE_BYTES = 128 * 1024;

/** Packs 16-bit numbers. `wide` makes two of them from a 32-bit number. */
function pack(...words: readonly number[]): Bytes {
  return new Uint8Array(words.flatMap((word) => [word & 255, word >> 8]));
}

function wide(number: number): [number, number] {
  return [number & 0xffff, number >>> 16];
}

function damaged(problem: string): ArangoError {
  return new ArangoError(ErrorNum.cannotReadFile, `the zip file ${problem}`);
}

async function viewOf(blob: Blob, start: number, end?: number): Promise<DataView<ArrayBuffer>> {
  return new DataView((await bytesOf(blob.slice(start, end))).buffer);
}

async function compress(content: Blob, pacer: Pacer): Promise<Blob> {
  const { readable, writable } = new CompressionStream("gzip");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const parts: BlobPart[] = [];
  const collect = async (): Promise<void> => {
    for (let next; !(next = await reader.read()).done;) parts.push(next.value);
  };
  const feed = async (): Promise<void> => {
    try {
      for (let start = 0; start < content.size; start += PIECE_BYTES) {
        await pacer.breathe();
        await writer.write(await bytesOf(content.slice(start, start + PIECE_BYTES)));
      }
    } finally {
      await writer.close();
    }
  };
  await Promise.all([collect(), feed()]);
  return new Blob(parts);
}

export async function writeZip(
  files: AsyncIterable<readonly [path: string, content: Blob]>,
  pacer: Pacer,
): Promise<Blob> {
  const now = new Date();
  const time = (now.getHours() << 11) | (now.getMinutes() << 5) | (now.getSeconds() >> 1);
  const date = ((now.getFullYear() - 1980) << 9) | ((now.getMonth() + 1) << 5) | now.getDate();
  const [entries, directory]: [Blob[], Blob[]] = [[], []];
  let offset = 0;
  for await (const [path, content] of files) {
    const gzip = await compress(content, pacer);
    const data = gzip.slice(GZIP_HEADER.length, -GZIP_TRAILER_BYTES);
    const checksum = (await viewOf(gzip, -GZIP_TRAILER_BYTES)).getUint32(0, true);
    const name = new TextEncoder().encode(path);
    const sizes = [checksum, data.size, content.size].flatMap(wide);
    // Version 2.0, names in UTF-8, no extra fields.
    const header = pack(20, 0x800, DEFLATED, time, date, ...sizes, name.length, 0);
    const entry = new Blob([pack(...wide(LOCAL_HEADER)), header, name, data]);
    directory.push(
      new Blob([pack(...wide(DIRECTORY_ENTRY), 20), header, pack(0, 0, 0, 0, 0, ...wide(offset)), name]),
    );
    if (Math.max((offset += entry.size), content.size) >= ZIP64_MARK || entries.push(entry) >= 0xffff) {
      throw new ArangoError(
        ErrorNum.resourceLimit,
        "the dump is too large for a zip file; export each collection",
      );
    }
  }
  const [listing, count] = [new Blob(directory), entries.length];
  const end = pack(...wide(DIRECTORY_END), 0, 0, count, count, ...wide(listing.size), ...wide(offset), 0);
  return new Blob([...entries, listing, end], { type: "application/zip" });
}

async function* readStored(data: Blob, checksum: number, meter: Meter): ByteChunks {
  let actual = 0;
  for await (const chunk of readChunks(data, meter)) {
    // Entries may overlap, so even stored ones can add up to more than the archive.
    meter.countExpanded(chunk.length);
    actual = crc32(chunk, actual);
    yield chunk;
  }
  if (actual !== checksum) throw damaged("is damaged");
}

/** The size, compressed size and offset of a directory entry. Those that are marked are in a Zip64 field. */
function extentOf(directory: DataView, at: number): number[] {
  let field = at + 46 + directory.getUint16(at + 28, true);
  const extent = [24, 20, 42].map((place) => directory.getUint32(at + place, true));
  if (!extent.includes(ZIP64_MARK)) return extent;
  while (directory.getUint16(field, true) !== 1) field += 4 + directory.getUint16(field + 2, true);
  field -= 4;
  return extent.map((value) =>
    value === ZIP64_MARK ? Number(directory.getBigUint64((field += 8), true)) : value,
  );
}

function entryAt(zip: Blob, directory: DataView<ArrayBuffer>, at: number): ArchiveEntry {
  const path = new TextDecoder().decode(
    new Uint8Array(directory.buffer, at + 46, directory.getUint16(at + 28, true)),
  );
  const [size = 0, packedSize = 0, offset = 0] = extentOf(directory, at);
  const [method, checksum] = [directory.getUint16(at + 10, true), directory.getUint32(at + 16, true)];
  const isEncrypted = (directory.getUint16(at + 8, true) & 1) === 1;
  async function* read(meter: Meter): ByteChunks {
    if (isEncrypted || (method !== STORED && method !== DEFLATED)) {
      throw damaged(
        `holds ${describeValue(path)} encrypted or packed unusually; unpack it and pass the files`,
      );
    }
    const header = await viewOf(zip, offset, offset + 30);
    if (header.byteLength < 30 || header.getUint32(0, true) !== LOCAL_HEADER) throw damaged("is damaged");
    const start = offset + 30 + header.getUint16(26, true) + header.getUint16(28, true);
    const data = zip.slice(start, start + packedSize);
    if (method === STORED) return yield* readStored(data, checksum, meter);
    yield* gunzip(
      readChunks(new Blob([GZIP_HEADER, data, pack(...wide(checksum), ...wide(size))]), meter),
      meter,
    );
  }
  return { path, read };
}

export async function readZip(zip: Blob): Promise<ArchiveEntry[]> {
  // The end record has 22 bytes and a comment of up to 65,535. A Zip64 record and its locator take 76 before it.
  const tail = await viewOf(zip, -(22 + 0xffff + 76));
  let end = tail.byteLength - 22;
  while (end >= 0 && tail.getUint32(end, true) !== DIRECTORY_END) end--;
  if (end < 0) throw damaged("is cut short, or is no zip file; pass a dump as a zip or as all of its files");
  try {
    let start = tail.getUint32(end + 16, true);
    if (start === ZIP64_MARK) start = Number(tail.getBigUint64(end - 28, true));
    const directory = await viewOf(zip, start, start + tail.getUint32(end + 12, true));
    const entries: ArchiveEntry[] = [];
    for (let at = 0; entries.length < tail.getUint16(end + 10, true);) {
      if (directory.getUint32(at, true) !== DIRECTORY_ENTRY) throw damaged("is damaged");
      entries.push(entryAt(zip, directory, at));
      at += [28, 30, 32].reduce((length, place) => length + directory.getUint16(at + place, true), 46);
    }
    return entries;
  } catch (error) {
    throw error instanceof RangeError ? damaged("is damaged") : error;
  }
}
