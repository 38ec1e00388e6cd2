// What a character does in a word, as a set of bits. These are the word-break classes of Unicode's annex 29,
// tailored as in ArangoDB and Chromium: a full stop joins only digits, and a colon nothing.
export const LETTER = 1;
export const DIGIT = 2;
export const HEBREW = 4;
/** The underscore and its like, which join letters and digits but are no word by themselves. */
export const CONNECTOR = 8;
export const HANGUL = 16;
export const HAN_OR_KANA = 32;
/** Of a script that is written without spaces, so that only a dictionary can tell its words apart. */
export const UNSPACED = 64;
/** Marks and format characters, which stay with whatever they follow. */
export const ATTACHED = 128;
/** Punctuation that joins two letters, digits or Hebrew letters has their bit, shifted by this much. */
export const BETWEEN = 8;
const OTHER = 1 << 15;

const HAN_AND_KANA = String.raw`\p{Ideo}\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\u3031-\u3035\u309b\u309c\u30a0\u30fc\uff70`;
const SOUTHEAST_ASIAN = String.raw`\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;

/** For a pattern's character class: what can continue a run of `UNSPACED` characters. */
export const UNSPACED_CHARACTERS = String.raw`${HAN_AND_KANA}${SOUTHEAST_ASIAN}\uff9e\uff9f`;

/** The first that matches decides. */
const ROLES: readonly (readonly [RegExp, number])[] = [
  [/\u200b/, OTHER],
  [/[\p{Nd}\u066b]/u, DIGIT],
  [/[\p{M}\p{Cf}\p{EMod}\uff9e\uff9f]/u, ATTACHED],
  [/[\p{Pc}\u202f]/u, CONNECTOR],
  [/['\u2018\u2019\u2024\ufe52\uff07]/, (LETTER | DIGIT) << BETWEEN],
  [/[\u00b7\u0387\u055f\u05f4\u2027\ufe13]/, LETTER << BETWEEN],
  [/[.,;\u037e\u0589\u060c\u060d\u066c\u07f8\u2044\ufe50\ufe54\uff0c\uff0e\uff1b]/, DIGIT << BETWEEN],
  [/"/, HEBREW << BETWEEN],
  [/[\uac00-\ud7a3]/, HANGUL],
  [new RegExp(`[${HAN_AND_KANA}]`, "u"), HAN_OR_KANA | UNSPACED],
  [new RegExp(`(?=\\p{L})[${SOUTHEAST_ASIAN}]`, "u"), LETTER | UNSPACED],
  [/(?=\p{L})\p{sc=Hebrew}/u, LETTER | HEBREW],
  [/[\p{Alpha}\u02c2-\u02d7\u02de-\u02ff\u055a-\u055c\u055e\u058a\u05f3\ua708-\ua721\ua789\ua78a]/u, LETTER],
];

/** By code point, filled in as characters are met. It ends after the emoji. */
const knownRoles = new Uint16Array(0x20000);

function findRole(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  return (knownRoles[codePoint] = ROLES.find(([pattern]) => pattern.test(character))?.[1] ?? OTHER);
}

export function roleOf(codePoint: number): number {
  return knownRoles[codePoint] || findRole(codePoint);
}
