import { ArangoError } from "../values/errors.ts";

/** No row, line or JSON value may be longer, since no document may be. */
export const MAX_RECORD_LENGTH = 16 * 1024 * 1024;

export function lineError(errorNum: number, line: number, message: string): ArangoError {
  return new ArangoError(errorNum, `line ${line}: ${message}`);
}

export function countLineBreaks(text: string, end = text.length): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0 && at < end; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** What the user should know about a file that was read all the same. */
export class Notes {
  readonly #entries = new Map<string, { readonly line: number | undefined; count: number }>();

  /** A text that comes up for many lines is listed once, with the first of them. */
  add(text: string, line?: number): void {
    const entry = this.#entries.get(text);
    if (entry) entry.count++;
    else this.#entries.set(text, { line, count: 1 });
  }

  list(): string[] {
    return Array.from(this.#entries, ([text, { line, count }]) =>
      line === undefined ? text : `line ${line}${count > 1 ? ` and ${count - 1} more` : ""}: ${text}`,
    );
  }
}
