const whole = new Intl.NumberFormat("en");
const rounded = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const BYTE_UNITS = ["B", "kB", "MB", "GB", "TB"];

export function formatCount(count: number): string {
  return whole.format(count);
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

export function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), BYTE_UNITS.length - 1);
  return `${rounded.format(bytes / 1000 ** power)} ${BYTE_UNITS[power]}`;
}

export function formatSeconds(seconds: number): string {
  // Browsers round their clocks to a tenth of a millisecond, at best.
  if (seconds < 0.0001) return "<0.1 ms";
  return seconds < 1 ? `${rounded.format(seconds * 1000)} ms` : `${rounded.format(seconds)} s`;
}

/** The engine's messages start in lower case, as parts of a sentence. */
export function sentence(message: string): string {
  return message.replace(/^[a-z](?=[a-z]*[ :;,])/, (first) => first.toUpperCase());
}

export function messageOf(error: unknown): string {
  return sentence(error instanceof Error ? error.message : String(error));
}
