/** The parts of an ICU regular expression that stand for one character, as JavaScript source. */

export const LINE_BREAKS = String.raw`\n-\r\x85\u2028\u2029`;
export const WORD_CHARACTERS = String.raw`\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\u200c\u200d`;
const BLANKS = String.raw`\t\p{Zs}`;

/** By escape letter; the letter in upper case stands for all other characters. */
const SHORTHAND_SETS = new Map([
  ["d", "0-9"],
  ["h", BLANKS],
  ["s", String.raw`\p{White_Space}`],
  ["v", LINE_BREAKS],
  ["w", WORD_CHARACTERS],
]);

/** The POSIX names that are no Unicode properties to JavaScript. */
const POSIX_SETS = new Map([
  ["alnum", String.raw`\p{Alphabetic}\p{Nd}`],
  ["blank", BLANKS],
  ["graph", String.raw`\p{L}\p{M}\p{N}\p{P}\p{S}\p{Cf}\p{Co}`],
  ["print", String.raw`\p{L}\p{M}\p{N}\p{P}\p{S}\p{Cf}\p{Co}\p{Zs}`],
  ["word", WORD_CHARACTERS],
  ["xdigit", String.raw`\p{Nd}\p{Hex_Digit}`],
]);

const CONTROL_ESCAPES: Readonly<Record<string, string>> = {
  a: "\x07",
  e: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
};

/** Walks through a pattern. A malformed one ends in a `SyntaxError`, as with `RegExp`. */
export class PatternReader {
  readonly #pattern: string;
  #index = 0;

  constructor(pattern: string) {
    this.#pattern = pattern;
  }

  get isAtEnd(): boolean {
    return this.#index >= this.#pattern.length;
  }

  get consumed(): string {
    return this.#pattern.slice(0, this.#index);
  }

  /** Consumes what a sticky expression matches here. */
  take(expected: RegExp): RegExpExecArray | null {
    expected.lastIndex = this.#index;
    const match = expected.exec(this.#pattern);
    if (match) this.#index = expected.lastIndex;
    return match;
  }

  expect(expected: RegExp): RegExpExecArray {
    const match = this.take(expected);
    if (!match) throw new SyntaxError(`unexpected character at offset ${this.#index}`);
    return match;
  }
}

function escapeCharacter(character: string): string {
  return /\w/.test(character) ? character : `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

/** The characters from `first` to `last` as members of a set, with their other cases if asked for. */
function rangeMembers(first: string, last: string, addCases: boolean): string {
  let members = escapeCharacter(first) + (first === last ? "" : `-${escapeCharacter(last)}`);
  const end = addCases ? Math.min(last.codePointAt(0) ?? 0, 0x1ffff) : -1;
  for (let codePoint = first.codePointAt(0) ?? 0; codePoint <= end; codePoint++) {
    const character = String.fromCodePoint(codePoint);
    for (const other of [character.toLowerCase(), character.toUpperCase()]) {
      if (other !== character && other.length === character.length) members += escapeCharacter(other);
    }
  }
  return members;
}

export function literalSource(character: string, addCases: boolean): string {
  return addCases ? `[${rangeMembers(character, character, true)}]` : escapeCharacter(character);
}

/** Reads one character, written as itself or as an escape sequence. */
export function readLiteral(reader: PatternReader): string {
  const hex = reader.take(/\\(?:x\{([\da-fA-F]+)\}|x([\da-fA-F]{1,2})|u([\da-fA-F]{4})|U([\da-fA-F]{8}))/y);
  if (hex) {
    const codePoint = parseInt(hex.slice(1).join(""), 16);
    const low = codePoint >> 10 === 0xd800 >> 10 && reader.take(/\\u([dD][c-fC-F][\da-fA-F]{2})/y);
    return low ? String.fromCharCode(codePoint, parseInt(low[1] ?? "", 16)) : String.fromCodePoint(codePoint);
  }
  const octal = reader.take(/\\0([0-3][0-7]{2}|[0-7]{1,2})/y);
  if (octal) return String.fromCharCode(parseInt(octal[1] ?? "", 8));
  const control = reader.take(/\\c[^]/y);
  if (control) return String.fromCharCode(control[0].charCodeAt(2) & 0x1f);
  const [, escaped, plain = ""] = reader.expect(/\\([^0xuUpPNGXk])|([^\\])/uy);
  return escaped === undefined ? plain : (CONTROL_ESCAPES[escaped] ?? escaped);
}

/** ICU takes property names in any case and scripts without `Script=`; JavaScript does not. */
function propertyMembers(name: string): string {
  const bare = name
    .trim()
    .replace(/^Is(?=[A-Z])/, "")
    .replace(/[ -]/g, "_");
  const titled = bare
    .toLowerCase()
    .replace(/[a-z]+/g, (word) => word.charAt(0).toUpperCase() + word.slice(1));
  const spellings = [bare, titled, bare.toLowerCase(), bare.toUpperCase(), `Script=${titled}`];
  const members =
    POSIX_SETS.get(bare.toLowerCase()) ?? spellings.map((each) => `\\p{${each}}`).find(isValidSource);
  if (members === undefined) throw new SyntaxError(`unknown property ${name}`);
  return members;
}

export function isValidSource(source: string): boolean {
  try {
    return Boolean(new RegExp(source, "u"));
  } catch {
    return false;
  }
}

/** Reads `\d`, `\p{…}`, `[:alpha:]` or a set in brackets, if one comes next. */
export function readSet(reader: PatternReader, addCases: boolean): string | undefined {
  const letter = reader.take(/\\([dhsvw])/iy)?.[1];
  if (letter) return `[${letter < "a" ? "^" : ""}${SHORTHAND_SETS.get(letter.toLowerCase())}]`;
  const property = reader.take(/\\(p|P)\{([\w =-]+)\}/y) ?? reader.take(/\[:(\^?)([\w =-]+):\]/y);
  if (property) {
    const isNegated = property[1] === "P" || property[1] === "^";
    return `[${isNegated ? "^" : ""}${propertyMembers(property[2] ?? "")}]`;
  }
  return reader.take(/\[/y) ? readBracketedSet(reader, addCases) : undefined;
}

/** Nested sets, `&&` and `--` become lookaheads, since older browsers lack the `v` flag. */
function readBracketedSet(reader: PatternReader, addCases: boolean): string {
  const isNegated = reader.take(/\^/y) !== null;
  let source = readUnion(reader, addCases);
  while (!reader.take(/\]/y)) {
    const lookahead = reader.expect(/&&?|--?/y)[0].startsWith("&") ? "?=" : "?!";
    source = `(?:(${lookahead}${readUnion(reader, addCases)})${source})`;
  }
  if (!isNegated) return source;
  return isPlainSet(source) ? `[^${source.slice(1)}` : `(?:(?!${source})[^])`;
}

function isPlainSet(source: string): boolean {
  return /^\[(?!\^)/.test(source);
}

/** Reads at least one member, so that a `]` at the very start is an ordinary character. */
function readUnion(reader: PatternReader, addCases: boolean): string {
  let members = "";
  const others: string[] = [];
  do {
    const quoted = reader.take(/\\Q([^]*?)\\E/y);
    const set = quoted ? undefined : readSet(reader, addCases);
    if (quoted) {
      for (const character of quoted[1] ?? "") members += rangeMembers(character, character, addCases);
    } else if (set === undefined) {
      const first = readLiteral(reader);
      const isRange = reader.take(/-(?![-[\]]|\\[dhsvwpDHSVWP])/y) !== null;
      members += rangeMembers(first, isRange ? readLiteral(reader) : first, addCases);
    } else if (isPlainSet(set)) {
      members += set.slice(1, -1);
    } else {
      others.push(set);
    }
  } while (!isAtEndOfUnion(reader));
  return others.length === 0 ? `[${members}]` : `(?:(?=[${members}]|${others.join("|")})[^])`;
}

/** A single `&` or `-` is an operator only between two sets in brackets. */
function isAtEndOfUnion(reader: PatternReader): boolean {
  if (reader.take(/(?=\]|&&|--(?!\]))/y)) return true;
  return reader.take(/(?=[&-]\[)/y) !== null && /[^\\]\]$/.test(reader.consumed.slice(-2));
}
