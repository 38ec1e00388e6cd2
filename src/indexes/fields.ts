import { ArangoError, ErrorNum } from "../values/errors.ts";
import { describeValue } from "../values/value.ts";

/** `a.b[*].c` is the path `["a", "b"]` with the element path `["c"]`. */
export interface Field {
  /** Leads to the indexed value or, if the field has `[*]`, to the array. */
  readonly path: readonly string[];
  /** Leads from each element to its indexed value: empty for `tags[*]`, undefined without `[*]`. */
  readonly elementPath: readonly string[] | undefined;
}

const EXPANSION = "[*]";

/** Throws 1220 for a malformed field. */
export function parseField(field: string): Field {
  const names = field.split(".");
  const expandsAt = names.findIndex((name) => name.endsWith(EXPANSION));
  const bareNames = names.map((name, i) => (i === expandsAt ? name.slice(0, -EXPANSION.length) : name));
  if (bareNames.some((name) => name === "" || name.includes("["))) {
    throw new ArangoError(
      ErrorNum.attributeParserFailed,
      `cannot read the index field ${describeValue(field)}; join attribute names with dots ` +
        `and use [*] at most once, as in "tags[*].name"`,
    );
  }
  if (expandsAt < 0) return { path: names, elementPath: undefined };
  return { path: bareNames.slice(0, expandsAt + 1), elementPath: bareNames.slice(expandsAt + 1) };
}
