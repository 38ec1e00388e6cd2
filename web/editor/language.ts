import { StreamLanguage, type StringStream } from "@codemirror/language";
import { KEYWORDS, LITERALS, SOFT_KEYWORDS } from "./keywords.ts";

interface State {
  /** What ends the string, quoted name or comment that the line starts in. */
  closer: string | undefined;
}

function readEnclosed(stream: StringStream, state: State): string {
  const { closer = "" } = state;
  while (!stream.eol() && state.closer) {
    if (stream.match(closer)) state.closer = undefined;
    else if (stream.next() === "\\" && closer !== "*/") stream.next();
  }
  if (closer === "*/") return "comment";
  if (closer === "`" || closer === "´") return "variableName";
  return stream.match(/^:/, false) ? "propertyName" : "string";
}

function classifyWord(stream: StringStream): string {
  const word = stream.current();
  const isAttribute = stream.string[stream.start - 1] === "." && stream.string[stream.start - 2] !== ".";
  if (isAttribute || stream.match(/^:(?!:)/, false)) return "propertyName";
  if (stream.match(/^\(/, false)) return "macroName";
  if (KEYWORDS.includes(word.toUpperCase()) || SOFT_KEYWORDS.includes(word)) return "keyword";
  return LITERALS.includes(word.toLowerCase()) ? "atom" : "variableName";
}

function readToken(stream: StringStream, state: State): string | null {
  if (state.closer) return readEnclosed(stream, state);
  if (stream.eatSpace()) return null;
  if (stream.match(/^\/\/.*/)) return "comment";
  if (stream.match(/^(?:\/\*|["'`´])/)) {
    state.closer = stream.current() === "/*" ? "*/" : stream.current();
    return readEnclosed(stream, state);
  }
  if (stream.match(/^@@?\w*/)) return "labelName";
  if (stream.match(/^(?:0x[\da-f]+|0b[01]+|\d+(?:\.\d+)?(?:e[+-]?\d+)?)/i)) return "number";
  if (stream.match(/^[a-z_$][\w$]*/i)) return classifyWord(stream);
  stream.next();
  return "punctuation";
}

/** Highlights AQL, and so JSON, which is a part of it. */
export const aqlLanguage = StreamLanguage.define<State>({
  name: "aql",
  startState: () => ({ closer: undefined }),
  token: readToken,
  languageData: { commentTokens: { line: "//", block: { open: "/*", close: "*/" } } },
});
