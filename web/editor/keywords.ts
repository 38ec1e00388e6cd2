export const KEYWORDS =
  `AGGREGATE ALL ALL_SHORTEST_PATHS AND ANY ASC COLLECT DESC DISTINCT FILTER FOR GRAPH IN
  INBOUND INSERT INTO K_PATHS K_SHORTEST_PATHS LET LIKE LIMIT NONE NOT OR OUTBOUND REMOVE REPLACE RETURN
  SHORTEST_PATH SORT UPDATE UPSERT WINDOW WITH`.split(/\s+/);

/** Words that have a meaning in some places but are not reserved, so that `count` may be a variable. */
export const SOFT_KEYWORDS = "AT COUNT CURRENT KEEP LEAST NEW OLD OPTIONS PRUNE TO".split(" ");

export const LITERALS = ["true", "false", "null"];

function isReserved(word: string): boolean {
  return KEYWORDS.includes(word.toUpperCase()) || LITERALS.includes(word.toLowerCase());
}

/** The name of a collection or attribute as it must be written in a query. */
export function quoteName(name: string): string {
  return /^_*[a-z]\w*$/i.test(name) && !isReserved(name) ? name : `\`${name.replace(/[`\\]/g, "\\$&")}\``;
}
