import { md5, sha1 } from "@noble/hashes/legacy.js";
import { sha256, sha512 } from "@noble/hashes/sha2.js";
import { toText } from "../../../values/casts.ts";
import type { AqlFunction } from "../definition.ts";
import { bytesToHex, toUtf8 } from "./encoding.ts";

/** The Castagnoli polynomial 0x1EDC6F41 with its bits reversed; not the one of zip files. */
const CRC32C_POLYNOMIAL = 0x82f63b78;

function crc32c(bytes: Uint8Array): string {
  let checksum = -1;
  for (const byte of bytes) {
    checksum ^= byte;
    for (let bit = 0; bit < 8; bit++) checksum = (checksum >>> 1) ^ (CRC32C_POLYNOMIAL & -(checksum & 1));
  }
  return (~checksum >>> 0).toString(16).toUpperCase();
}

function fnv1a64(bytes: Uint8Array): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of bytes) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(16).toUpperCase();
}

function hashFunction(name: string, digest: (bytes: Uint8Array) => string): AqlFunction {
  return { name, arity: [1, 1], run: (_context, value) => digest(toUtf8(toText(value))) };
}

export const hashFunctions: readonly AqlFunction[] = [
  hashFunction("CRC32", crc32c),
  hashFunction("FNV64", fnv1a64),
  hashFunction("MD5", (bytes) => bytesToHex(md5(bytes))),
  hashFunction("SHA1", (bytes) => bytesToHex(sha1(bytes))),
  hashFunction("SHA256", (bytes) => bytesToHex(sha256(bytes))),
  hashFunction("SHA512", (bytes) => bytesToHex(sha512(bytes))),
];
