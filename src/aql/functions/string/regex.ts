import { isArangoError } from "../../../values/errors.ts";
import { memoize } from "./memoize.ts";
import { RegexTranslator } from "./regex-translator.ts";

export interface CompiledPattern {
  /** Has neither the `g` nor the `y` flag, so it keeps no state between calls. */
  readonly first: RegExp;
  /** The same with the `g` flag. Set `lastIndex` before each use. */
  readonly every: RegExp;
  readonly groupCount: number;
  readonly groupNumbers: ReadonlyMap<string, number>;
}

function translate(pattern: string, caseInsensitive: boolean): CompiledPattern | undefined {
  try {
    const { source, ignoreCase, groupCount, groupNumbers } = new RegexTranslator(pattern, caseInsensitive);
    const first = new RegExp(source, ignoreCase ? "iu" : "u");
    // Engines compile on first use, and only then notice that an expression is too large.
    first.test("");
    return { first, every: new RegExp(source, `${first.flags}g`), groupCount, groupNumbers };
  } catch (error) {
    if (isArangoError(error)) throw error;
    return undefined;
  }
}

const exactPattern = memoize(256, (pattern: string): CompiledPattern | undefined =>
  translate(pattern, false),
);
const foldedPattern = memoize(256, (pattern: string): CompiledPattern | undefined =>
  translate(pattern, true),
);

/** Compiles a regular expression in ICU's syntax. Undefined if it is invalid. */
export function compilePattern(pattern: string, caseInsensitive: boolean): CompiledPattern | undefined {
  return caseInsensitive ? foldedPattern(pattern) : exactPattern(pattern);
}

/** A stateless expression to `test` with. Undefined if the pattern is invalid. */
export function compileRegex(pattern: string, caseInsensitive: boolean): RegExp | undefined {
  return compilePattern(pattern, caseInsensitive)?.first;
}
