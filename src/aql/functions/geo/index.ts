import type { AqlFunction } from "../definition.ts";
import { constructorFunctions } from "./constructors.ts";
import { isInPolygon } from "./is-in-polygon.ts";
import { measureFunctions } from "./measures.ts";
import { relationFunctions } from "./relations.ts";

export const geoFunctions: readonly AqlFunction[] = [
  ...measureFunctions,
  ...relationFunctions,
  ...constructorFunctions,
  isInPolygon,
];
