/** The one place that splits text into words. `Intl.Segmenter` differs between engines, so the rules are here. */
import {
  ATTACHED,
  BETWEEN,
  CONNECTOR,
  DIGIT,
  HAN_OR_KANA,
  HANGUL,
  HEBREW,
  LETTER,
  roleOf,
  UNSPACED,
} from "./characters.ts";
import { splitByDictionary } from "./dictionary.ts";

const NOT_ASCII = /[\u0080-\uffff]/;
const LETTER_OR_DIGIT = /[\p{Alpha}\p{Nd}]/u;
const ALPHANUMERIC = LETTER | DIGIT | CONNECTOR;
const APOSTROPHE = 0x27;

/** The form in which words are indexed and sought. A final sigma would keep a prefix from matching. */
export function foldCase(text: string): string {
  const lower = text.toLowerCase();
  return NOT_ASCII.test(lower) ? lower.normalize().replaceAll("ς", "σ") : lower;
}

/** The case-folded words of a text, in order and with repeats. */
export function splitWords(text: string): readonly string[] {
  const words: string[] = [];
  forEachWord(foldCase(text), (word) => words.push(word));
  return words;
}

/** Calls back with each word as it is written, by Unicode's word boundaries. */
export function forEachWord(text: string, callback: (word: string) => void): void {
  for (let at = 0; at < text.length;) {
    const start = at;
    let last = roleAt(text, at);
    at = skipCharacter(text, at);
    const family = last & ALPHANUMERIC ? ALPHANUMERIC : last & (HANGUL | HAN_OR_KANA);
    if (family === 0) continue;
    let roles = last;
    while (at < text.length) {
      const role = roleAt(text, at);
      if (role & family) roles |= last = role;
      else if (!(role & ATTACHED) && !joins(text, at, last, role)) break;
      at = skipCharacter(text, at);
    }
    if (last & HEBREW && text.charCodeAt(at) === APOSTROPHE) at++;
    if (roles & UNSPACED) {
      for (const word of splitByDictionary(text.slice(start, at)))
        if (LETTER_OR_DIGIT.test(word)) callback(word);
    } else if (roles !== CONNECTOR) callback(text.slice(start, at));
  }
}

function roleAt(text: string, at: number): number {
  return roleOf(text.codePointAt(at) ?? 0);
}

function skipCharacter(text: string, at: number): number {
  return at + ((text.codePointAt(at) as number) > 0xffff ? 2 : 1);
}

/** Whether the punctuation at `at` lies within a word, as in "don't" and "3.14". */
function joins(text: string, at: number, before: number, punctuation: number): boolean {
  const wanted = (punctuation >> BETWEEN) & before & (LETTER | DIGIT | HEBREW);
  if (wanted === 0) return false;
  let next = at + 1;
  while (roleAt(text, next) & ATTACHED) next = skipCharacter(text, next);
  return (roleAt(text, next) & wanted) !== 0;
}
