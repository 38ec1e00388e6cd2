/** Chinese, Japanese, Thai and their like are split by the engine's dictionaries, which are too large to ship. */
import { UNSPACED_CHARACTERS } from "./characters.ts";

/** Some engines copy the whole input for every segment, so a long run is segmented in parts. */
const LONGEST_RUN = 512;
const RUN = new RegExp(
  `[${UNSPACED_CHARACTERS}][${UNSPACED_CHARACTERS}\\p{M}\\p{Cf}\\p{EMod}]{0,${LONGEST_RUN - 1}}`,
  "gu",
);
/** Without a dictionary, Unicode's own rules hold: katakana stay together, and other characters stand alone. */
const KATAKANA_OR_CHARACTER = /[\p{sc=Kana}\u30fc\uff70\uff9e\uff9f]+|.\p{M}*/gu;

const MAX_REMEMBERED_RUNS = 20_000;
const MAX_REMEMBERED_LENGTH = 32;
const spacedRuns = new Map<string, string>();

let segmenter: Intl.Segmenter | undefined;

function segment(run: string): readonly string[] {
  if (!Intl.Segmenter) return run.match(KATAKANA_OR_CHARACTER) ?? [];
  segmenter ??= new Intl.Segmenter("en", { granularity: "word" });
  return Array.from(segmenter.segment(run), (part) => part.segment);
}

function withSpaces(run: string): string {
  if (run.length > MAX_REMEMBERED_LENGTH)
    return segment(run).join(" ") + (run.length < LONGEST_RUN ? "" : " ");
  let spaced = spacedRuns.get(run);
  if (spaced === undefined) {
    if (spacedRuns.size >= MAX_REMEMBERED_RUNS) spacedRuns.clear();
    spacedRuns.set(run, (spaced = segment(run).join(" ")));
  }
  return spaced;
}

/** Splits only within the runs of such scripts, since engines disagree about all that lies around them. */
export function splitByDictionary(text: string): readonly string[] {
  return text.replace(RUN, withSpaces).split(" ");
}
