// Guesses about a query that is still being typed, and so cannot be parsed.

export function declaredVariables(text: string): string[] {
  const declarations = text.matchAll(/\b(?:FOR|INTO)\s+(\w+(?:\s*,\s*\w+)*)|(\w+)\s*=(?![=~])/gi);
  return Array.from(declarations).flatMap(([, list, single]) => (list ?? single ?? "").split(/\s*,\s*/));
}

/** The collection that `variable` loops over, or else all that the query mentions. */
export function collectionsBehind(variable: string, text: string, collections: readonly string[]): string[] {
  const loops = Array.from(text.matchAll(/\bFOR\s+(\w+)\s+IN\s+(?:(\w+)|`([^`]+)`)/gi));
  const sources = loops.filter(([, name]) => name === variable).map(([, , bare, quoted]) => bare ?? quoted);
  const looped = collections.filter((name) => sources.includes(name));
  return looped.length > 0 ? looped : collections.filter((name) => text.includes(name));
}
