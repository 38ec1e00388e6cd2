import { ErrorNum } from "../values/errors.ts";
import { describeValue } from "../values/value.ts";
import { inferNumber, mayBeCode, withoutUnit, type DecimalSeparator } from "./csv-numbers.ts";
import { lineError, type Notes } from "./report.ts";
import type { ColumnType } from "./types.ts";

interface Example {
  readonly cell: string;
  readonly line: number;
}

export const BOOLEAN = /^(?:true|false)$/i;
export const NULL = /^(?:null|NULL|\\N)$/;
/** Cells that tell nothing new: the first in any column, the second in one that has shown a decimal point. */
const SMALL_INTEGER = /^(?:0|[1-9]\d{0,14})$/;
const SMALL_DECIMAL = /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?$/;
/** A quick test that passes every number, and little else. */
const NUMERAL = /^[-+−－(.,\p{Sc} ]{0,3}[\d０-９][-+.,'’\s\d＋-９eE)%\p{Sc}]{0,400}$/u;
const SEPARATORS = [".", ","] as const;

/** What the cells of one column have shown so far. */
export class ColumnSurvey {
  readonly name: string;
  filled = 0;
  /** The first cell that is no number if decimals follow a point, and if they follow a comma. */
  readonly misfit: Partial<Record<DecimalSeparator, Example>> = {};
  /** The separators seen before decimals where they could not have been between thousands. */
  readonly proven = new Set<DecimalSeparator>();
  /** The first cell, such as `1,234`, that is one number or another depending on the separator. */
  ambiguous: Example | undefined;
  /** The first cell with a currency or percent sign, which a number would lose. */
  withUnit: Example | undefined;
  #numbers = 0;
  #booleans = 0;
  #nulls = 0;
  #possibleCode: Example | undefined;
  #hasSignOrFraction = false;
  #grouped: Example | undefined;

  constructor(name: string) {
    this.name = name;
  }

  see(cell: string, line: number): void {
    if (cell === "") return;
    this.filled++;
    if ((this.proven.has(".") ? SMALL_DECIMAL : SMALL_INTEGER).test(cell)) this.#numbers++;
    else if (NUMERAL.test(cell)) this.#seeNumeral({ cell, line });
    else if (NULL.test(cell)) this.#nulls++;
    else {
      if (BOOLEAN.test(cell)) this.#booleans++;
      for (const separator of SEPARATORS) this.misfit[separator] ??= { cell, line };
    }
  }

  typeWith(separator: DecimalSeparator, notes: Notes): ColumnType {
    const values = this.filled - this.#nulls;
    if (values === 0) return "string";
    if (this.#booleans === values) return "boolean";
    const misfit =
      this.misfit[separator] ?? this.withUnit ?? (this.#hasSignOrFraction ? undefined : this.#possibleCode);
    const name = describeValue(this.name);
    if (misfit && this.#numbers * 2 >= values) {
      const cause = `column ${name} stays text because of ${describeValue(misfit.cell)}`;
      notes.add(`${cause}; the types option can make it a number`, misfit.line);
    }
    if (misfit) return "string";
    const doubtful = this.ambiguous?.cell.includes(separator) === false ? this.ambiguous : this.#grouped;
    if (doubtful) {
      const { cell, line } = doubtful;
      notes.add(`read ${describeValue(cell)} in column ${name} as ${inferNumber(cell, separator)}`, line);
    }
    return "number";
  }

  #seeNumeral(example: Example): void {
    const cell = withoutUnit(example.cell);
    const [withPoint, withComma] = [inferNumber(cell, "."), inferNumber(cell, ",")];
    if (withPoint === undefined) this.misfit["."] ??= example;
    if (withComma === undefined) this.misfit[","] ??= example;
    if (cell !== example.cell) this.withUnit ??= example;
    if (withPoint === undefined && withComma === undefined) return;
    this.#numbers++;
    if (mayBeCode(cell)) this.#possibleCode ??= example;
    else if (/\D/.test(cell)) this.#hasSignOrFraction = true;
    if (withPoint === withComma) return;
    const separator = withPoint === undefined ? "," : ".";
    if (withPoint !== undefined && withComma !== undefined) this.ambiguous ??= { ...example, cell };
    else if (cell.includes(separator)) this.proven.add(separator);
    else this.#grouped ??= example;
  }
}

/**
 * One separator holds for the whole file. Columns that prove it decide for those that could have either.
 * `declared` are the columns that hold numbers whatever else is in them.
 */
export function detectDecimalSeparator(
  columns: readonly ColumnSurvey[],
  declared: ReadonlySet<ColumnSurvey>,
  delimiter: string,
  notes: Notes,
): DecimalSeparator {
  const fits = (column: ColumnSurvey, separator: DecimalSeparator): boolean =>
    declared.has(column)
      ? !column.proven.has(separator === "." ? "," : ".")
      : !column.misfit[separator] && !column.withUnit;
  const usual = delimiter === ";" ? "," : ".";
  const proven = SEPARATORS.filter((separator) =>
    columns.some((column) => column.proven.has(separator) && fits(column, separator)),
  );
  const open = columns.filter(
    (column) => column.ambiguous && SEPARATORS.every((separator) => fits(column, separator)),
  );
  const hasUsual = ({ ambiguous }: ColumnSurvey): boolean => ambiguous?.cell.includes(usual) === true;
  // Between commas, a quoted "1,2" may be a list, so it does not make 1.234 a thousand.
  if (proven.length === 1 && !(delimiter === "," && open.some(hasUsual)))
    return proven[0] as DecimalSeparator;
  if (proven.includes(usual)) return usual;
  for (const column of open) {
    const { cell, line } = column.ambiguous as Example;
    const place = `${describeValue(cell)} in column ${describeValue(column.name)}`;
    if (!hasUsual(column)) {
      const readings = `${inferNumber(cell, ".")} or ${inferNumber(cell, ",")}`;
      const message = `${place} could be ${readings}; set the decimalSeparator option to "." or ","`;
      throw lineError(ErrorNum.corruptedCsv, line, message);
    }
    if (usual === ",") {
      notes.add(
        `took the comma of ${place} for a decimal one; the decimalSeparator option changes that`,
        line,
      );
    }
  }
  return usual;
}
