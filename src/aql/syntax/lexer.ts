import type { Position } from "../../values/errors.ts";
import { syntaxError } from "./query-error.ts";

export interface Token {
  /** A `word` is an unquoted name that is not reserved. */
  readonly type: "keyword" | "symbol" | "word" | "quoted" | "string" | "number" | "parameter" | "end";
  /** Upper case for a keyword; without quotes, escapes and the first `@` otherwise. */
  readonly text: string;
  readonly position: Position;
}

const KEYWORDS = new Set(
  `AGGREGATE ALL ALL_SHORTEST_PATHS AND ANY ASC COLLECT DESC DISTINCT FALSE FILTER FOR GRAPH IN INBOUND INSERT
  INTO K_PATHS K_SHORTEST_PATHS LET LIKE LIMIT NONE NOT NULL OR OUTBOUND REMOVE REPLACE RETURN SHORTEST_PATH
  SORT TRUE UPDATE UPSERT WINDOW WITH`.split(/\s+/),
);

const BLANK = /[ \t\r\n]+|\/\/[^\r\n]*|\/\*[^]*?\*\//y;

const PATTERNS: readonly (readonly [Token["type"], RegExp])[] = [
  ["word", /[a-z_$][\w$]*/iy],
  ["number", /0x[\da-f]{1,8}|0b[01]{1,32}|(?:(?:0|[1-9]\d*)(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?/iy],
  ["symbol", /[=!][=~]|[<>]=|&&|\|\||\.\.|::|\/(?!\*)|[-+*%<>=!?:.,()[\]{}]/y],
  ["parameter", /@@?_*[a-z\d]\w*/iy],
];

const ESCAPES: Readonly<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

function unescape(text: string): string {
  return text.replace(/\\(?:u([\da-fA-F]{4})|([^]))/g, (_, hex: string | undefined, character: string) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : (ESCAPES[character] ?? character),
  );
}

/** Returns the token at a position, and how many characters it takes up. */
function readToken(query: string, position: Position): [Token, number] {
  const { offset } = position;
  const first = query.charAt(offset);
  if ("\"'`´".includes(first)) {
    let end = offset + 1;
    while (end < query.length && query[end] !== first) end += query[end] === "\\" ? 2 : 1;
    if (end >= query.length) throw syntaxError(`the quote ${first} is never closed`, position);
    const type = "\"'".includes(first) ? "string" : "quoted";
    return [{ type, text: unescape(query.slice(offset + 1, end)), position }, end + 1 - offset];
  }
  for (const [type, pattern] of PATTERNS) {
    const text = matchAt(pattern, query, offset);
    if (text === undefined) continue;
    const upper = text.toUpperCase();
    if (type === "word" && KEYWORDS.has(upper))
      return [{ type: "keyword", text: upper, position }, text.length];
    return [{ type, text: type === "parameter" ? text.slice(1) : text, position }, text.length];
  }
  if (first === "/") throw syntaxError("the comment is never closed", position);
  if (first === "@") throw syntaxError("a bind parameter needs a name of letters or digits", position);
  const character = String.fromCodePoint(query.codePointAt(offset) ?? 0);
  throw syntaxError(`unexpected character ${JSON.stringify(character)}`, position);
}

/** Splits a query into tokens, the last of which is `end`. */
export function tokenize(query: string): Token[] {
  const tokens: Token[] = [];
  let [offset, line, lineStart] = [0, 1, 0];
  const advance = (length: number): void => {
    for (const end = offset + length; offset < end; offset++) {
      if (query[offset] === "\n") [line, lineStart] = [line + 1, offset + 1];
    }
  };
  for (;;) {
    for (let blank; (blank = matchAt(BLANK, query, offset));) advance(blank.length);
    const position = { line, column: offset - lineStart + 1, offset };
    if (offset === query.length) return [...tokens, { type: "end", text: "", position }];
    const [token, length] = readToken(query, position);
    tokens.push(token);
    advance(length);
  }
}
