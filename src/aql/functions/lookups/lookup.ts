/** What the functions share that read documents straight from an index, and fail without one. */
import { partFor } from "../../../indexes/build-index.ts";
import type { IndexDefinition, IndexQuery } from "../../../indexes/index.ts";
import type { CollectionAccess } from "../../../store/access.ts";
import { ArangoError } from "../../../values/errors.ts";
import type { Task } from "../../../values/task.ts";
import type { StoredDocument, Value } from "../../../values/value.ts";
import { reserveElements, wrongArgumentError } from "../arguments.ts";
import { pausing, type AqlFunction, type FunctionContext } from "../definition.ts";

/** One call of a lookup function. These end the query over a wrong argument, where others only warn. */
export class Lookup {
  readonly #name: string;
  readonly #context: FunctionContext;
  readonly #collection: CollectionAccess;

  constructor(name: string, context: FunctionContext, collection: Value) {
    this.#name = name;
    this.#context = context;
    this.#collection = context.database.collection(this.string(collection, "a collection"));
  }

  string(value: Value, expected: string): string {
    if (typeof value !== "string") throw wrongArgumentError(this.#name, expected, value);
    return value;
  }

  number(value: Value, role: string): number {
    if (typeof value !== "number") throw wrongArgumentError(this.#name, `a number as the ${role}`, value);
    return value;
  }

  count(value: Value, role: string): number {
    const count = Math.trunc(this.number(value, role));
    if (count < 0) throw wrongArgumentError(this.#name, `a ${role} of 0 or more`, value);
    return count;
  }

  /** The first index that fits. `wanted` describes it for the error. */
  index(fits: (index: IndexDefinition) => boolean, errorNum: number, wanted: string): IndexDefinition {
    const index = this.#collection.indexes.find(fits);
    if (index) return index;
    const message = `${this.#name}() needs ${wanted} in collection "${this.#collection.name}"; create one with ensureIndex()`;
    throw new ArangoError(errorNum, message);
  }

  /** Scans no further than it takes to find `limit` accepted documents. */
  *collect(
    index: IndexDefinition,
    query: IndexQuery,
    limit: number,
    accepts?: (document: StoredDocument) => boolean,
  ): Task<StoredDocument[]> {
    const found: StoredDocument[] = [];
    if (limit === 0) return found;
    yield* this.#collection.prepareIndex(partFor(index, query));
    this.#collection.scanIndex(index, query, (document) => {
      this.#context.tick();
      if (!accepts || accepts(document)) found.push(document);
      return found.length < limit;
    });
    reserveElements(this.#context, found.length);
    return found;
  }
}

export function lookupFunction(
  name: string,
  arity: AqlFunction["arity"],
  find: (lookup: Lookup, ...args: Value[]) => Task<Value>,
): AqlFunction {
  const calls = pausing((context, collection, ...args) =>
    find(new Lookup(name, context, collection), ...args),
  );
  return { name, arity, purity: "reads", collectionArguments: [0], ...calls };
}
