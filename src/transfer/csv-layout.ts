import { ErrorNum } from "../values/errors.ts";
import { describeValue } from "../values/value.ts";
import { CsvParser } from "./csv-parser.ts";
import { lineError, type Notes } from "./report.ts";
import type { ReadFileOptions } from "./types.ts";

export interface CsvLayout {
  readonly delimiter: string;
  /** The first line that is parsed. What is above may be any text. */
  readonly firstLine: number;
}

interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

/** On a tie the earlier wins, since it is the less likely to be part of a value. */
const DELIMITERS = ["\t", ";", ",", "|"];
const SAMPLE_LINES = 200;
const MAX_TITLE_ROWS = 30;
const NUMBER = /^[-+]?\d[\d.,]*$/;
const YEAR = /^(?:1[5-9]|2[01])\d\d$/;

/** The number of cells up to the last that is not empty. */
export function usedWidth(cells: readonly string[]): number {
  let width = cells.length;
  while (width > 0 && cells[width - 1] === "") width--;
  return width;
}

function sampleRows(lines: readonly string[], firstLine: number, delimiter: string): Row[] {
  const rows: Row[] = [];
  const row = (cells: string[], line: number): void => {
    if (usedWidth(cells) > 0) rows.push({ cells, line });
  };
  const malformed = (_error: unknown, line: number): void =>
    row((lines[line - 1] ?? "").split(delimiter), line);
  const sample = lines.slice(firstLine - 1, firstLine + SAMPLE_LINES);
  new CsvParser(delimiter, { row, malformed }, firstLine).push(`${sample.join("\n")}\n`);
  return rows;
}

/** The rows of the most common length; of equally common ones, the longest. */
function typicalRows(rows: readonly Row[]): Row[] {
  const widths = [...new Set(rows.map(({ cells }) => cells.length))].sort((a, b) => b - a);
  const groups = widths.map((width) => rows.filter(({ cells }) => cells.length === width));
  return groups.sort((a, b) => b.length - a.length)[0] ?? [];
}

/** Counts the rows that a delimiter splits, and again those that it splits alike. */
function fitOf(rows: readonly Row[]): number {
  const split = rows.filter(({ cells }) => cells.length > 1);
  return split.length + typicalRows(split).length;
}

/** Whether a row has merged cells that name groups of columns, above a full row of names, above numbers. */
function namesGroups(cells: readonly string[], names: readonly string[], data: readonly string[]): boolean {
  const hasGap = names.some((_name, i) => i > 0 && cells[i] === "");
  return (
    hasGap &&
    names.every((name) => /^\D/.test(name) && !NUMBER.test(name)) &&
    data.some((cell) => NUMBER.test(cell))
  );
}

function findHeader(rows: readonly Row[]): Row | undefined {
  const typical = typicalRows(rows);
  const tableWidth = Math.max(0, ...typical.map(({ cells }) => usedWidth(cells)));
  const isTitle = ({ cells, line }: Row, i: number): boolean => {
    const width = usedWidth(cells);
    if (namesGroups(cells, rows[i + 1]?.cells ?? [], rows[i + 2]?.cells ?? [])) return true;
    if (tableWidth < 2 || width === tableWidth) return false;
    const isSetApart = rows[i + 1]?.line !== line + 1 || cells[0]?.startsWith("#") === true;
    return width * 2 <= tableWidth || (isSetApart && cells.length !== typical[0]?.cells.length);
  };
  return rows.slice(0, MAX_TITLE_ROWS).find((row, i) => !isTitle(row, i)) ?? rows[0];
}

/** Numbers do name columns, but only as years or counting up. */
function looksLikeData({ cells }: Row, next: Row | undefined): boolean {
  const numbers = cells.filter((cell) => NUMBER.test(cell));
  const countsUp = numbers.length > 1 && numbers.every((cell, i) => Number(cell) === Number(numbers[0]) + i);
  const namesNumbers = next?.cells.some((cell, i) => NUMBER.test(cell) && /^\D/.test(cells[i] ?? ""));
  const hasNames = numbers.length < usedWidth(cells);
  return !namesNumbers && !(hasNames && countsUp) && !numbers.every((cell) => YEAR.test(cell));
}

/** Finds the delimiter and the header in the start of a file, as far as the options leave them open. */
export function detectLayout(
  head: string,
  options: ReadFileOptions,
  isNamedTsv: boolean,
  notes: Notes,
): CsvLayout {
  const lines = head.split("\n", (options.headerLine ?? 1) + SAMPLE_LINES + 1);
  const declared = /^"?sep=(.)"?[\s,;]*$/i.exec(lines[0] ?? "")?.[1];
  const start = declared ? 2 : 1;
  const rowsBy = (delimiter: string): Row[] => sampleRows(lines, options.headerLine ?? start, delimiter);
  const isTsv = options.format === "tsv" || (isNamedTsv && !/[,;|]/.test(lines[0] ?? ""));
  let delimiter = options.delimiter ?? declared ?? (isTsv ? "\t" : undefined);
  if (delimiter === undefined) {
    const fits = DELIMITERS.map((candidate) => fitOf(rowsBy(candidate)));
    const best = Math.max(...fits);
    // One column has no delimiter, but may well have a semicolon in a few of its cells.
    delimiter =
      best > 0 && best >= rowsBy("\0").length / 2 ? (DELIMITERS[fits.indexOf(best)] as string) : ",";
  }

  let firstLine = options.headerLine ?? start;
  if (options.headerLine === undefined && !options.columns) {
    const rows = rowsBy(delimiter);
    const header = findHeader(rows);
    if (header && looksLikeData(header, rows[rows.indexOf(header) + 1])) {
      throw lineError(
        ErrorNum.corruptedCsv,
        header.line,
        `${describeValue(lines[header.line - 1])} looks like data, not like a header; name the columns with ` +
          "the columns option, or say how to read the file with the headerLine option or the delimiter option",
      );
    }
    firstLine = header?.line ?? start;
  }
  lines.slice(start - 1, firstLine - 1).forEach((text, i) => {
    const isBlank = text.replaceAll(delimiter, "").trim() === "";
    notes.add(isBlank ? "skipped a blank row" : `skipped ${describeValue(text)} above the header`, start + i);
  });
  return { delimiter, firstLine };
}
