import type { Collection } from "../store/collection.ts";
import { badParameter } from "../values/errors.ts";
import type { Task } from "../values/task.ts";
import {
  describeValue,
  getAttribute,
  isObject,
  type StoredDocument,
  type Value,
  type ValueObject,
} from "../values/value.ts";
import type { ExportFormat } from "./types.ts";

const PART_LENGTH = 1024 * 1024;
const LINES_PER_STEP = 256;
/** What a spreadsheet would take for the start of a formula, in ASCII and in full width. */
const FORMULA = /^(?:\s*[-=+@－＝＋＠]|[\t\r\n])/;
/** A spreadsheet that splits at semicolons or tabs would start a cell there, whatever the quotes say. */
const FORMULA_INSIDE = /([;\t])(?=[\s"]*[=@]|[\s"]*[-+][^;\t]*[(|!])/g;

function csvCell(value: Value): string {
  if (value === null) return "";
  if (typeof value === "number") return String(value);
  const text = (typeof value === "string" ? value : JSON.stringify(value)).replace(FORMULA_INSIDE, "$1'");
  const safe = FORMULA.test(text) ? `'${text}` : text;
  return /[",;|\t\r\n]|^\s|\s$|^$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function* csvLines(rows: readonly Value[]): Generator<string> {
  const objectOf = (row: Value): ValueObject => (isObject(row) ? row : { value: row });
  const names = new Set<string>();
  for (const row of rows) {
    for (const name in objectOf(row)) names.add(name);
    // No text yet, but a chance to pause.
    yield "";
  }
  if (names.size === 0) return;
  const columns = [...names];
  // Without the byte-order mark, Excel reads UTF-8 as a code page.
  yield `\uFEFF${columns.map(csvCell).join()}\r\n`;
  for (const row of rows) {
    const object = objectOf(row);
    yield `${columns.map((name) => csvCell(getAttribute(object, name))).join() || '""'}\r\n`;
  }
}

function* jsonLines(rows: readonly Value[]): Generator<string> {
  for (const row of rows) yield `${JSON.stringify(row)}\n`;
}

function* jsonArrayLines(rows: readonly Value[]): Generator<string> {
  let before = "[\n";
  for (const row of rows) {
    yield before + JSON.stringify(row);
    before = ",\n";
  }
  yield rows.length === 0 ? "[]\n" : "\n]\n";
}

const WRITERS = {
  json: ["application/json", jsonArrayLines],
  jsonl: ["application/x-ndjson", jsonLines],
  csv: ["text/csv;charset=utf-8", csvLines],
} as const;

export function checkExportFormat(format: unknown = "json"): ExportFormat {
  if (typeof format === "string" && Object.hasOwn(WRITERS, format)) return format as ExportFormat;
  throw badParameter(`unknown format ${describeValue(format)}; use json, jsonl or csv`);
}

/** Builds the file in parts, so that its size is not bound by that of a string. */
export function* exportRows(rows: readonly Value[], format: ExportFormat): Task<Blob> {
  const [type, linesOf] = WRITERS[format];
  const parts: Blob[] = [];
  let text = "";
  let count = 0;
  for (const line of linesOf(rows)) {
    if (++count % LINES_PER_STEP === 0) yield;
    if ((text += line).length < PART_LENGTH) continue;
    parts.push(new Blob([text]));
    text = "";
    yield;
  }
  return new Blob([...parts, text], { type });
}

/** Documents never change, so this list is a snapshot. */
export function documentsOf(collection: Collection): StoredDocument[] {
  const documents: StoredDocument[] = [];
  collection.scan((document) => documents.push(document) > 0);
  return documents;
}
