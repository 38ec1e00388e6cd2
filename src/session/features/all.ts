import { ENGINE_FEATURES } from "../../engine/features/all.ts";
import type { Feature } from "./feature.ts";
import { files } from "./files.ts";

export const ALL_FEATURES: readonly Feature[] = [...ENGINE_FEATURES, files];
