import type { OptionalCompilers } from "./execute/compiler.ts";
import type { AqlFunction } from "./functions/definition.ts";

/** What a query engine is given, since a worker may do without some of it. */
export interface AqlParts extends OptionalCompilers {
  /** The built-in functions, by upper-case name and by alias. */
  readonly functions: ReadonlyMap<string, AqlFunction>;
}
