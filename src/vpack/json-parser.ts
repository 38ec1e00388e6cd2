// `JSON.parse` would round 64-bit integers, move attributes such as "7" to the front, and turn 1.0 into 1.
import { ArangoError, badParameter, ErrorNum } from "../values/errors.ts";
import { encodeToSlice, type EncodeOptions } from "./encode.ts";
import { checkDepth } from "./format.ts";
import type { Slice } from "./slice.ts";
import { Double } from "./types.ts";

export interface ParseOptions extends EncodeOptions {
  /** Refuses an attribute name that occurs twice. Otherwise its last value counts, as in `JSON.parse`. */
  readonly uniqueNames?: boolean;
}

/**
 * Converts JSON text. Integers of up to 64 bits stay exact. An error has a `position`.
 *
 * @example
 * fromJson('{"id":18446744073709551615}').get("id")?.asBigInt(); // 18446744073709551615n
 */
export function fromJson(text: string, options: ParseOptions = {}): Slice {
  if (typeof text !== "string") throw badParameter("fromJson takes JSON text; use encode for other values");
  return encodeToSlice(new JsonParser(text, options.uniqueNames === true).parse(), options);
}

const SPACE = /[ \t\n\r]*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const LITERAL = /null|true|false/y;
/** Everything but quotes, backslashes and control characters. */
const PLAIN_TEXT = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const MAX_INTEGER_LENGTH = 20;

class JsonParser {
  readonly #text: string;
  readonly #uniqueNames: boolean;
  #at = 0;

  constructor(text: string, uniqueNames: boolean) {
    this.#text = text;
    this.#uniqueNames = uniqueNames;
  }

  parse(): unknown {
    const value = this.#value(0);
    this.#match(SPACE);
    if (this.#at < this.#text.length) throw this.#error("expected the end of the text");
    return value;
  }

  #value(depth: number): unknown {
    if (this.#take("[")) return this.#array(depth);
    if (this.#take("{")) return this.#object(depth);
    if (this.#text[this.#at] === '"') return this.#string();
    const literal = this.#match(LITERAL);
    return literal ? JSON.parse(literal) : this.#number();
  }

  #array(depth: number): unknown[] {
    checkDepth(depth);
    const elements: unknown[] = [];
    if (this.#take("]")) return elements;
    do elements.push(this.#value(depth + 1));
    while (this.#take(","));
    if (!this.#take("]")) throw this.#error('expected "," or "]"');
    return elements;
  }

  #object(depth: number): Map<string, unknown> {
    checkDepth(depth);
    const attributes = new Map<string, unknown>();
    if (this.#take("}")) return attributes;
    do {
      this.#match(SPACE);
      const start = this.#at;
      if (this.#text[start] !== '"') throw this.#error("expected an attribute name in double quotes");
      const name = this.#string();
      if (this.#uniqueNames && attributes.has(name))
        throw this.#error("this attribute name occurs twice", start);
      if (!this.#take(":")) throw this.#error('expected ":"');
      attributes.set(name, this.#value(depth + 1));
    } while (this.#take(","));
    if (!this.#take("}")) throw this.#error('expected "," or "}"');
    return attributes;
  }

  #string(): string {
    const start = this.#at++;
    do this.#match(PLAIN_TEXT);
    while (this.#match(ESCAPE));
    if (this.#text[this.#at] !== '"') throw this.#error("expected a closing quote or a valid escape");
    return JSON.parse(this.#text.slice(start, ++this.#at)) as string;
  }

  #number(): number | bigint | Double {
    const start = this.#at;
    const text = this.#match(NUMBER);
    if (!text) throw this.#error("expected a value");
    const number = Number(text);
    if (!Number.isFinite(number)) throw this.#error("this number is too large for a double", start);
    if (text.length > MAX_INTEGER_LENGTH || /[.e]/i.test(text)) return new Double(number);
    if (Number.isSafeInteger(number)) return number;
    const integer = BigInt(text);
    return integer >= -(2n ** 63n) && integer < 2n ** 64n ? integer : number;
  }

  /** Steps over what `pattern` matches here, and returns it. */
  #match(pattern: RegExp): string {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#text)?.[0] ?? "";
    this.#at += match.length;
    return match;
  }

  /** Steps over white space, and over `character` if that comes next. */
  #take(character: string): boolean {
    if (this.#text.charCodeAt(this.#at) <= 0x20) this.#match(SPACE);
    if (this.#text[this.#at] !== character) return false;
    this.#at++;
    return true;
  }

  #error(problem: string, offset: number = this.#at): ArangoError {
    const lines = this.#text.slice(0, offset).split("\n");
    const position = { line: lines.length, column: (lines.at(-1) as string).length + 1, offset };
    const message = `invalid JSON at line ${position.line}, column ${position.column}: ${problem}`;
    return new ArangoError(ErrorNum.corruptedJson, message, { position });
  }
}
