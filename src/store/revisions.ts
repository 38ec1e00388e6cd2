import { valuesEqual } from "../values/compare.ts";
import type { StoredDocument } from "../values/value.ts";
import { HybridClock } from "./clock.ts";

// As in ArangoDB, a revision is `milliseconds << 20 | count` in these 64 digits.
const DIGITS = "-_ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

// An 18-bit count fills the last three digits, so the other eight change only with the time.
const clock = new HybridClock(2 ** 18);
let timeDigits = "";

export function nextRevision(): string {
  if (clock.advance()) {
    timeDigits = "";
    for (let rest = clock.time * 4; rest > 0; rest = Math.floor(rest / 64)) {
      timeDigits = DIGITS.charAt(rest % 64) + timeDigits;
    }
  }
  const { count } = clock;
  return (
    timeDigits + DIGITS.charAt(count >> 12) + DIGITS.charAt((count >> 6) & 63) + DIGITS.charAt(count & 63)
  );
}

export function decodeRevision(revision: string): { time: number; count: number } | undefined {
  if (!/^[\w-]{1,11}$/.test(revision)) return undefined;
  let stamp = 0n;
  for (const digit of revision) stamp = stamp * 64n + BigInt(DIGITS.indexOf(digit));
  return { time: Number(BigInt.asUintN(64, stamp) >> 20n), count: Number(stamp & 0xfffffn) };
}

/** A document that is read from storage again is another object. A restored one may reuse a revision. */
export function isSameVersion(a: StoredDocument | undefined, b: StoredDocument | undefined): boolean {
  return a === b || (a !== undefined && a._id === b?._id && a._rev === b._rev && valuesEqual(a, b));
}
