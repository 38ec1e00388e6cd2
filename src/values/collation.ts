const collator = new Intl.Collator("en", { caseFirst: "upper" });

/** In the collator's order: printable ASCII, then the Greek and the Russian alphabet. */
const ALPHABET =
  " _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$0123456789abcdefghijklmnopqrstuvwxyz" +
  "αβγδεζηθικλμνξοπρστυφχψωабвгдежзийклмнопрстуфхцчшщъыьэюя";
const ACCENTED_LETTERS = [
  [0xc0, 0x24f],
  [0x386, 0x3ce],
] as const;

/** The rank of a character, ignoring case and accents; 0 for those left to the collator. */
const RANKS = new Uint8Array(0x450);
ALPHABET.split("").forEach((character, i) => {
  RANKS[character.charCodeAt(0)] = RANKS[character.toUpperCase().charCodeAt(0)] = i + 1;
});
for (const [first, last] of ACCENTED_LETTERS) {
  for (let code = first; code <= last; code++) {
    RANKS[code] ||= rankOf(String.fromCharCode(code).normalize("NFD").charCodeAt(0));
  }
}

function rankOf(code: number): number {
  return code < RANKS.length ? (RANKS[code] as number) : 0;
}

/** Whether the character stands for itself. A mark after "и" can make it the letter "й". */
function isSettled(text: string, index: number): boolean {
  return text.charCodeAt(index) < 0x80 || index + 1 === text.length || rankOf(text.charCodeAt(index + 1)) > 0;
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
 * The collator is slow, so it is asked only when the ranked characters at the front do not decide.
 */
export function compareStrings(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  let caseOrder = 0;
  let mayDifferInAccents = false;
  for (let i = 0; i < shared; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    const rank = rankOf(x);
    if (rank === 0) return a === b ? 0 : compareByCollator(a, b);
    if (x === y) continue;
    const otherRank = rankOf(y);
    if (otherRank === 0) return compareByCollator(a, b);
    if (rank !== otherRank)
      return isSettled(a, i) && isSettled(b, i) ? rank - otherRank : compareByCollator(a, b);
    mayDifferInAccents ||= (x | y) >= 0x80;
    caseOrder ||= x - y;
  }
  if (a.length === b.length) return mayDifferInAccents ? compareByCollator(a, b) : caseOrder;
  const next = (a.length > shared ? a : b).charCodeAt(shared);
  return rankOf(next) === 0 ? compareByCollator(a, b) : a.length - b.length;
}
