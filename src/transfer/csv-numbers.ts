export type DecimalSeparator = "." | ",";

function numberPattern(decimal: string, group: string): RegExp {
  const grouped = `[1-9]\\d{0,2}([${group}'’ \\xa0\\u202f])\\d{3}(?:\\1\\d{3})*|[1-9]\\d?(?:[${group}]\\d\\d)+[${group}]\\d{3}`;
  return new RegExp(
    `^[-+−]?(?:(?:\\d+|${grouped})(?:[${decimal}]\\d+)?|[${decimal}]\\d+)(?:[eE][-+]?\\d+)?$`,
  );
}

const NUMBER = { ".": numberPattern(".", ","), ",": numberPattern(",", ".") };
const PLAIN = { ".": /^-?\d+(?:\.\d+)?$/, ",": /^-?\d+$/ };
const GROUP_MARKS = { ".": /[,'’\s]/g, ",": /[.'’\s]/g };

/** The number that a cell stands for, with or without marks between thousands. */
export function parseNumber(cell: string, separator: DecimalSeparator): number | undefined {
  let plain = cell;
  if (!PLAIN[separator].test(cell)) {
    if (!NUMBER[separator].test(cell)) return undefined;
    plain = cell.replace(GROUP_MARKS[separator], "").replace(",", ".").replace("−", "-");
  }
  const number = Number(plain);
  return Number.isFinite(number) ? number + 0 : undefined;
}

/** Like `parseNumber`, but not for what would lose digits: leading zeros, and integers beyond 2^53. */
export function inferNumber(cell: string, separator: DecimalSeparator): number | undefined {
  const number =
    /^[-+−]?0[\deE]/.test(cell) && !/^0e[-+]0+$/i.test(cell) ? undefined : parseNumber(cell, separator);
  return number === undefined || Math.abs(number) <= Number.MAX_SAFE_INTEGER || /e/i.test(cell)
    ? number
    : undefined;
}

/** `1E5`, `+49` and `123 456` are as likely to be codes as numbers. */
export function mayBeCode(cell: string): boolean {
  return /^(?:\d+[eE]\d+|\+[\d ]+|\d+(?: \d+)+)$/.test(cell);
}
