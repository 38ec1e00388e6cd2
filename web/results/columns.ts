import { isObject, preview, valueAt } from "./values.ts";

export interface Column {
  /** Empty for the row itself. */
  readonly path: readonly string[];
  readonly isNumeric: boolean;
  /** In widths of a digit. */
  readonly width: number;
}

/** Rows with ids for names would have a column each. What is left out shows when a row is opened. */
const MAX_COLUMNS = 60;
const MAX_WIDTH = 44;
const MAX_CELL_LENGTH = 200;
const MEASURED_ROWS = 200;
const RANKS = new Map([
  ["_key", -3],
  ["_from", -2],
  ["_to", -1],
  ["_id", 1],
  ["_rev", 2],
]);

export function cellText(value: unknown): string {
  if (value === undefined) return "";
  return typeof value === "string" && value !== ""
    ? value.slice(0, MAX_CELL_LENGTH)
    : preview(value, MAX_CELL_LENGTH);
}

function namesIn(values: readonly unknown[]): string[] {
  const names = new Set<string>();
  for (const value of values) {
    if (isObject(value)) for (const name in value) names.add(name);
    if (names.size >= MAX_COLUMNS) break;
  }
  return [...names].sort((a, b) => (RANKS.get(a) ?? 0) - (RANKS.get(b) ?? 0));
}

/** An attribute that only ever holds objects gets a column for each of their attributes. */
function pathsUnder(name: string, rows: readonly unknown[]): string[][] {
  const path = [name];
  const holdsObjects = rows.every((row) => isObject(valueAt(row, path) ?? {}));
  const inner = holdsObjects ? namesIn(rows.map((row) => valueAt(row, path))) : [];
  const shown = inner.filter((member) => member !== "_rev" && !(member === "_id" && inner.includes("_key")));
  return shown.length > 0 ? shown.map((member) => [name, member]) : [path];
}

/** A guess that suits proportional fonts, and spares laying the text out. */
function widthOf(text: string): number {
  const narrow = text.replace(/[^a-z .,:/"]/g, "").length;
  return narrow * 0.88 + (text.length - narrow) * 1.08;
}

function measure(path: readonly string[], sample: readonly unknown[]): Column {
  const values = sample.map((row) => valueAt(row, path) ?? undefined).filter((value) => value !== undefined);
  const longest = values.reduce<number>((most, value) => Math.max(most, widthOf(cellText(value))), 0);
  return {
    path,
    isNumeric: values.length > 0 && values.every((value) => typeof value === "number"),
    width: Math.ceil(Math.min(Math.max(longest, widthOf(path.join(".")), 4) + 0.5, MAX_WIDTH)),
  };
}

export function columnsOf(rows: readonly unknown[], hidden: readonly string[] = []): Column[] {
  const areRecords = rows.every((row) => row === null || isObject(row));
  const names = areRecords ? namesIn(rows).filter((name) => !hidden.includes(name)) : [];
  const paths = names.length > 0 ? names.flatMap((name) => pathsUnder(name, rows)) : [[]];
  const stride = Math.ceil(rows.length / MEASURED_ROWS);
  const sample = rows.filter((_, index) => index % stride === 0 || index === rows.length - 1);
  return paths.slice(0, MAX_COLUMNS).map((path) => measure(path, sample));
}
