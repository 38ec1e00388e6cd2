const NOT_ASCII = /[\u0080-\uffff]/;
const LETTER_OR_DIGIT = /[\p{L}\p{N}]/u;
/** No word goes on across these. Cutting there keeps the segmenter's input short and often repeated. */
const CERTAIN_BREAK = /[ \t\r\n。、！？]+|(?<=\p{Ideographic})，/u;

const MAX_REMEMBERED_PIECES = 20_000;
const MAX_REMEMBERED_LENGTH = 32;
const wordsByPiece = new Map<string, readonly string[]>();

let segmenter: Intl.Segmenter | undefined;
let asciiWord: RegExp | undefined;

/** The form in which words are indexed and sought. A final sigma would keep a prefix from matching. */
export function foldCase(text: string): string {
  const lower = text.toLowerCase();
  return NOT_ASCII.test(lower) ? lower.normalize().replaceAll("ς", "σ") : lower;
}

/** The case-folded words of a text, by Unicode's word boundaries, in order and with repeats. */
export function splitWords(text: string): readonly string[] {
  if (!NOT_ASCII.test(text)) return splitAscii(text.toLowerCase());
  const words: string[] = [];
  for (const piece of foldCase(text).split(CERTAIN_BREAK)) {
    for (const word of NOT_ASCII.test(piece) ? splitPiece(piece) : splitAscii(piece)) words.push(word);
  }
  return words;
}

function segment(text: string): string[] {
  segmenter ??= new Intl.Segmenter("en", { granularity: "word" });
  const segments = Array.from(segmenter.segment(text), (part) => part.segment);
  return segments.filter(isWord);
}

function isWord(text: string): boolean {
  return LETTER_OR_DIGIT.test(text);
}

function splitPiece(piece: string): readonly string[] {
  if (piece.length > MAX_REMEMBERED_LENGTH) return segment(piece);
  let words = wordsByPiece.get(piece);
  if (!words) {
    if (wordsByPiece.size >= MAX_REMEMBERED_PIECES) wordsByPiece.clear();
    wordsByPiece.set(piece, (words = segment(piece)));
  }
  return words;
}

function splitAscii(text: string): readonly string[] {
  asciiWord ??= new RegExp(`\\w+(?:(?:${joiner("a", "[a-z]")}|${joiner("0", "\\d")})\\w+)*`, "g");
  const words = text.match(asciiWord) ?? [];
  return text.includes("_") ? words.filter(isWord) : words;
}

/**
 * A pattern for the punctuation that joins two letters ("don't") or two digits ("3.14"). Engines
 * disagree about some of it, so the segmenter is asked.
 */
function joiner(sample: string, neighbour: string): string {
  const marks = Array.from(".,:;'").filter((mark) => segment(sample + mark + sample).length === 1);
  return `(?<=${neighbour})[${marks.join("")}](?=${neighbour})`;
}
