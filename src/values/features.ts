import { ArangoError, ErrorNum } from "./errors.ts";

/** The parts that an app may leave out of its worker, by the names under which it imports them. */
export type FeatureName =
  | "analyzers"
  | "dates"
  | "explain"
  | "files"
  | "fulltext"
  | "geo"
  | "graphs"
  | "hashes"
  | "schemas"
  | "simpleQueries"
  | "sync";

export function describeMissingFeature(feature: FeatureName, subject: string): string {
  return `${subject} needs the feature "${feature}", which this worker lacks; add it to serve({ features })`;
}

export function missingFeature(feature: FeatureName, subject: string): ArangoError {
  return new ArangoError(ErrorNum.notImplemented, describeMissingFeature(feature, subject));
}

/** Gives a part that comes with a feature, or throws. */
export function required<Part>(part: Part | undefined, feature: FeatureName, subject: string): Part {
  if (part) return part;
  throw missingFeature(feature, subject);
}
