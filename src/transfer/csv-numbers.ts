export type DecimalSeparator = "." | ",";

function numberPattern(decimal: string, group: string): RegExp {
  const grouped = `[1-9]\\d{0,2}([${group}'’ \\xa0\\u202f])\\d{3}(?:\\1\\d{3})*|[1-9]\\d?(?:[${group}]\\d\\d)+[${group}]\\d{3}`;
  return new RegExp(`^[-+]?(?:(?:\\d+|${grouped})(?:[${decimal}]\\d+)?|[${decimal}]\\d+)(?:[eE][-+]?\\d+)?$`);
}

const NUMBER = { ".": numberPattern(".", ","), ",": numberPattern(",", ".") };
const PLAIN = { ".": /^-?\d+(?:\.\d+)?$/, ",": /^-?\d+$/ };
const GROUP_MARKS = { ".": /[,'’\s]/g, ",": /[.'’\s]/g };
const UNIT = /\s?[\p{Sc}%]\s?/u;

/** Full-width digits, and the minus as typesetters and accountants write it: `−5`, `(5)` and `5-`. */
function plainSpelling(cell: string): string {
  return cell
    .replace(/[＋-９]/g, (wide) => wide.normalize("NFKC"))
    .replace(/^(?:−(.+)|\((.+)\)|(.+)-)$/, "-$1$2$3");
}

/** The number that a cell stands for, with or without marks between thousands. */
function parseNumber(cell: string, separator: DecimalSeparator): number | undefined {
  let plain = cell;
  if (!PLAIN[separator].test(cell)) {
    if (!NUMBER[separator].test((plain = plainSpelling(cell)))) return undefined;
    plain = plain.replace(GROUP_MARKS[separator], "").replace(",", ".");
  }
  const number = Number(plain);
  return Number.isFinite(number) ? number + 0 : undefined;
}

/** For a column that is known to hold numbers: it also drops a currency or percent sign. */
export function parseAmount(cell: string, separator: DecimalSeparator): number | undefined {
  return parseNumber(cell, separator) ?? parseNumber(withoutUnit(cell), separator);
}

export function withoutUnit(cell: string): string {
  return cell.replace(UNIT, "");
}

/** A cell's number, unless that would lose digits: leading zeros, or those of an integer beyond 2^53. */
export function inferNumber(cell: string, separator: DecimalSeparator): number | undefined {
  if (/^[-+−(]?[0０](?:[\d０-９]|[eE]\d)/.test(cell)) return undefined;
  const number = parseNumber(cell, separator);
  return Math.abs(number ?? 0) <= Number.MAX_SAFE_INTEGER || /e/i.test(cell) ? number : undefined;
}

/** `1E5`, `+49`, `123 456`, `(1)` and `1-` are as likely to be codes as numbers. */
export function mayBeCode(cell: string): boolean {
  return /^(?:\d+[eE]\d+|\+[\d ]+|\d+(?: \d+)+|\(\d+\)|\d+-)$/.test(cell);
}
