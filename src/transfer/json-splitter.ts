import { ErrorNum, type ArangoError } from "../values/errors.ts";
import { describeFault } from "./json-parser.ts";
import { countLineBreaks, lineError, MAX_RECORD_LENGTH } from "./report.ts";

export type TextVisitor = (text: string, line: number) => void;

function checkLength(text: string, line: number): void {
  if (text.length <= MAX_RECORD_LENGTH) return;
  const message = "a value is longer than the 16 MiB that a document may have; use an array or JSON Lines";
  throw lineError(ErrorNum.documentTooLarge, line, message);
}

/** Cuts JSON Lines into its lines. A broken line does not affect the next. */
export class LineSplitter {
  readonly #visit: TextVisitor;
  #rest = "";
  #line = 1;

  constructor(visit: TextVisitor) {
    this.#visit = visit;
  }

  push(chunk: string): void {
    const lines = chunk.split("\n");
    lines[0] = this.#rest + lines[0];
    this.#rest = lines.pop() as string;
    for (const line of lines) {
      const text = line.trim();
      if (text !== "") this.#visit(text, this.#line);
      this.#line++;
    }
    checkLength(this.#rest, this.#line);
  }

  end(): void {
    this.push("\n");
  }
}

export interface JsonSink {
  /** An element of the outermost array, or of the `features` of the outermost object. */
  element(text: string, line: number, isFeature: boolean): void;
  /** A value that is in no array. Its `features`, if they were cut out, are left empty. */
  value(text: string, line: number, hadFeatures: boolean): void;
}

const FEATURES_START = /"features"\s*:\s*$/;

/**
 * Cuts JSON text into documents as it arrives, by following brackets and strings. Each piece is left to
 * `JSON.parse`; only the commas between them are checked here.
 */
export class JsonSplitter {
  readonly #sink: JsonSink;
  readonly #splitsFeatures: boolean;
  #line = 1;
  /** In a list that is being split: what came last. */
  #last: "[" | "," | "value" | undefined;
  /** The start of the piece that earlier chunks hold. */
  #piece: string | undefined;
  #pieceLine = 1;
  #depth = 0;
  #isInString = false;
  #isEscaped = false;
  /** The object around the features, as far as it has been read. */
  #around: string | undefined;

  constructor(sink: JsonSink, splitsFeatures: boolean) {
    this.#sink = sink;
    this.#splitsFeatures = splitsFeatures;
  }

  push(chunk: string): void {
    for (let at = 0; at < chunk.length;) {
      at = this.#piece === undefined ? this.#readBetween(chunk, at) : this.#readPiece(chunk, at);
    }
    checkLength(this.#piece ?? "", this.#pieceLine);
  }

  end(): void {
    if (this.#piece !== undefined) this.#finishPiece("");
    if (this.#last) throw this.#fault("the array is never closed; is the file cut short?");
  }

  #fault(cause: string): ArangoError {
    return lineError(ErrorNum.malformedJson, this.#line, `invalid JSON: ${cause}`);
  }

  #readBetween(chunk: string, at: number): number {
    const character = chunk.charAt(at);
    if (character === "\n") this.#line++;
    if (character.trim() === "") return at + 1;
    if (character === "]" && this.#last) {
      if (this.#last === ",") throw this.#fault('remove the comma before "]"');
      this.#last = undefined;
      if (this.#around) this.#beginPiece(`${this.#around}[]`, 1);
    } else if (character === "[" && !this.#last) {
      this.#last = "[";
    } else if (character === "," && this.#last === "value") {
      this.#last = ",";
    } else if (this.#last === "value" || /[,:\]}/#]/.test(character)) {
      const found = /^(?:\/[/*]|.)/s.exec(chunk.slice(at, at + 2))?.[0] ?? "";
      throw this.#fault(
        describeFault(found.replace('"', "a string"), this.#last === "value" ? "a comma" : "a value"),
      );
    } else {
      this.#beginPiece("", 0);
      return at;
    }
    return at + 1;
  }

  #beginPiece(text: string, depth: number): void {
    this.#piece = text;
    this.#pieceLine = this.#line - countLineBreaks(text);
    this.#depth = depth;
  }

  #readPiece(chunk: string, start: number): number {
    for (let at = start; at < chunk.length; at++) {
      const character = chunk[at];
      if (this.#isInString) {
        // No string has a line break, so the piece is broken, and parsing it will say where.
        if (character === "\n") return this.#finishPiece(chunk.slice(start, at), at);
        if (character === '"' && !this.#isEscaped) this.#isInString = false;
        this.#isEscaped = character === "\\" && !this.#isEscaped;
      } else if (character === '"') {
        this.#isInString = true;
      } else if (this.#depth === 0 && (character === "," || character === "]" || character === "\n")) {
        return this.#finishPiece(chunk.slice(start, at), at);
      } else if (character === "\n") {
        this.#line++;
      } else if (character === "{" || character === "[") {
        if (character === "[" && this.#depth === 1 && this.#beginFeatures(chunk, start, at)) return at + 1;
        this.#depth++;
      } else if ((character === "}" || character === "]") && --this.#depth <= 0) {
        return this.#finishPiece(chunk.slice(start, at + 1), at + 1);
      }
    }
    this.#piece += chunk.slice(start);
    return chunk.length;
  }

  #beginFeatures(chunk: string, start: number, at: number): boolean {
    if (!this.#splitsFeatures || this.#last || this.#around) return false;
    const text = this.#piece + chunk.slice(start, at);
    if (!FEATURES_START.test(text.slice(-200))) return false;
    this.#around = text;
    this.#piece = undefined;
    this.#last = "[";
    return true;
  }

  #finishPiece(lastPart: string, next = 0): number {
    const text = this.#piece + lastPart;
    const hasFeatures = this.#around !== undefined;
    this.#piece = undefined;
    this.#isInString = this.#isEscaped = false;
    if (this.#last) {
      this.#last = "value";
      this.#sink.element(text, this.#pieceLine, hasFeatures);
    } else {
      this.#around = undefined;
      this.#sink.value(text, this.#pieceLine, hasFeatures);
    }
    return next;
  }
}
