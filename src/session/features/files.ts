import { fileMethods } from "../file-methods.ts";
import type { Feature } from "./feature.ts";

/** Importing and exporting CSV and JSON files, dumps and restores. */
export const files: Feature = { name: "files", methods: fileMethods };
