import { stemmer as dutch } from "@orama/stemmers/dutch";
import { stemmer as finnish } from "@orama/stemmers/finnish";
import { stemmer as french } from "@orama/stemmers/french";
import { stemmer as german } from "@orama/stemmers/german";
import { stemmer as italian } from "@orama/stemmers/italian";
import { stemmer as norwegian } from "@orama/stemmers/norwegian";
import { stemmer as portuguese } from "@orama/stemmers/portuguese";
import { stemmer as russian } from "@orama/stemmers/russian";
import { stemmer as spanish } from "@orama/stemmers/spanish";
import { stemmer as swedish } from "@orama/stemmers/swedish";
// The English stemmer of @orama/stemmers is the older Porter algorithm, not Snowball's.
import { stem as english } from "porter2";
import { badParameter } from "../../../values/errors.ts";
import { describeValue, isArray, type Value } from "../../../values/value.ts";
import { describeArgument } from "../arguments.ts";
import type { AqlFunction, FunctionContext } from "../definition.ts";
import { reservePieces } from "./reserve.ts";
import { memoize } from "./memoize.ts";

type Analyzer = (context: FunctionContext, text: string) => string[];

/** Some engines copy the whole input for every segment, so a long text is segmented in parts. */
const TEXT_PART = /[^]{1,256}[^ \n。，]*/gu;
/** Backs up `isWordLike`, whose answer the standard leaves to each engine. */
const LETTER_OR_DIGIT = /[\p{L}\p{Nd}]/u;

const segmenterFor = memoize(
  16,
  (language: string): Intl.Segmenter => new Intl.Segmenter(language, { granularity: "word" }),
);

function removeAccents(word: string): string {
  return word
    .normalize("NFD")
    .replace(/\p{Mn}/gu, "")
    .normalize("NFC");
}

function textAnalyzer(language: string, stem: (word: string) => string): [string, Analyzer] {
  function analyze(context: FunctionContext, text: string): string[] {
    const tokens: string[] = [];
    for (const [part] of text.matchAll(TEXT_PART)) {
      reservePieces(context, tokens.length);
      for (const { segment, isWordLike } of segmenterFor(language).segment(part)) {
        context.tick();
        if (isWordLike || LETTER_OR_DIGIT.test(segment))
          tokens.push(stem(removeAccents(segment.toLowerCase())));
      }
    }
    return tokens;
  }
  return [`text_${language}`, analyze];
}

const ANALYZERS = new Map<Value, Analyzer>([
  ["identity", (_context, text) => [text]],
  textAnalyzer("de", german),
  textAnalyzer("en", english),
  textAnalyzer("es", spanish),
  textAnalyzer("fi", finnish),
  textAnalyzer("fr", french),
  textAnalyzer("it", italian),
  textAnalyzer("nl", dutch),
  textAnalyzer("no", norwegian),
  textAnalyzer("pt", portuguese),
  textAnalyzer("ru", russian),
  textAnalyzer("sv", swedish),
  textAnalyzer("zh", (word) => word),
]);

function tokenize(context: FunctionContext, input: Value, analyzer: Analyzer): Value {
  context.tick();
  if (typeof input === "string") return analyzer(context, input);
  if (isArray(input)) return input.map((element) => tokenize(context, element, analyzer));
  throw badParameter(`TOKENS(): expected a string or an array of strings, got ${describeArgument(input)}`);
}

function tokens(context: FunctionContext, input: Value, name: Value = "identity"): Value {
  const analyzer = ANALYZERS.get(name);
  if (analyzer) return tokenize(context, input, analyzer);
  const known = [...ANALYZERS.keys()].map(describeValue).join(", ");
  throw badParameter(`TOKENS(): there is no analyzer ${describeValue(name)}; use one of ${known}`);
}

export const tokenFunctions: readonly AqlFunction[] = [{ name: "TOKENS", arity: [1, 2], run: tokens }];
