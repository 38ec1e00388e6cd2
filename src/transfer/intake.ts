import { ErrorNum, isArangoError, type ArangoError } from "../values/errors.ts";
import { describeValue, type MutableObject, type Value, type ValueObject } from "../values/value.ts";
import type { Meter } from "./meter.ts";
import { lineError, Notes } from "./report.ts";
import type { ReadFileOptions } from "./types.ts";

export const MAX_LISTED_ERRORS = 100;

/** Collects the documents of a file, with their lines, and gives them their keys and edge ends. */
export class Intake {
  readonly options: ReadFileOptions;
  readonly notes = new Notes();
  readonly documents: ValueObject[] = [];
  readonly lines: number[] = [];
  /** Counts rows as they are first met, which in a table is before they become documents. */
  rowsSeen = 0;
  errors = 0;
  isEdge = false;
  readonly #meter: Meter;

  constructor(options: ReadFileOptions, meter: Meter) {
    this.options = options;
    this.#meter = meter;
  }

  /** Runs the reading of one row. */
  attempt(read: () => void): void {
    try {
      read();
    } catch (error) {
      if (!isArangoError(error) || error.errorNum === ErrorNum.resourceLimit) throw error;
      this.reject(error);
    }
  }

  reject(error: ArangoError): void {
    if (this.options.onError !== "skip") throw error;
    if (++this.errors <= MAX_LISTED_ERRORS) this.notes.add(`skipped ${error.message}`);
  }

  /** `original` gives a value as the file spells it, so that the key of `1.50` is not `1.5`. */
  accept(document: MutableObject, line: number, original: (name: string) => Value): void {
    const { key, from, to, fromPrefix, toPrefix } = this.options;
    const assign = (target: "_key" | "_from" | "_to", source: string | undefined, prefix?: string): void => {
      const value = source === undefined ? (document[target] ?? null) : original(source);
      if (source === undefined && document[target] === null) delete document[target];
      if (typeof value !== "string" && typeof value !== "number") {
        if (source === undefined) return;
        const message = `${describeValue(source)} must be text or a number to become ${target}, but is `;
        throw lineError(
          ErrorNum.badParameter,
          line,
          message + (value === null ? "empty" : describeValue(value)),
        );
      }
      const text = String(value);
      if (source !== undefined && (document[target] ?? text) !== text) {
        this.notes.add(`replaced the file's own ${target}`, line);
      }
      document[target] = prefix && !text.includes("/") ? `${prefix.replace(/\/$/, "")}/${text}` : text;
    };
    assign("_key", key);
    assign("_from", from, fromPrefix);
    assign("_to", to, toPrefix);
    const id = document._id;
    if (
      id !== undefined &&
      key !== "_id" &&
      !(typeof id === "string" && id.split("/")[1] === document._key && document._key)
    ) {
      this.notes.add("left out _id, which the database sets; the key option can make it the _key", line);
    }
    this.isEdge ||= document._from !== undefined && document._to !== undefined;
    this.#meter.countDocument();
    this.documents.push(document);
    this.lines.push(line);
  }
}
