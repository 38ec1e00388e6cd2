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
import { forEachWord } from "./words.ts";

/** Calls back with each token of a text. */
export type Analyzer = (text: string, emit: (token: string) => void) => void;

function removeAccents(word: string): string {
  return word
    .normalize("NFD")
    .replace(/\p{Mn}/gu, "")
    .normalize("NFC");
}

function textAnalyzer(stem: (word: string) => string): Analyzer {
  return (text, emit) => forEachWord(text, (word) => emit(stem(removeAccents(word.toLowerCase()))));
}

/** ArangoDB's built-in analyzers, by name. */
export const ANALYZERS: ReadonlyMap<string, Analyzer> = new Map<string, Analyzer>([
  ["identity", (text, emit) => emit(text)],
  ["text_de", textAnalyzer(german)],
  ["text_en", textAnalyzer(english)],
  ["text_es", textAnalyzer(spanish)],
  ["text_fi", textAnalyzer(finnish)],
  ["text_fr", textAnalyzer(french)],
  ["text_it", textAnalyzer(italian)],
  ["text_nl", textAnalyzer(dutch)],
  ["text_no", textAnalyzer(norwegian)],
  ["text_pt", textAnalyzer(portuguese)],
  ["text_ru", textAnalyzer(russian)],
  ["text_sv", textAnalyzer(swedish)],
  ["text_zh", textAnalyzer((word) => word)],
]);
