/** AQL counts code points where JavaScript counts UTF-16 units. They differ only at surrogates. */
const SURROGATE = /[\ud800-\udfff]/;

function isPairAt(text: string, index: number): boolean {
  return (text.charCodeAt(index) & 0xfc00) === 0xd800 && (text.charCodeAt(index + 1) & 0xfc00) === 0xdc00;
}

export function countCodePoints(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let index = 0; index < text.length; index = nextIndex(text, index)) count++;
  return count;
}

/** The index just after the code point at `index`. */
export function nextIndex(text: string, index: number): number {
  return index + (isPairAt(text, index) ? 2 : 1);
}

/** The index `count` code points after `from` (before it, if negative), stopping at the text's ends. */
export function moveIndex(text: string, from: number, count: number): number {
  const isFar = Math.abs(count) > 16;
  if (isFar && !SURROGATE.test(text)) return Math.max(0, Math.min(text.length, from + count));
  let index = from;
  for (let left = count; left > 0 && index < text.length; left--) index = nextIndex(text, index);
  for (let left = -count; left > 0 && index > 0; left--)
    index -= index > 1 && isPairAt(text, index - 2) ? 2 : 1;
  return index;
}

export function toCodePoints(text: string): Uint32Array {
  const codePoints = new Uint32Array(countCodePoints(text));
  for (let i = 0, index = 0; index < text.length; i++, index = nextIndex(text, index)) {
    codePoints[i] = text.codePointAt(index) as number;
  }
  return codePoints;
}
