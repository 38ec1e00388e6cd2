import { ArangoError, badParameter, ErrorNum } from "../values/errors.ts";
import { describeValue } from "../values/value.ts";
import { joinBytes, type ByteChunks, type Bytes } from "./bytes.ts";
import { countLineBreaks, lineError, type Notes } from "./report.ts";

export interface TextParser {
  push(text: string): void;
  end(): void;
}

/** Passes the text of a file to a parser, from its start. */
export type Feed = (parser: TextParser) => Promise<void>;

const UTF_8 = "utf-8";
const WESTERN = "windows-1252";
const NAME_IT = "save the file as UTF-8, or name its encoding with the encoding option";
/** What other code pages look like as Windows-1252: unassigned bytes, whole words of accents, stray signs. */
const NOT_WESTERN = /[\x80-\x9f]|[À-ÿ]{5}|[¡-¿][¡-ÿ]{3}|[¡-ÿ]{3}[¡-¿]|[a-z][‚ƒ„ˆŠŒŽŸ³¹¿][a-z]/;

function encodingOfMark([a, b, c, d]: Bytes): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return UTF_8;
  if (a === 0xff && b === 0xfe && (c !== 0 || d !== 0)) return "utf-16le";
  return a === 0xfe && b === 0xff ? "utf-16be" : undefined;
}

/** Delimiters and line breaks are ASCII, so UTF-16 without a mark has zeros in every other place. */
function unmarkedUtf16(bytes: Bytes): string | undefined {
  const start = bytes.subarray(0, 1000);
  const zeros = (parity: number): number => start.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.abs(even - odd) * 20 <= start.length || Math.min(even, odd) * 4 > Math.max(even, odd))
    return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function strictDecoder(label: string): TextDecoder {
  try {
    return new TextDecoder(label, { fatal: true });
  } catch {
    throw badParameter(`unknown encoding ${describeValue(label)}; use a label such as utf-8 or windows-1250`);
  }
}

/** How many bytes at the end may be the start of a UTF-8 character that goes on in the next chunk. */
function unfinishedBytes(bytes: Bytes): number {
  const back = [1, 2, 3].find((distance) => (bytes.at(-distance) ?? 0) >> 6 !== 0b10) ?? 0;
  return back > 0 && (bytes.at(-back) ?? 0) >= 0xc0 ? back : 0;
}

/** Turns the bytes of a file into text whose lines end in "\n", whatever they ended in. */
export class TextReader {
  readonly #label: string | undefined;
  readonly #notes: Notes;
  /** Undefined while nothing has been declared and only ASCII has been seen. */
  #decoder: TextDecoder | undefined;
  #isGuess = false;
  #line = 1;

  constructor(label: string | undefined, notes: Notes) {
    this.#label = label;
    this.#notes = notes;
  }

  get encoding(): string {
    return this.#decoder?.encoding ?? UTF_8;
  }

  async *read(chunks: ByteChunks): AsyncGenerator<string, undefined> {
    let held: Bytes | undefined;
    let endedInReturn = false;
    const normalize = (text: string): string => {
      const lines = (endedInReturn && text[0] === "\n" ? text.slice(1) : text).replace(/\r\n?/g, "\n");
      endedInReturn = text.endsWith("\r");
      this.#line += countLineBreaks(lines);
      return lines;
    };
    for await (const chunk of chunks) {
      if (!held) this.#begin(chunk);
      const bytes = held?.length ? joinBytes([held, chunk]) : chunk;
      const end = bytes.length - unfinishedBytes(bytes);
      const text = this.#decode(bytes.subarray(0, end), true);
      yield normalize(held ? text : text.replace(/^\uFEFF+/, ""));
      held = bytes.subarray(end);
    }
    if (held) yield normalize(this.#decode(held, false));
  }

  #begin(bytes: Bytes): void {
    const given = this.#label === undefined ? undefined : strictDecoder(this.#label).encoding;
    const label = encodingOfMark(bytes) ?? given ?? unmarkedUtf16(bytes);
    if (label) this.#decoder = strictDecoder(label);
    const start = new TextDecoder(label).decode(bytes.subarray(0, 1000));
    if (start.startsWith("PK\x03\x04")) {
      throw badParameter(
        "this is a zip file: save a spreadsheet as CSV, unpack an archive, or restore a dump",
      );
    }
    // Fixed-width exports leave a run of NULs after some texts, and logs have colour codes.
    if ((start.match(/\0+|[^\P{Cc}\s\x7f-\x9f](?!\[)/gu)?.length ?? 0) > 2 + start.length / 20) {
      throw new ArangoError(ErrorNum.cannotReadFile, "this is binary data or UTF-32; save it as UTF-8 text");
    }
  }

  #decode(bytes: Bytes, stream: boolean): string {
    if (this.#isGuess) return this.#decodeWestern(bytes);
    try {
      if (this.#decoder) return this.#decoder.decode(bytes, { stream });
      const decoder = strictDecoder(UTF_8);
      const text = decoder.decode(bytes);
      if (text.length < bytes.length) this.#decoder = decoder;
      return text;
    } catch {
      if (this.#decoder) throw this.#invalid(new TextDecoder(this.encoding).decode(bytes));
      return this.#decodeWestern(bytes);
    }
  }

  #decodeWestern(bytes: Bytes): string {
    const asUtf8 = new TextDecoder().decode(bytes);
    const count = (pattern: RegExp): number => asUtf8.match(pattern)?.length ?? 0;
    // A few pairs of Windows-1252 characters are UTF-8 by chance; more mean that the file mixes both.
    if (count(/[\x80-\uFFFC]/g) * 10 > count(/\uFFFD/g)) throw this.#invalid(asUtf8);
    this.#decoder = strictDecoder(WESTERN);
    // Without `stream`, some versions of Node decode Latin-1 instead.
    const text = this.#decoder.decode(bytes, { stream: true });
    const foreign = text.search(NOT_WESTERN);
    if (foreign >= 0) throw this.#errorAt(text, foreign, "is neither UTF-8 nor Windows-1252");
    if (!this.#isGuess) {
      const [line, excerpt] = this.#locate(text, text.search(/[\x80-\uFFFF]/));
      this.#notes.add(
        `read as Windows-1252, giving ${excerpt}; if that is wrong, pass the encoding option`,
        line,
      );
    }
    this.#isGuess = true;
    return text;
  }

  #invalid(text: string): ArangoError {
    const problem = `${this.#isGuess ? "mixes UTF-8 into" : "is not valid"} ${this.encoding}`;
    return this.#errorAt(text, text.search(this.#isGuess ? /[\x80-\uFFFC]/ : /\uFFFD/), problem);
  }

  #errorAt(text: string, at: number, problem: string): ArangoError {
    const [line, excerpt] = this.#locate(text, Math.max(at, 0));
    return lineError(ErrorNum.cannotReadFile, line, `${excerpt} ${problem}; ${NAME_IT}`);
  }

  #locate(text: string, at: number): [line: number, excerpt: string] {
    const before = text.slice(0, at).split(/\r\n?|\n/);
    const excerpt = (before.at(-1) ?? "").slice(-12) + text.slice(at, at + 12).replace(/[\r\n].*/s, "");
    return [this.#line + before.length - 1, describeValue(excerpt)];
  }
}
