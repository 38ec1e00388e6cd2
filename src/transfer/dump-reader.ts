import { ArangoError, badParameter, ErrorNum, isArangoError } from "../values/errors.ts";
import {
  describeValue,
  getAttribute,
  getPath,
  isArray,
  isObject,
  type Value,
  type ValueObject,
} from "../values/value.ts";
import { gunzip, readChunks } from "./bytes.ts";
import { fileStemOf, type DumpedCollection } from "./dump.ts";
import { parseJson } from "./json-parser.ts";
import { JsonSplitter, LineSplitter } from "./json-splitter.ts";
import type { Meter } from "./meter.ts";
import { lineError, Notes } from "./report.ts";
import { TextReader, type TextParser } from "./text.ts";
import { readZip, type ArchiveEntry } from "./zip.ts";

/** While a collection is read, a later line may replace or remove an earlier one. */
type ByKey = DumpedCollection<Map<string, ValueObject>>;

export interface Dump {
  /** The app's version, if the dump says. */
  readonly version: number | undefined;
  readonly collections: readonly DumpedCollection[];
}

/** What older dumps wrap a line in: a document, an edge, a removal. */
const [DOCUMENT_MARKER, EDGE_MARKER, REMOVAL_MARKER] = [2300, 2301, 2302];
/** A server's own collections, which mean nothing here. */
const SERVER_COLLECTION =
  /^_(?:analyzers|appbundles|apps|aqlfunctions|fishbowl|frontend|jobs|modules|pregel_queries|queries|queues|routing|statistics(?:15|Raw)?|users)$/;
const DUMP_FILE = /^(?:(.+)\.(structure|data|view)\.(json|vpack)|dump\.json|ENCRYPTION)(?:\.gz)?$/;

function baseName({ path }: ArchiveEntry): string {
  return path.replace(/^.*[/\\]/s, "");
}

async function listEntries(files: readonly Blob[]): Promise<ArchiveEntry[]> {
  const entries = files.map((file): ArchiveEntry => {
    const { name = "", webkitRelativePath } = file as Partial<File>;
    return { path: webkitRelativePath || name, read: (meter) => readChunks(file, meter) };
  });
  const [only] = entries;
  const all =
    only && files.length === 1 && !DUMP_FILE.test(baseName(only)) ? await readZip(files[0] as Blob) : entries;
  // Folders, and what macOS adds to an archive.
  return all.filter((entry) => !/^(?:\.|$)/.test(baseName(entry)));
}

/** Runs `work`, and names the file in its error. */
async function inFile<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!isArangoError(error) || error.errorNum === ErrorNum.requestCanceled) throw error;
    throw new ArangoError(error.errorNum, `${path}: ${error.message}`);
  }
}

function applyLine(documents: Map<string, ValueObject>, value: Value, line: number): void {
  const [type, data] = [getAttribute(value, "type"), getAttribute(value, "data")];
  const isMarker = type === DOCUMENT_MARKER || type === EDGE_MARKER || type === REMOVAL_MARKER;
  const isWrapped = isMarker && getAttribute(value, "_key") === null;
  const document = isWrapped ? data : value;
  const key = getAttribute(document, "_key") ?? (isWrapped ? getAttribute(value, "key") : null);
  if (typeof key === "string" && isWrapped && type === REMOVAL_MARKER) documents.delete(key);
  else if (typeof key === "string" && isObject(document))
    documents.set(key, isWrapped ? { _key: key, ...document } : document);
  else
    throw lineError(
      ErrorNum.documentKeyMissing,
      line,
      `${describeValue(value)} is not a document with a _key`,
    );
}

/** Reads the files of one dump into memory. */
export class DumpReader {
  readonly notes: string[] = [];
  readonly #meter: Meter;

  constructor(meter: Meter) {
    this.#meter = meter;
  }

  async read(files: readonly Blob[]): Promise<Dump> {
    const entries = await listEntries(files);
    await this.#checkLayout(entries);
    const version = await this.#readVersion(entries);
    const ofKind = (kind: string): [stem: string, entry: ArchiveEntry][] =>
      entries.flatMap((entry) => {
        const [, stem = "", found] = DUMP_FILE.exec(baseName(entry)) ?? [];
        return found === kind ? [[stem, entry]] : [];
      });
    for (const [name] of ofKind("view"))
      this.notes.push(`left out the view "${name}": views are not supported`);

    const byStem = new Map<string, ByKey>();
    for (const [stem, entry] of ofKind("structure")) {
      const collection = await this.#readStructure(entry);
      if (byStem.get(collection.name)?.name === collection.name) {
        throw badParameter(
          `the dump describes collection "${collection.name}" twice; remove one of the files`,
        );
      }
      for (const alias of [stem, collection.name, fileStemOf(collection.name)]) byStem.set(alias, collection);
    }
    const withoutData = new Set(byStem.values());
    for (const [stem, entry] of ofKind("data")) {
      // Split files are numbered.
      const collection = byStem.get(stem) ?? byStem.get(stem.replace(/\.\d+$/, ""));
      if (!collection)
        throw badParameter(`${entry.path} has no .structure.json file; pass all files of the dump`);
      withoutData.delete(collection);
      if (!SERVER_COLLECTION.test(collection.name)) await this.#readDocuments(entry, collection);
    }
    const kept = [...new Set(byStem.values())].filter((collection) => {
      const { name } = collection;
      if (SERVER_COLLECTION.test(name)) this.notes.push(`left out "${name}", which only a server uses`);
      else if (withoutData.has(collection)) this.notes.push(`"${name}" has no data file, so it is empty`);
      return !SERVER_COLLECTION.test(name);
    });
    return {
      version,
      collections: kept.map((collection) => ({
        ...collection,
        documents: [...collection.documents.values()],
      })),
    };
  }

  async #checkLayout(entries: readonly ArchiveEntry[]): Promise<void> {
    const folders = new Set<string>();
    for (const entry of entries) {
      const name = baseName(entry);
      const [match, stem, , format] = DUMP_FILE.exec(name) ?? [];
      if (!match) this.notes.push(`left out ${describeValue(entry.path)}, which is no part of a dump`);
      if (stem || name === "dump.json") folders.add(entry.path.slice(0, -name.length));
      if (format === "vpack") {
        throw new ArangoError(
          ErrorNum.notImplemented,
          `${entry.path} is VelocyPack; dump again without --dump-vpack`,
        );
      }
      if (name !== "ENCRYPTION") continue;
      let method = "";
      await this.#readText(entry, {
        push: (text) => (method = (method + text).slice(0, 100)),
        end: () => undefined,
      });
      if (!/^(?:none)?$/.test(method.trim())) {
        throw new ArangoError(
          ErrorNum.notImplemented,
          "the dump is encrypted; dump again without encryption",
        );
      }
    }
    if (folders.size === 0)
      throw badParameter("this is not a dump: it has no dump.json and no .structure.json files");
    if (folders.size > 1) {
      throw badParameter(
        `the dump holds several databases, in ${describeValue([...folders])}; pass the files of one`,
      );
    }
  }

  async #readVersion(entries: readonly ArchiveEntry[]): Promise<number | undefined> {
    const entry = entries.find((candidate) => /^dump\.json(?:\.gz)?$/.test(baseName(candidate)));
    const version = entry ? getPath(await this.#readJson(entry), ["zutano", "appVersion"]) : null;
    if (version === null) return undefined;
    if (typeof version === "number" && Number.isSafeInteger(version) && version >= 0) return version;
    throw badParameter(
      `dump.json gives the app's version as ${describeValue(version)}, which is no whole number`,
    );
  }

  async #readJson(entry: ArchiveEntry): Promise<Value> {
    let value: Value = null;
    const take = (text: string, line: number): void =>
      void (value = parseJson(text, line, new Notes(), true));
    await this.#readText(entry, new JsonSplitter({ element: take, value: take }, false));
    return value;
  }

  async #readStructure(entry: ArchiveEntry): Promise<ByKey> {
    const structure = await this.#readJson(entry);
    const parameters = getAttribute(structure, "parameters");
    const [name, indexes] = [getAttribute(parameters, "name"), getAttribute(structure, "indexes") ?? []];
    if (isObject(parameters) && typeof name === "string" && isArray(indexes)) {
      return { name, parameters, indexes, documents: new Map() };
    }
    throw badParameter(`${entry.path} must hold "parameters" with a name, and a list of "indexes"`);
  }

  async #readDocuments(entry: ArchiveEntry, { documents }: ByKey): Promise<void> {
    const notes = new Notes();
    const lines = new LineSplitter((text, line) => {
      applyLine(documents, parseJson(text, line, notes, true), line);
      this.#meter.countDocument();
    });
    await this.#readText(entry, lines);
    for (const note of notes.list()) this.notes.push(`${entry.path}: ${note}`);
  }

  #readText(entry: ArchiveEntry, parser: TextParser): Promise<void> {
    return inFile(entry.path, async () => {
      const bytes = entry.read(this.#meter);
      const plain = entry.path.endsWith(".gz") ? gunzip(bytes, this.#meter) : bytes;
      for await (const text of new TextReader("utf-8", new Notes()).read(plain)) parser.push(text);
      parser.end();
    });
  }
}
