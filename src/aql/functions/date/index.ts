import type { AqlFunction } from "../definition.ts";

export const dateFunctions: readonly AqlFunction[] = [];
