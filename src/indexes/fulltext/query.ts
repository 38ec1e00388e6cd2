import { foldCase } from "../../analysis/words.ts";
import { badParameter } from "../../values/errors.ts";
import { describeValue } from "../../values/value.ts";

export interface Term {
  /** How the term's documents combine with those of all terms before it: and, or, and not. */
  readonly operator: "+" | "|" | "-";
  readonly isPrefix: boolean;
  readonly word: string;
}

/** Each term nests the search one call deeper. */
const MAX_TERMS = 1000;
const TERM = /(?:([+|-])\s*)?(?:(prefix|complete):)?([^\s,]*)/g;

/** Reads a query such as `prefix:avo,-toast`. Commas and white space separate the terms. */
export function parseTextQuery(query: string): readonly [Term, ...Term[]] {
  const terms: Term[] = [];
  for (const [, operator, qualifier, word] of foldCase(query).matchAll(TERM)) {
    if (word) {
      terms.push({ operator: (operator ?? "+") as Term["operator"], isPrefix: qualifier === "prefix", word });
    } else if (operator || qualifier) {
      throw badParameter(
        `the fulltext query ${describeValue(query)} needs a word after "${qualifier ? `${qualifier}:` : operator}"`,
      );
    }
  }
  if (terms.length === 0 || terms.length > MAX_TERMS) {
    throw badParameter(
      `a fulltext query needs 1 to ${MAX_TERMS} words; ${describeValue(query)} has ${terms.length}`,
    );
  }
  return terms as [Term, ...Term[]];
}
