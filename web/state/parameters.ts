import type { AqlQuery } from "zutano";

// Comments and quotes are matched only to be skipped.
const TOKENS = /\/\/.*|\/\*[^]*?(?:\*\/|$)|(["'`´])(?:\\[^]|(?!\1)[^\\])*\1?|@(@?_*[a-z\d]\w*)/gi;

/** The bind parameters of a query, which need not be valid yet. Those for collections start with `@`. */
export function parameterNames(text: string): string[] {
  return [...new Set(Array.from(text.matchAll(TOKENS)).flatMap(([, , name]) => name ?? []))];
}

export function typedFor(parameters: Readonly<Record<string, string>>, name: string): string {
  return Object.hasOwn(parameters, name) ? (parameters[name] ?? "") : "";
}

/** What is typed is JSON if it can be, and otherwise text, so that most strings need no quotes. */
export function parameterValue(typed: string): unknown {
  try {
    return JSON.parse(typed);
  } catch {
    return typed;
  }
}

/** Leaves out the parameters that are blank, so that the engine names them, and those that are not used. */
export function bind(text: string, parameters: Readonly<Record<string, string>>): AqlQuery {
  const filled = parameterNames(text).filter((name) => typedFor(parameters, name) !== "");
  const values = filled.map((name) => [name, parameterValue(typedFor(parameters, name))] as const);
  return { query: text, bindVars: Object.fromEntries(values) };
}
