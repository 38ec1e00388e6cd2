import { ArangoError, ErrorNum } from "./errors.ts";

/** The parts that an app may leave out of its worker, by the names under which it imports them. */
export type FeatureName =
  | "analyzers"
  | "dates"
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
