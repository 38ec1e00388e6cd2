import { arrayFunctions } from "./array.ts";
import { bitFunctions } from "./bit.ts";
import { controlFunctions } from "./control.ts";
import { databaseFunctions } from "./database.ts";
import type { AqlFunction } from "./definition.ts";
import { numericFunctions } from "./numeric.ts";
import { objectFunctions } from "./object.ts";
import { scoringFunctions } from "./scoring.ts";
import { setFunctions } from "./sets.ts";
import { statisticsFunctions } from "./statistics.ts";
import { stringFunctions } from "./string/index.ts";
import { typeFunctions } from "./type.ts";
import { unsupportedFunctions } from "./unsupported.ts";

/** The functions that every worker has, family by family. Features bring the others. */
export const coreFunctions: readonly AqlFunction[] = [
  arrayFunctions,
  setFunctions,
  objectFunctions,
  numericFunctions,
  statisticsFunctions,
  scoringFunctions,
  bitFunctions,
  typeFunctions,
  stringFunctions,
  controlFunctions,
  databaseFunctions,
  unsupportedFunctions,
].flat();
