import type { AqlFunction } from "../definition.ts";

export const stringFunctions: readonly AqlFunction[] = [];
