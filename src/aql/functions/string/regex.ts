import { isArangoError } from "../../../values/errors.ts";
import { cautiousMatcher, type Matcher } from "../../../values/regex-matcher.ts";
import { memoize } from "./memoize.ts";
import { groupName, RegexTranslator } from "./regex-translator.ts";

export interface CompiledPattern {
  test(text: string): boolean;
  readonly find: Matcher;
  readonly groupCount: number;
  readonly groupNumbers: ReadonlyMap<string, number>;
}

function engineMatcher(regex: RegExp, groupCount: number): Matcher {
  return (text, from) => {
    regex.lastIndex = from;
    const match = regex.exec(text);
    if (!match) return undefined;
    const groups = [match[0]];
    for (let number = 1; number <= groupCount; number++) groups.push(match.groups?.[groupName(number)] ?? "");
    return { index: match.index, groups };
  };
}

function translate(pattern: string, caseInsensitive: boolean): CompiledPattern | undefined {
  try {
    const { source, ignoreCase, groupCount, groupNumbers } = new RegexTranslator(pattern, caseInsensitive);
    const first = new RegExp(source, ignoreCase ? "iu" : "u");
    // Engines compile on first use, and only then notice that an expression is too large.
    first.test("");
    const cautious = cautiousMatcher(first);
    return {
      test: cautious ? (text) => cautious(text, 0) !== undefined : (text) => first.test(text),
      find: cautious ?? engineMatcher(new RegExp(source, `${first.flags}g`), groupCount),
      groupCount,
      groupNumbers,
    };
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
