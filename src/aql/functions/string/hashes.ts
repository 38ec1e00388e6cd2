import { md5, sha1 } from "@noble/hashes/legacy.js";
import { sha256, sha512 } from "@noble/hashes/sha2.js";
import type { CHash } from "@noble/hashes/utils.js";
import type { AqlFunction, FunctionContext } from "../definition.ts";
import { bytesToHex, toUtf8 } from "./encoding.ts";
import { textOf } from "./text-of.ts";

/** The Castagnoli polynomial 0x1EDC6F41 with its bits reversed; not the one of zip files. */
const CRC32C_POLYNOMIAL = 0x82f63b78;
const BYTES_PER_TICK = 1024;

type Digest = (chunks: Iterable<Uint8Array>) => string;

function crc32c(chunks: Iterable<Uint8Array>): string {
  let checksum = -1;
  for (const chunk of chunks) {
    for (const byte of chunk) {
      checksum ^= byte;
      for (let bit = 0; bit < 8; bit++) checksum = (checksum >>> 1) ^ (CRC32C_POLYNOMIAL & -(checksum & 1));
    }
  }
  return (~checksum >>> 0).toString(16).toUpperCase();
}

function fnv1a64(chunks: Iterable<Uint8Array>): string {
  let hash = 0xcbf29ce484222325n;
  for (const chunk of chunks) {
    for (const byte of chunk) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  }
  return hash.toString(16).toUpperCase();
}

function hexDigest(algorithm: CHash): Digest {
  return (chunks) => {
    const hash = algorithm.create();
    for (const chunk of chunks) hash.update(chunk);
    return bytesToHex(hash.digest());
  };
}

function* chunksOf(context: FunctionContext, bytes: Uint8Array): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += BYTES_PER_TICK) {
    context.tick();
    yield bytes.subarray(start, start + BYTES_PER_TICK);
  }
}

function digestFunction(name: string, digest: Digest): AqlFunction {
  return {
    name,
    arity: [1, 1],
    run: (context, value) => digest(chunksOf(context, toUtf8(textOf(context, value)))),
  };
}

export const digestFunctions: readonly AqlFunction[] = [
  digestFunction("CRC32", crc32c),
  digestFunction("FNV64", fnv1a64),
  digestFunction("MD5", hexDigest(md5)),
  digestFunction("SHA1", hexDigest(sha1)),
  digestFunction("SHA256", hexDigest(sha256)),
  digestFunction("SHA512", hexDigest(sha512)),
];
