const collator = new Intl.Collator("en", { caseFirst: "upper" });

/** The rank of each printable ASCII character, ignoring case; 0 for those left to the collator. */
const ASCII_RANK = new Uint8Array(128);
" _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$0123456789abcdefghijklmnopqrstuvwxyz"
  .split("")
  .forEach((character, i) => {
    ASCII_RANK[character.charCodeAt(0)] = ASCII_RANK[character.toUpperCase().charCodeAt(0)] = i + 1;
  });

function rankOf(code: number): number {
  return code < 128 ? (ASCII_RANK[code] as number) : 0;
}

/** Orders by code point, which differs from JavaScript's `<` above U+FFFF. */
export function compareCodePoints(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    if (x !== y) return liftSurrogate(x) - liftSurrogate(y);
  }
  return a.length - b.length;
}

function liftSurrogate(unit: number): number {
  return unit >= 0xd800 && unit < 0xe000 ? unit + 0x10000 : unit;
}

function compareByCollator(a: string, b: string): number {
  return collator.compare(a, b) || compareCodePoints(a, b);
}

/**
 * AQL's string order: English collation, upper case first, and 0 only for identical strings.
 * The collator is slow, so it is asked only when the ASCII characters at the front do not decide.
 */
export function compareStrings(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  let caseOrder = 0;
  for (let i = 0; i < shared; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    const rank = rankOf(x);
    if (rank === 0) return a === b ? 0 : compareByCollator(a, b);
    if (x === y) continue;
    const otherRank = rankOf(y);
    if (otherRank === 0) return compareByCollator(a, b);
    if (rank !== otherRank) return rank - otherRank;
    caseOrder ||= x - y;
  }
  if (a.length === b.length) return caseOrder;
  const next = (a.length > shared ? a : b).charCodeAt(shared);
  return rankOf(next) === 0 ? compareByCollator(a, b) : a.length - b.length;
}
