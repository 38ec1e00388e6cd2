import type { AqlFunction } from "../definition.ts";
import { arithmeticFunctions } from "./arithmetic.ts";
import { comparisonFunctions } from "./comparison.ts";
import { componentFunctions } from "./components.ts";
import { conversionFunctions } from "./conversion.ts";
import { formatFunctions } from "./format.ts";

export const dateFunctions: readonly AqlFunction[] = [
  ...conversionFunctions,
  ...componentFunctions,
  ...formatFunctions,
  ...arithmeticFunctions,
  ...comparisonFunctions,
];
