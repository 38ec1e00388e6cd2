import { parseField } from "../../indexes/fields.ts";
import type { IndexDefinition, IndexQuery } from "../../indexes/index.ts";
import type { CollectionAccess } from "../../store/access.ts";
import { valuesEqual } from "../../values/compare.ts";
import type { Task } from "../../values/task.ts";
import { getPath, type StoredDocument, type Value } from "../../values/value.ts";
import { answerOf, type Flow } from "../flow.ts";

const MIN_READ_AHEAD = 16;

/**
 * Scans indexes for one loop. No scan survives a pause, so at a pause it reads some documents ahead, and after
 * those scans again, past what it has seen. It reads as many ahead as it had to pass, which keeps the total linear.
 */
export class IndexCursor {
  readonly collection: CollectionAccess;
  readonly visit: (document: StoredDocument) => Flow;
  /** The documents at the start of this scan that an earlier one has visited. */
  #skipped = 0;
  #count = 0;
  #paused:
    { readonly task: Task<boolean>; readonly ahead: StoredDocument[]; readonly most: number } | undefined;

  constructor(collection: CollectionAccess, visit: (document: StoredDocument) => Flow) {
    this.collection = collection;
    this.visit = visit;
  }

  scan(index: IndexDefinition, query: IndexQuery): Flow {
    const isComplete = this.#scanPast(0, index, query);
    return this.#paused ? this.#resume(index, query, isComplete) : isComplete;
  }

  #scanPast(skipped: number, index: IndexDefinition, query: IndexQuery): boolean {
    this.#skipped = skipped;
    this.#count = 0;
    this.#paused = undefined;
    return this.collection.scanIndex(index, query, this.#receive);
  }

  readonly #receive = (document: StoredDocument): boolean => {
    if (++this.#count <= this.#skipped) return true;
    if (this.#paused) return this.#paused.ahead.push(document) < this.#paused.most;
    const flow = this.visit(document);
    if (typeof flow === "boolean") return flow;
    this.#paused = { task: flow, ahead: [], most: Math.max(MIN_READ_AHEAD, this.#count) };
    return true;
  };

  *#resume(index: IndexDefinition, query: IndexQuery, isComplete: boolean): Task<boolean> {
    while (this.#paused) {
      const { task, ahead } = this.#paused;
      if (!(yield* task)) return false;
      for (const document of ahead) {
        const flow = this.visit(document);
        if (flow !== true && !(yield* answerOf(flow))) return false;
      }
      if (isComplete) return true;
      let skipped: number;
      [query, skipped] = narrowed(index, query, ahead) ?? [query, this.#count];
      isComplete = this.#scanPast(skipped, index, query);
    }
    return isComplete;
  }
}

/** A range can start again at the last value seen, if it is known how many documents had that value. */
function narrowed(
  index: IndexDefinition,
  query: IndexQuery,
  seen: readonly StoredDocument[],
): [rest: IndexQuery, skipped: number] | undefined {
  if (query.kind !== "range") return undefined;
  const { path } = parseField(index.fields[query.prefix.length] as string);
  const value: Value = getPath(seen.at(-1) as StoredDocument, path);
  const lastOther = seen.findLastIndex((document) => !valuesEqual(getPath(document, path), value));
  if (lastOther < 0) return undefined;
  const rest = { ...query, [query.descending ? "upper" : "lower"]: { value, inclusive: true } };
  return [rest, seen.length - 1 - lastOther];
}
