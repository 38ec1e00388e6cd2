import { ErrorNum } from "../values/errors.ts";
import { describeValue, isArray, MAX_DATA_DEPTH, type Value } from "../values/value.ts";
import { countLineBreaks, lineError, type Notes } from "./report.ts";

/** A string, a mark, or any other run of characters. */
const TOKEN = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|[{}[\]:,]|[^ \t\r\n{}[\]:,]+/g;

function isScalar(token: string): boolean {
  try {
    JSON.parse(token);
    return true;
  } catch {
    return false;
  }
}

/** Says where and why a text is no JSON, which `JSON.parse` does differently in every browser, if at all. */
function findFault(text: string): [offset: number, cause: string] {
  const closers: string[] = [];
  let expected: "a value" | "a name in double quotes" | "a colon" | "a comma" = "a value";
  let previous = "";
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const closer = closers.at(-1);
    if (token === closer && previous === ",") return [index, `remove the comma before "${token}"`];
    if (token === closer && (expected === "a comma" || previous === "{" || previous === "[")) {
      closers.pop();
      expected = "a comma";
    } else if (expected === "a value" && (token === "{" || token === "[")) {
      closers.push(token === "{" ? "}" : "]");
      if (token === "{") expected = "a name in double quotes";
    } else if (expected === "a value" && isScalar(token)) {
      expected = "a comma";
    } else if (expected === "a name in double quotes" && token[0] === '"' && isScalar(token)) {
      expected = "a colon";
    } else if (token === (expected === "a colon" ? ":" : expected === "a comma" && closer && ",")) {
      expected = token === "," && closer === "}" ? "a name in double quotes" : "a value";
    } else {
      return [index, describeFault(token, closer || expected !== "a comma" ? expected : "nothing more")];
    }
    previous = token;
  }
  return [text.trimEnd().length, "it ends too early; is the file cut short?"];
}

export function describeFault(token: string, expected: string): string {
  if (/^(?:\/[/*]|#)/.test(token)) return "remove the comment";
  if (token[0] === '"' && !isScalar(token)) {
    return `the string ${token.slice(0, 40)} is not closed, or has a bad escape or a control character`;
  }
  return `expected ${expected}, but found ${describeValue(token)}`;
}

/** Counts the attributes at all depths. Gives NaN if there is a number that may not be what the text said. */
function countAttributes(value: Value, depth: number, line: number): number {
  if (typeof value === "number")
    return Math.abs(value) > Number.MAX_SAFE_INTEGER || Object.is(value, -0) ? NaN : 0;
  if (typeof value !== "object" || value === null) return 0;
  if (depth >= MAX_DATA_DEPTH) {
    throw lineError(ErrorNum.tooMuchNesting, line, `the value nests deeper than ${MAX_DATA_DEPTH} levels`);
  }
  let count = 0;
  if (isArray(value)) for (const element of value) count += countAttributes(element, depth + 1, line);
  else for (const name in value) count += 1 + countAttributes(value[name] as Value, depth + 1, line);
  return count;
}

/** Reads valid JSON again, token by token, for what `JSON.parse` loses without a word. */
function parseCarefully(text: string, firstLine: number, notes: Notes, mayBeDouble: boolean): Value {
  const namesByDepth: Set<string>[] = [];
  let [previous, line, counted] = ["", firstLine, 0];
  const note = (message: string, offset: number): void => {
    line += countLineBreaks(text.slice(counted, offset));
    counted = offset;
    notes.add(message, line);
  };
  const exact = text.replace(TOKEN, (token: string, offset: number) => {
    if (token === "{") namesByDepth.push(new Set());
    if (token === "}") namesByDepth.pop();
    if (token === ":") {
      const names = namesByDepth.at(-1) as Set<string>;
      if (names.has(previous)) note("an object has an attribute twice; kept the last value", offset);
      names.add(previous);
    }
    previous = token;
    if (!/^-?\d/.test(token)) return token;
    const number = Number(token);
    if (number === 0) return "0";
    if (/[.eE]/.test(token) ? Number.isFinite(number) : Number.isSafeInteger(number)) return token;
    if (mayBeDouble && String(number) === token) return token;
    note("kept a number as text, since it is too long for a double", offset);
    return `"${token}"`;
  });
  return JSON.parse(exact) as Value;
}

/**
 * Parses a text that starts on `line`. Integers beyond 2^53 become text. With `mayBeDouble`, as in a dump,
 * those that a double prints as stay numbers.
 */
export function parseJson(text: string, line: number, notes: Notes, mayBeDouble = false): Value {
  let value: Value;
  try {
    value = JSON.parse(text) as Value;
  } catch {
    const [offset, cause] = findFault(text);
    throw lineError(ErrorNum.malformedJson, line + countLineBreaks(text, offset), `invalid JSON: ${cause}`);
  }
  const isFaithful = countAttributes(value, 0, line) === (text.match(/"\s*:/g)?.length ?? 0);
  return isFaithful ? value : parseCarefully(text, line, notes, mayBeDouble);
}
