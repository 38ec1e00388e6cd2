import { partFor } from "../../indexes/build-index.ts";
import type { Bound, IndexQuery } from "../../indexes/index.ts";
import type { CollectionAccess } from "../../store/access.ts";
import { compareValues } from "../../values/compare.ts";
import type { Task } from "../../values/task.ts";
import { ValueSet } from "../../values/value-map.ts";
import { isArray, type Value, type ValueArray } from "../../values/value.ts";
import type { Flow } from "../flow.ts";
import type { FieldLookup, Limit, Lookup } from "../plan/plan.ts";
import type { Compiler, Search } from "./compiler.ts";
import type { IndexCursor } from "./index-cursor.ts";
import type { Run } from "./run.ts";

export function compileLookup(compiler: Compiler, lookup: Lookup): Search {
  return "place" in lookup
    ? compiler.optional("geo")(compiler, lookup)
    : compileFieldLookup(compiler, lookup);
}

/** A query of the kind that a lookup makes, which is all that decides the part of the index that it needs. */
function sampleQuery(method: Exclude<Lookup["method"], "_key" | "_id">): IndexQuery {
  if (method === "_from" || method === "_to") return { kind: "edge", side: method, vertex: "" };
  if (method === "equal") return { kind: method, values: [] };
  if (method === "range") return { kind: method, prefix: [], descending: false };
  return { kind: method === "region" ? method : "near", latitude: 0, longitude: 0, radius: 0 };
}

/** Builds with pauses what the lookup would otherwise build in one go. */
export function prepareLookup({ index, method }: Lookup, collection: CollectionAccess): Task<void> {
  return method === "_key" || method === "_id"
    ? collection.prepareKeys()
    : collection.prepareIndex(partFor(index, sampleQuery(method)));
}

function compileBound(compiler: Compiler, limit: Limit | undefined): (run: Run) => Bound | undefined {
  if (!limit) return () => undefined;
  const value = compiler.expression(limit.value);
  return (run) => ({ value: value(run), inclusive: limit.inclusive });
}

function searchOne({ method, index }: FieldLookup, cursor: IndexCursor, value: Value): Flow {
  if (method === "equal") return cursor.scan(index, { kind: "equal", values: [value] });
  if (typeof value !== "string") return true;
  if (method === "_from" || method === "_to")
    return cursor.scan(index, { kind: "edge", side: method, vertex: value });
  const { collection } = cursor;
  const document = collection.get(method === "_key" ? value : value.slice(collection.name.length + 1));
  return !document || (method === "_id" && document._id !== value) || cursor.visit(document);
}

function compileFieldLookup(compiler: Compiler, lookup: FieldLookup): Search {
  const { method, index, prefix, descending, missesNull } = lookup;
  const values = compiler.expressions(prefix.map(({ value }) => value));
  const [only] = values;
  const hasOneField = method !== "range" && prefix.length === 1;
  if (only && hasOneField && !prefix[0]?.isList) {
    return (run, cursor) => {
      const value = only(run);
      run.stats.cursorsCreated++;
      return missesNull && value === null ? undefined : searchOne(lookup, cursor, value);
    };
  }
  const [lowerBound, upperBound] = [
    compileBound(compiler, lookup.lower),
    compileBound(compiler, lookup.upper),
  ];
  return (run, cursor) => {
    const choices = values.map((value, i) =>
      prefix[i]?.isList ? inIndexOrder(value(run), descending) : [value(run)],
    );
    if (missesNull && choices.some((list) => list.includes(null))) return undefined;
    const lower = lowerBound(run);
    const upper = upperBound(run);
    const search = (chosen: ValueArray): Flow => {
      const next = choices[chosen.length];
      if (next) return run.clock.repeat(next.length, (i) => search([...chosen, next[i] as Value]));
      run.stats.cursorsCreated++;
      if (hasOneField) return searchOne(lookup, cursor, chosen[0] ?? null);
      const query: IndexQuery =
        method === "range"
          ? { kind: "range", prefix: chosen, lower, upper, descending }
          : { kind: "equal", values: chosen };
      return cursor.scan(index, query);
    };
    return search([]);
  };
}

/** The values of an `IN` list, each once, so that no document comes twice or out of order. */
function inIndexOrder(list: Value, descending: boolean): ValueArray {
  const values = isArray(list) ? [...new ValueSet(list)].sort(compareValues) : [];
  return descending ? values.reverse() : values;
}
