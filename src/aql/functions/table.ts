import { arrayFunctions } from "./array.ts";
import { bitFunctions } from "./bit.ts";
import { controlFunctions } from "./control.ts";
import { databaseFunctions } from "./database.ts";
import { dateFunctions } from "./date/index.ts";
import type { AqlFunction } from "./definition.ts";
import { geoFunctions } from "./geo/index.ts";
import { hashFunctions } from "./hash.ts";
import { indexLookupFunctions } from "./index-lookups.ts";
import { numericFunctions } from "./numeric.ts";
import { objectFunctions } from "./object.ts";
import { scoringFunctions } from "./scoring.ts";
import { setFunctions } from "./sets.ts";
import { statisticsFunctions } from "./statistics.ts";
import { stringFunctions } from "./string/index.ts";
import { typeFunctions } from "./type.ts";
import { unsupportedFunctions } from "./unsupported.ts";

/** Every row, family by family. */
export const functionRows: readonly AqlFunction[] = [
  arrayFunctions,
  setFunctions,
  objectFunctions,
  numericFunctions,
  statisticsFunctions,
  scoringFunctions,
  bitFunctions,
  typeFunctions,
  stringFunctions,
  dateFunctions,
  geoFunctions,
  indexLookupFunctions,
  controlFunctions,
  databaseFunctions,
  hashFunctions,
  unsupportedFunctions,
].flat();

/** The built-in functions, by upper-case name and by alias. */
export const builtInFunctions: ReadonlyMap<string, AqlFunction> = new Map(
  functionRows.flatMap((row) => [row.name, ...(row.aliases ?? [])].map((name) => [name, row] as const)),
);
