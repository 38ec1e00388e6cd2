import { QueryEngine } from "../../src/aql/query-engine.ts";
import type { ExplainResult, QueryOptions, QueryResult } from "../../src/aql/query-types.ts";
import { WHOLE_ENGINE } from "../../src/engine/features/all.ts";
import { Store } from "../../src/store/store.ts";
import { isArangoError, type ArangoError } from "../../src/values/errors.ts";
import { finish } from "../../src/values/task.ts";
import type { Value, ValueObject } from "../../src/values/value.ts";
import "../support/teardown.ts";

export const NO_RULES: QueryOptions = { optimizer: { rules: ["-all"] } };

/** A store and a query engine, with each query in a transaction of its own. */
export class TestDatabase {
  readonly store = new Store("test", WHOLE_ENGINE.store);
  readonly engine = new QueryEngine(WHOLE_ENGINE.aql);

  constructor(pausesAlways = process.env.AQL_PAUSES === "always") {
    if (pausesAlways) this.engine.sliceMs = 0;
  }

  /** Documents with a `_from` make it an edge collection. */
  create(name: string, documents: readonly ValueObject[] = [], indexes: readonly ValueObject[] = []): this {
    this.store.transact((transaction) => {
      const collection = transaction.createCollection(name, {
        type: documents[0]?._from ? 3 : 2,
        isSystem: name.startsWith("_"),
      });
      for (const document of documents) collection.insert(document, {});
    });
    for (const index of indexes) this.index(name, index);
    return this;
  }

  index(collection: string, options: ValueObject): void {
    this.store.transact((transaction) => transaction.ensureIndex(collection, options));
  }

  run(query: string, bindVars: ValueObject = {}, options: QueryOptions = {}): QueryResult {
    return this.store.transact((transaction) =>
      finish(this.engine.execute(transaction, query, bindVars, options)),
    );
  }

  rows(query: string, bindVars: ValueObject = {}, options: QueryOptions = {}): Value[] {
    return this.run(query, bindVars, options).rows;
  }

  warnings(query: string, bindVars: ValueObject = {}, options: QueryOptions = {}): number[] {
    return this.run(query, bindVars, options).extra.warnings.map(({ code }) => code);
  }

  explain(query: string, bindVars: ValueObject = {}, options: QueryOptions = {}): ExplainResult {
    return this.store.transact((transaction) => this.engine.explain(transaction, query, bindVars, options));
  }

  error(query: string, bindVars: ValueObject = {}, options: QueryOptions = {}): ArangoError {
    try {
      this.run(query, bindVars, options);
    } catch (error) {
      if (isArangoError(error)) return error;
      throw error;
    }
    throw new Error(`expected an error from: ${query}`);
  }
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** Edges between vertices of `v`, each written as "ab" or, with a weight, "ab3". */
export function edgesOf(list: string): ValueObject[] {
  return list.split(" ").map((_key) => ({
    _key,
    _from: `v/${_key.charAt(0)}`,
    _to: `v/${_key.charAt(1)}`,
    weight: Number(_key.slice(2) || 1),
  }));
}
