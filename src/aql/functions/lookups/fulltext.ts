import { answers } from "../../../indexes/kinds.ts";
import { ErrorNum } from "../../../values/errors.ts";
import type { Task } from "../../../values/task.ts";
import { describeValue, type Value } from "../../../values/value.ts";
import type { AqlFunction } from "../definition.ts";
import { lookupFunction, type Lookup } from "./lookup.ts";

function fulltext(lookup: Lookup, attribute: Value, text: Value, limit: Value = null): Task<Value> {
  const field = lookup.string(attribute, "an attribute name");
  const query = lookup.string(text, "a string as the query");
  const most = lookup.count(limit ?? 0, "limit") || Infinity;
  const index = lookup.index(
    (candidate) => answers(candidate, "text") && candidate.fields[0] === field,
    ErrorNum.fulltextIndexMissing,
    `a fulltext index on ${describeValue(field)}`,
  );
  return lookup.collect(index, { kind: "text", query }, most);
}

export const fulltextLookup: AqlFunction = {
  ...lookupFunction("FULLTEXT", [3, 4], fulltext),
  listsDocuments: true,
};
