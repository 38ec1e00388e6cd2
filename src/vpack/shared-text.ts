// Short strings such as tags and codes repeat. Sharing them, as `JSON.parse` does, saves memory and time.
import { readText } from "./text.ts";

export const MAX_SHARED_SIZE = 12;
const SLOT_BITS = 14;

const texts = Array.from({ length: 1 << SLOT_BITS }, () => "");
/** For each slot of `texts`: its bytes as three words, and their number. */
const keys = new Int32Array(4 << SLOT_BITS);

let misses = 0;

/** Changes each time that a string was not known. */
export function sharedTextMisses(): number {
  return misses;
}

/** Keeps the first `size` bytes of a little endian word. */
function firstBytes(word: number, size: number): number {
  return size >= 4 ? word : size <= 0 ? 0 : word & ((1 << (8 * size)) - 1);
}

/** Like `readText`. `view` must span the same memory as `bytes`. */
export function readSharedText(bytes: Uint8Array, view: DataView, start: number, size: number): string {
  if (size > MAX_SHARED_SIZE || start + MAX_SHARED_SIZE > bytes.length)
    return readText(bytes, start, start + size);
  const first = firstBytes(view.getInt32(start, true), size);
  const second = firstBytes(view.getInt32(start + 4, true), size - 4);
  const third = firstBytes(view.getInt32(start + 8, true), size - 8);
  const slot = mix(mix(mix(first) ^ second) ^ third) >>> (32 - SLOT_BITS);
  const key = 4 * slot;
  if (keys[key] !== first || keys[key + 1] !== second || keys[key + 2] !== third || keys[key + 3] !== size) {
    texts[slot] = readText(bytes, start, start + size);
    misses = (misses + 1) & 0xffff;
    keys[key] = first;
    keys[key + 1] = second;
    keys[key + 2] = third;
    keys[key + 3] = size;
  }
  return texts[slot] as string;
}

/** Fibonacci hashing: the high bits depend on all bits of `word`. */
function mix(word: number): number {
  return Math.imul(word, 0x9e3779b1);
}
