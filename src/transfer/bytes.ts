import { ArangoError, ErrorNum, isArangoError, messageOf } from "../values/errors.ts";
import type { Meter } from "./meter.ts";

export type Bytes = Uint8Array<ArrayBuffer>;
export type ByteChunks = AsyncIterable<Bytes, void>;

const CHUNK_BYTES = 256 * 1024;
/** A browser inflates each piece at once, to as much as a thousand times its size. */
const COMPRESSED_PIECE_BYTES = 32 * 1024;

export async function bytesOf(blob: Blob): Promise<Bytes> {
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch (error) {
    throw new ArangoError(
      ErrorNum.cannotReadFile,
      `the file cannot be read, perhaps because it was changed or moved: ${messageOf(error)}`,
    );
  }
}

export function joinBytes(parts: readonly Bytes[]): Bytes {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

export async function isGzip(blob: Blob): Promise<boolean> {
  const [first, second] = await bytesOf(blob.slice(0, 2));
  return first === 0x1f && second === 0x8b;
}

export async function* readChunks(blob: Blob, meter: Meter): ByteChunks {
  for (let start = 0; start < blob.size; start += CHUNK_BYTES) {
    await meter.breathe();
    const chunk = await bytesOf(blob.slice(start, start + CHUNK_BYTES));
    meter.bytesRead += chunk.length;
    yield chunk;
  }
}

/** Unpacks gzip, and checks its checksum. All chunks but the last are of a useful size. */
export async function* gunzip(chunks: ByteChunks, meter: Meter): ByteChunks {
  let inputError: unknown;
  let isAbandoned = false;
  const { readable, writable } = new DecompressionStream("gzip");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const feed = async (): Promise<void> => {
    for await (const chunk of chunks) {
      for (let start = 0; start < chunk.length; start += COMPRESSED_PIECE_BYTES) {
        await writer.write(chunk.subarray(start, start + COMPRESSED_PIECE_BYTES));
        if (isAbandoned) return;
      }
    }
    await writer.close();
  };
  void feed()
    .catch((error: unknown) => writer.abort((inputError = error)))
    .catch(() => null);
  try {
    let parts: Bytes[] = [];
    let length = 0;
    for (let next; !(next = await reader.read()).done;) {
      meter.countExpanded(next.value.length);
      parts.push(next.value);
      if ((length += next.value.length) < CHUNK_BYTES) continue;
      await meter.breathe();
      yield joinBytes(parts);
      [parts, length] = [[], 0];
    }
    yield joinBytes(parts);
  } catch (error) {
    const known = [inputError, error].find(isArangoError);
    throw known ?? new ArangoError(ErrorNum.cannotReadFile, "the compressed data is damaged or cut short");
  } finally {
    // Cancelling the reader would be tidier, but makes Node 20 throw where nothing can catch it.
    isAbandoned = true;
  }
}
