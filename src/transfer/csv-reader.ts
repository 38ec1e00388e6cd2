import { badParameter, ErrorNum, type ArangoError } from "../values/errors.ts";
import { describeValue, setAttribute, type MutableObject, type Value } from "../values/value.ts";
import { BOOLEAN, ColumnSurvey, detectDecimalSeparator, NULL } from "./csv-columns.ts";
import { usedWidth, type CsvLayout } from "./csv-layout.ts";
import { parseAmount, type DecimalSeparator } from "./csv-numbers.ts";
import { CsvParser } from "./csv-parser.ts";
import type { Intake } from "./intake.ts";
import { parseJson } from "./json-parser.ts";
import { lineError, Notes } from "./report.ts";
import type { Feed } from "./text.ts";
import type { ColumnType, FileColumn } from "./types.ts";

export interface CsvDescription {
  readonly columns: FileColumn[];
  readonly decimalSeparator: DecimalSeparator;
}

const TEXT_COLUMNS = new Set(["_key", "_id", "_rev", "_from", "_to"]);
const TOTAL = /^(?:(?:grand )?totals?|sum|summe|gesamt):?$/i;
const MAX_COLUMNS = 20_000;
/** What stands for a missing value in a column that was declared to hold numbers or booleans. */
const MISSING = /^(?:#?n\/?a|nan|none|null|[-–—?.])$/i;

/** Reads a table twice: first for the types of its columns, then for its documents. */
export class CsvReader {
  readonly #layout: CsvLayout;
  readonly #intake: Intake;
  #header: readonly string[] | undefined;
  #surveys: ColumnSurvey[] = [];

  constructor(layout: CsvLayout, intake: Intake) {
    this.#layout = layout;
    this.#intake = intake;
  }

  async survey(feed: Feed): Promise<CsvDescription> {
    const { options, notes } = this.#intake;
    if (options.columns) this.#nameColumns(options.columns, 1);
    let totalLine: number | undefined;
    await this.#readRows(feed, true, (cells, line) => {
      totalLine = TOTAL.test(cells[0] ?? "") ? line : undefined;
      this.#intake.rowsSeen++;
      this.#surveys.forEach((survey, i) => survey.see(cells[i] ?? "", line));
    });
    if (totalLine) notes.add("the last row looks like a total, but is imported like the others", totalLine);
    // Spreadsheets pad rows with empty cells.
    const width = this.#surveys.findLastIndex(({ filled }, i) => filled > 0 || this.#header?.[i]) + 1;
    const surveys = this.#surveys.slice(0, width);
    surveys.forEach(({ name, filled }, i) => {
      if (filled > 0 && name !== this.#header?.[i]) {
        notes.add(`column ${i + 1} has no name of its own, and is called ${describeValue(name)}`);
      }
    });
    this.#checkNames(surveys.map(({ name }) => name));

    const declared = new Map(Object.entries(options.types ?? {}));
    const typeOf = (name: string): ColumnType | undefined =>
      TEXT_COLUMNS.has(name) ? "string" : declared.get(name);
    const numeric = surveys.filter(({ name }) => (typeOf(name) ?? "number") === "number");
    const certain = new Set(numeric.filter(({ name }) => typeOf(name)));
    const decimalSeparator =
      options.decimalSeparator ?? detectDecimalSeparator(numeric, certain, this.#layout.delimiter, notes);
    const columns = surveys.map((survey) => ({
      name: survey.name,
      type: typeOf(survey.name) ?? survey.typeWith(decimalSeparator, notes),
    }));
    return { columns, decimalSeparator };
  }

  async read(feed: Feed, { columns, decimalSeparator }: CsvDescription): Promise<void> {
    const positions = new Map(columns.map(({ name }, i) => [name, i]));
    await this.#readRows(feed, false, (cells, line) =>
      this.#intake.attempt(() => {
        const document: MutableObject = {};
        for (let i = 0; i < columns.length; i++) {
          const [column, cell] = [columns[i] as FileColumn, cells[i]];
          if (cell) setAttribute(document, column.name, this.#convert(cell, column, decimalSeparator, line));
        }
        this.#intake.accept(document, line, (name) => cells[positions.get(name) ?? -1] || null);
      }),
    );
  }

  #convert(cell: string, { name, type }: FileColumn, separator: DecimalSeparator, line: number): Value {
    if (type === "string") return cell;
    if (type === "json") return parseJson(cell, line, this.#intake.notes);
    const text = cell.trim();
    const value = type === "number" ? parseAmount(text, separator) : parseBoolean(text);
    if (value !== undefined) return value;
    if (NULL.test(text)) return null;
    const place = `${describeValue(cell)} in column ${describeValue(name)}`;
    if (!MISSING.test(text)) throw lineError(ErrorNum.corruptedCsv, line, `${place} is not a ${type}`);
    this.#intake.notes.add(`read ${place} as null`, line);
    return null;
  }

  #nameColumns(header: readonly string[], line: number): void {
    if (header.length > MAX_COLUMNS) {
      throw lineError(ErrorNum.resourceLimit, line, `there are more than ${MAX_COLUMNS} columns`);
    }
    const names = (this.#header = header.map((name) => name.trim()));
    const [given, used] = [new Set(names), new Set<string>()];
    this.#surveys = names.map((wanted, i) => {
      let name = wanted;
      if (name === "" || used.has(name)) {
        for (name = `${wanted || "column"}_${i + 1}`; given.has(name) || used.has(name);) name += "_";
      }
      used.add(name);
      return new ColumnSurvey(name);
    });
  }

  #checkNames(names: readonly string[]): void {
    const { key, from, to, types = {} } = this.#intake.options;
    const unknown = [key, from, to, ...Object.keys(types)].find((name) => name && !names.includes(name));
    if (unknown)
      throw badParameter(`there is no column ${describeValue(unknown)} in ${describeValue(names)}`);
  }

  /** Visits the rows that hold data. Only the first pass reports the others. */
  async #readRows(
    feed: Feed,
    isFirstPass: boolean,
    visit: (cells: string[], line: number) => void,
  ): Promise<void> {
    const { delimiter, firstLine } = this.#layout;
    const { columns, headerLine } = this.#intake.options;
    const notes = isFirstPass ? this.#intake.notes : new Notes();
    const hasHeader = !columns || headerLine !== undefined;
    let isHeaderAhead = hasHeader;
    const malformed = (error: ArangoError): void => {
      if (isHeaderAhead) throw error;
      if (isFirstPass) this.#intake.reject(error);
    };
    const row = (cells: string[], line: number): void => {
      const width = usedWidth(cells);
      if (width === 0) return notes.add("skipped a blank row", line);
      if (isHeaderAhead) {
        isHeaderAhead = false;
        return this.#header ? undefined : this.#nameColumns(cells, line);
      }
      const header = this.#header ?? [];
      if (width > header.length || cells.length < usedWidth(header)) {
        const message =
          `the row has ${cells.length} cells, but there are ${usedWidth(header)} columns. Mend it, leave it out by ` +
          'setting the onError option to "skip", or pass the delimiter option or the headerLine option';
        return malformed(lineError(ErrorNum.corruptedCsv, line, message));
      }
      if (hasHeader && width > 1 && header.every((name, i) => name === (cells[i] ?? ""))) {
        return notes.add("skipped a repetition of the header", line);
      }
      visit(cells, line);
    };
    const parser = new CsvParser(delimiter, { row, malformed }, firstLine);
    let linesToSkip = firstLine - 1;
    const push = (text: string): void => {
      let start = 0;
      while (linesToSkip > 0 && (start = text.indexOf("\n", start) + 1) > 0) linesToSkip--;
      if (linesToSkip === 0) parser.push(text.slice(start));
    };
    await feed({ push, end: () => parser.end() });
    if (isHeaderAhead) throw badParameter(`the file has no header on line ${firstLine} or below`);
    if (parser.paddedLine) notes.add("removed spaces around cells, here and below", parser.paddedLine);
  }
}

function parseBoolean(text: string): boolean | undefined {
  if (BOOLEAN.test(text) || /^(?:yes|no|[ynft01])$/i.test(text)) return /^[ty1]/i.test(text);
  return undefined;
}
