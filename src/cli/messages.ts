import { flagOf, IMPORT_FLAGS } from "./import-flags.ts";

/** Writes to standard error, without the control characters by which a file could steer a terminal. */
export function printMessage(message: string): void {
  console.error(message.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD"));
}

/** Turns "the decimalSeparator option" in a message of the importer into "--decimal-separator". */
export function withFlagNames(message: string): string {
  return message.replace(/\b[Tt]he (\w+) option\b/g, (phrase, option: string) =>
    Object.hasOwn(IMPORT_FLAGS, flagOf(option)) ? `--${flagOf(option)}` : phrase,
  );
}
