import { ArangoError, ErrorNum } from "../../../values/errors.ts";
import {
  isValidSource,
  LINE_BREAKS,
  literalSource,
  PatternReader,
  readLiteral,
  readSet,
  WORD_CHARACTERS,
} from "./regex-characters.ts";

/** Safari has none before 16.4. */
const HAS_LOOKBEHIND = isValidSource("(?<=a)");

const WORD = `[${WORD_CHARACTERS}]`;
const LINE_BREAK = String.raw`(?:\r\n|(?!\r\n)[${LINE_BREAKS}])`;
const NOT_WITHIN_CRLF = HAS_LOOKBEHIND ? String.raw`(?!(?<=\r)\n)` : "";
const END_OF_LAST_LINE = `(?=${LINE_BREAK}?$)${NOT_WITHIN_CRLF}`;

const ESCAPES: Readonly<Record<string, string>> = {
  A: "^",
  b: `(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD})`,
  B: `(?<=${WORD})(?=${WORD})|(?<!${WORD})(?!${WORD})`,
  R: LINE_BREAK,
  z: "$",
  Z: END_OF_LAST_LINE,
};

/** The name in JavaScript of the pattern's group with this number. */
export function groupName(number: number): string {
  return `g${number}`;
}

/**
 * Rewrites an ICU regular expression as JavaScript source for the `u` flag. Groups are given names,
 * because atomic groups and possessive quantifiers need groups of their own that shift the numbers.
 */
export class RegexTranslator {
  readonly source: string;
  /** Whether the source needs the `i` flag. */
  readonly ignoreCase: boolean;
  readonly groupNumbers = new Map<string, number>();
  groupCount = 0;
  readonly #reader: PatternReader;
  #atomicCount = 0;
  /** The letters of the inline flags in force. */
  #flags: string;

  constructor(pattern: string, caseInsensitive: boolean) {
    this.#reader = new PatternReader(pattern);
    this.#flags = caseInsensitive ? "i" : "";
    // JavaScript's flag covers the whole pattern. Where case matters in parts, letters are spelt both ways.
    const switchesCase = /(?:[^]\(\?[a-z]*|\(\?[a-z]*-[a-z]*)i[a-z-]*[:)]/.test(pattern);
    this.ignoreCase = !switchesCase && (caseInsensitive || /^\(\?[a-z]*i[a-z]*\)/.test(pattern));
    this.source = this.#readAlternatives();
    this.#reader.expect(/$/y);
    if (!HAS_LOOKBEHIND && /\(\?<[=!]/.test(this.source)) {
      const problem = `the regular expression ${pattern} needs lookbehind, which this browser lacks`;
      throw new ArangoError(ErrorNum.notImplemented, problem);
    }
  }

  get #addsCases(): boolean {
    return !this.ignoreCase && this.#flags.includes("i");
  }

  #readAlternatives(): string {
    const reader = this.#reader;
    let source = "";
    while (this.#skipComments() && !reader.take(/(?=\))/y)) {
      const flags = reader.take(/\(\?([ismxwu]*)(?:-([ismxwu]*))?\)/y);
      const quoted = flags ? null : reader.take(/\\Q([^]*?)(?:\\E|$)/y);
      if (flags) {
        this.#switchFlags(flags);
      } else if (quoted) {
        const atoms = Array.from(quoted[1] ?? "", (character) => literalSource(character, this.#addsCases));
        source += atoms.slice(0, -1).join("") + this.#quantify(atoms.at(-1) ?? "");
      } else {
        source += reader.take(/\|/y) ? "|" : this.#quantify(this.#readAtom());
      }
    }
    return source;
  }

  /** Returns whether any of the pattern is left. */
  #skipComments(): boolean {
    this.#reader.take(this.#flags.includes("x") ? /(?:\s|#.*|\(\?#[^)]*\))*/y : /(?:\(\?#[^)]*\))*/y);
    return !this.#reader.isAtEnd;
  }

  #switchFlags([, on = "", off = ""]: RegExpExecArray): void {
    this.#flags = (this.#flags + on).replace(/./g, (flag) => (off.includes(flag) ? "" : flag));
  }

  #quantify(atom: string): string {
    this.#skipComments();
    const [, quantifier, mode] = this.#reader.take(/([*+?]|\{\d+(?:,\d*)?\})([?+]?)/y) ?? [];
    if (quantifier === undefined) return atom;
    const repeated = `(?:${atom})${quantifier}`;
    return mode === "+" ? this.#atomic(repeated) : repeated + mode;
  }

  /** A lookahead never gives back what it matched; the reference then consumes it. */
  #atomic(source: string): string {
    const name = `a${this.#atomicCount++}`;
    return `(?=(?<${name}>${source}))\\k<${name}>`;
  }

  #readAtom(): string {
    const reader = this.#reader;
    const isMultiline = this.#flags.includes("m");
    if (reader.take(/\(/y)) return this.#readGroup();
    if (reader.take(/\./y))
      return this.#flags.includes("s") ? `(?:${LINE_BREAK}|[^${LINE_BREAKS}])` : `[^${LINE_BREAKS}]`;
    if (reader.take(/\^/y)) return isMultiline ? `(?:^|(?<=[${LINE_BREAKS}])(?!$)${NOT_WITHIN_CRLF})` : "^";
    if (reader.take(/\$/y)) return isMultiline ? `(?![^${LINE_BREAKS}])${NOT_WITHIN_CRLF}` : END_OF_LAST_LINE;
    const escape = reader.take(/\\([AbBRzZ])/y)?.[1];
    if (escape) return `(?:${ESCAPES[escape]})`;
    const reference = reader.take(
      this.groupCount < 10 ? /\\([1-9])|\\k<(\w+)>/y : /\\([1-9]\d?)|\\k<(\w+)>/y,
    );
    if (reference)
      return `\\k<${groupName(this.groupNumbers.get(reference[2] ?? "") ?? Number(reference[1]))}>`;
    reader.expect(/(?![*+?{}])/y);
    return readSet(reader, this.#addsCases) ?? literalSource(readLiteral(reader), this.#addsCases);
  }

  #readGroup(): string {
    const reader = this.#reader;
    const outerFlags = this.#flags;
    const flags = reader.take(/\?([ismxwu]*)(?:-([ismxwu]*))?:/y);
    if (flags) this.#switchFlags(flags);
    const kind = flags ? "?:" : (reader.take(/\?(?:<?[=!]|>)/y)?.[0] ?? this.#openCapture());
    const body = this.#readAlternatives();
    reader.expect(/\)/y);
    this.#flags = outerFlags;
    return kind === "?>" ? this.#atomic(body) : `(${kind}${body})`;
  }

  #openCapture(): string {
    const name = this.#reader.take(/\?<([a-zA-Z][a-zA-Z\d]*)>/y)?.[1];
    this.groupCount++;
    if (name !== undefined) {
      if (this.groupNumbers.has(name)) throw new SyntaxError(`two groups are named ${name}`);
      this.groupNumbers.set(name, this.groupCount);
    }
    return `?<${groupName(this.groupCount)}>`;
  }
}
