/** The command line itself is wrong, as opposed to a file or a query. */
export class UsageError extends Error {}

/** Splits the value of a flag at its first "=". `form` says how the flag is written. */
export function splitAssignment(text: string, form: string): [name: string, value: string] {
  const at = text.indexOf("=");
  if (at < 1) throw new UsageError(`write ${form}, not ${JSON.stringify(text)}`);
  return [text.slice(0, at), text.slice(at + 1)];
}
