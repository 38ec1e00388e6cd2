import type { AqlFunction } from "../definition.ts";
import { buildingFunctions } from "./building.ts";
import { encodingFunctions } from "./encoding.ts";
import { regexFunctions } from "./regex-functions.ts";
import { replacingFunctions } from "./replacing.ts";
import { searchingFunctions } from "./searching.ts";
import { similarityFunctions } from "./similarity.ts";
import { slicingFunctions } from "./slicing.ts";

export const stringFunctions: readonly AqlFunction[] = [
  ...buildingFunctions,
  ...slicingFunctions,
  ...searchingFunctions,
  ...replacingFunctions,
  ...regexFunctions,
  ...similarityFunctions,
  ...encodingFunctions,
];
