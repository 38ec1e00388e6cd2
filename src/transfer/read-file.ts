import { badParameter } from "../values/errors.ts";
import { gunzip, isGzip, readChunks } from "./bytes.ts";
import { detectLayout } from "./csv-layout.ts";
import { CsvReader } from "./csv-reader.ts";
import { Intake } from "./intake.ts";
import { columnsOf, readJson } from "./json-reader.ts";
import { Meter } from "./meter.ts";
import { checkOptions, IMPORT_RULES } from "./options.ts";
import { Notes } from "./report.ts";
import { TextReader, type Feed } from "./text.ts";
import type { FileDescription, FilePreview, ReadFileOptions } from "./types.ts";

export interface FileContent {
  readonly description: FileDescription;
  readonly intake: Intake;
  readonly meter: Meter;
  readonly isComplete: boolean;
}

const PREVIEW_DOCUMENTS = 20;
const PREVIEW_LENGTH = 1024 * 1024;
const HEAD_LENGTH = 200_000;

/** The content decides where it is plain; otherwise the name does, since a header may start with a bracket. */
function isJson(head: string, extension: string | undefined): boolean {
  if (/^\s*(?:\[\s*)?\{\s*["}]/.test(head)) return true;
  if (extension === "csv" || extension === "tsv") return false;
  return extension?.includes("json") === true || /^\s*(?:\{|\[\s*(?:[-\d"[\]{/]|$))/.test(head);
}

/** Reads a file into documents, or for a preview only its start. */
export async function readFile(
  file: unknown,
  options: ReadFileOptions,
  isPreview = false,
): Promise<FileContent> {
  if (!(file instanceof Blob))
    throw badParameter("pass the file as a Blob or File; wrap text in new Blob([text])");
  checkOptions(options, IMPORT_RULES);
  const meter = new Meter(file.size, options);
  const intake = new Intake(options, meter);
  const { notes } = intake;
  const gzipped = await isGzip(file);
  const textOf = (reader: TextReader, counter: Meter): AsyncIterable<string> =>
    reader.read(gzipped ? gunzip(readChunks(file, counter), counter) : readChunks(file, counter));

  let head = "";
  const { maxBytes, signal } = options;
  for await (const text of textOf(
    new TextReader(options.encoding, new Notes()),
    new Meter(file.size, { maxBytes, signal }),
  )) {
    if ((head += text).length >= HEAD_LENGTH) break;
  }
  let [encoding, isComplete] = ["", true];
  /** Where a preview stopped, so that its second pass meets no row that the first did not. */
  let previewLength = Infinity;
  const feed: Feed = async (parser) => {
    const reader = new TextReader(options.encoding, encoding ? new Notes() : notes);
    let length = 0;
    isComplete = true;
    for await (const text of textOf(reader, meter)) {
      if (length >= previewLength && text !== "") {
        isComplete = false;
        break;
      }
      parser.push(text);
      length += text.length;
      const hasEnough = isPreview && length >= PREVIEW_LENGTH && intake.rowsSeen >= PREVIEW_DOCUMENTS;
      if (hasEnough) previewLength = Math.min(previewLength, length);
    }
    if (isComplete) parser.end();
    encoding = reader.encoding;
  };

  const extension = /\.(\w+)(?:\.gz)?$/.exec((file as Partial<File>).name?.toLowerCase() ?? "")?.[1];
  const isEmpty = head.length < HEAD_LENGTH && head.trim() === "";
  if (isEmpty && (options.format ?? extension) !== "jsonl") throw badParameter("the file is empty");
  if (!options.format && /^\s*<(?:[!?]|html)/i.test(head))
    throw badParameter("this is HTML or XML, not CSV or JSON");
  let found: Omit<FileDescription, "encoding" | "gzipped" | "notes">;
  if (options.format ? options.format.includes("json") : isJson(head, extension)) {
    if (Object.keys(options.types ?? {}).length > 0)
      notes.add("JSON has its own types, so the types option was not used");
    found = { format: await readJson(head, feed, intake), columns: columnsOf(intake.documents) };
  } else {
    const layout = detectLayout(head, options, extension === "tsv", notes);
    const reader = new CsvReader(layout, intake);
    meter.passes = 2;
    const table = await reader.survey(feed);
    meter.beginSecondPass();
    await reader.read(feed, table);
    found = { format: layout.delimiter === "\t" ? "tsv" : "csv", delimiter: layout.delimiter, ...table };
  }
  return { description: { ...found, encoding, gzipped, notes: notes.list() }, intake, meter, isComplete };
}

export async function previewFile(file: unknown, options: ReadFileOptions): Promise<FilePreview> {
  const { description, intake, isComplete } = await readFile(file, options, true);
  return {
    ...description,
    documents: intake.documents.slice(0, PREVIEW_DOCUMENTS),
    isEdge: intake.isEdge,
    isComplete,
  };
}
