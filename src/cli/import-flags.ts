import { checkOptions, IMPORT_RULES } from "../transfer/options.ts";
import type { ImportFileOptions } from "../transfer/types.ts";
import { messageOf } from "../values/errors.ts";
import { UsageError } from "./usage-error.ts";

export type LoadOptions = Omit<ImportFileOptions, "collection">;

const OPTION_NAMES = Object.keys(IMPORT_RULES).filter((name) => name !== "collection");

export function flagOf(option: string): string {
  return option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** One flag for each option of `importFile`, as `parseArgs` wants them. */
export const IMPORT_FLAGS = Object.fromEntries(
  OPTION_NAMES.map((option) => [flagOf(option), { type: "string", multiple: true } as const]),
);

/** A column's name may hold commas and equals signs, so a pair ends only after a word that follows one. */
function parseTypes(text: string): Record<string, string> {
  const pair = /(.+?)=(\w+)(?:,|$)/gsy;
  if (text.replace(pair, "") !== "")
    throw new UsageError(`write --types COLUMN=TYPE, not ${JSON.stringify(text)}`);
  return Object.fromEntries(Array.from(text.matchAll(pair), ([, name = "", type = ""]) => [name, type]));
}

function parseValue(option: string, text: string, { types }: LoadOptions): unknown {
  switch (option) {
    case "headerLine":
    case "maxBytes":
      return /^\d+$/.test(text) ? Number(text) : text;
    case "delimiter":
      return text === "tab" || text === "\\t" ? "\t" : text;
    case "columns":
      return text.split(",");
    case "types":
      return { ...types, ...parseTypes(text) };
    default:
      return text;
  }
}

/** Adds a flag to the options of a file. A flag that is not the importer's changes nothing. */
export function withFlag(options: LoadOptions, flag: string, text: string): LoadOptions {
  const option = OPTION_NAMES.find((name) => flagOf(name) === flag);
  if (!option) return options;
  const changed = { ...options, [option]: parseValue(option, text, options) };
  try {
    checkOptions(changed, IMPORT_RULES);
  } catch (error) {
    throw new UsageError(messageOf(error).replace(`the ${option} option`, `--${flag}`));
  }
  return changed;
}
