import { ErrorNum } from "../values/errors.ts";
import { describeValue, getAttribute, isObject, setAttribute } from "../values/value.ts";
import type { MutableObject, Value, ValueObject } from "../values/value.ts";
import type { Intake } from "./intake.ts";
import { parseJson } from "./json-parser.ts";
import { JsonSplitter, LineSplitter } from "./json-splitter.ts";
import { lineError } from "./report.ts";
import type { Feed } from "./text.ts";
import type { ColumnType, FileColumn, FileFormat } from "./types.ts";

/** Where attributes are sorted, the type comes last, so the start of the first feature counts too. */
const GEOJSON =
  /"type"\s*:\s*"FeatureCollection"|"features"\s*:\s*\[\s*\{\s*"(?:type"\s*:\s*"Feature|geometry|bbox)"/;
const MAX_LISTED_COLUMNS = 1000;

/** Whether the first line is an object by itself, even a broken one, and more follows. */
function isJsonLines(head: string): boolean {
  const [first = "", second] = head
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  if (first[0] !== "{" || second === undefined) return false;
  return second[0] === "{" ? !/[,:[]$/.test(first) : first.endsWith("}") && !/^[,\]}]/.test(second);
}

/** A feature's properties beside its geometry and id. One whose name is taken stays under `properties`. */
function flattenFeature({ type = "Feature", properties = null, ...others }: ValueObject): MutableObject {
  const members: MutableObject = type === "Feature" ? others : { type, ...others };
  if (!isObject(properties)) return properties === null ? members : { ...members, properties };
  const [document, clashing]: [MutableObject, MutableObject] = [{}, {}];
  for (const [name, value] of Object.entries(properties)) {
    const isTaken = name === "properties" || (Object.hasOwn(members, name) && members[name] !== value);
    setAttribute(isTaken ? clashing : document, name, value);
  }
  return { ...document, ...members, ...(Object.keys(clashing).length > 0 && { properties: clashing }) };
}

/** Reads an array, one or more objects, or a feature collection, and says which it was. */
export async function readJson(head: string, feed: Feed, intake: Intake): Promise<FileFormat> {
  const { notes, options } = intake;
  const isGeoJson = options.format ? options.format === "geojson" : GEOJSON.test(head);
  const take = (text: string, line: number, isFeature = options.format === "geojson"): void =>
    intake.attempt(() => {
      intake.rowsSeen++;
      const value = parseJson(text, line, notes);
      if (!isObject(value)) {
        throw lineError(ErrorNum.documentTypeInvalid, line, `${describeValue(value)} is not an object`);
      }
      const document: MutableObject =
        isFeature && (value.type === "Feature" || "geometry" in value) ? flattenFeature(value) : value;
      intake.accept(document, line, (name) => getAttribute(document, name));
    });
  if (options.format ? options.format === "jsonl" : isJsonLines(head)) {
    await feed(new LineSplitter(take));
    return "jsonl";
  }

  let format: FileFormat = options.format ?? "json";
  const element = (text: string, line: number, isFeature: boolean): void => {
    if (isFeature) format = "geojson";
    take(text, line, format === "geojson");
  };
  const value = (text: string, line: number, hadFeatures: boolean): void => {
    if (!hadFeatures) return take(text, line);
    format = "geojson";
    const { type, features: _features, ...others } = parseJson(text, line, notes) as ValueObject;
    if (type !== "FeatureCollection") {
      const message =
        'this is no FeatureCollection; to import it as one document, set the format option to "json"';
      throw lineError(ErrorNum.badParameter, line, message);
    }
    for (const [name, member] of Object.entries(others)) {
      notes.add(`left out ${describeValue(name)} of the feature collection: ${describeValue(member)}`);
    }
  };
  await feed(new JsonSplitter({ element, value }, isGeoJson));
  return format;
}

function columnTypeOf(value: Value): ColumnType {
  const type = typeof value;
  return type === "string" || type === "number" || type === "boolean" ? type : "json";
}

export function columnsOf(documents: readonly ValueObject[]): FileColumn[] {
  const types = new Map<string, ColumnType | undefined>();
  for (const document of documents) {
    for (const name in document) {
      const [value, known] = [document[name] as Value, types.get(name)];
      const type = value === null ? known : columnTypeOf(value);
      if (known ? known !== type : types.size < MAX_LISTED_COLUMNS) types.set(name, known ? "json" : type);
    }
  }
  return Array.from(types, ([name, type = "json"]) => ({ name, type }));
}
