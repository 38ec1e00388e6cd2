declare const rowType: unique symbol;

/** Query text with its bind values. `Row` is the type of the rows that it returns. */
export interface AqlQuery<Row = unknown> {
  readonly [rowType]?: Row;
  query: string;
  bindVars: Record<string, unknown>;
}

/** Text that `aql` puts into a query as it is. */
export interface AqlLiteral {
  toAQL(): string;
}

/** Has the shape of arangojs's, so that either tag can nest the other's queries. */
interface Template {
  _source(): { strings: readonly string[]; args: readonly unknown[]; gaps?: readonly number[] };
}

function hasMember(value: unknown, name: string, type: string): boolean {
  return (
    typeof value === "object" && value !== null && typeof (value as Record<string, unknown>)[name] === type
  );
}

/** For a collection of `zutano/engine`, `name` is a method. */
type Named = { name: string | (() => string) };

function nameOf(handle: Named): string {
  return typeof handle.name === "string" ? handle.name : handle.name();
}

export function isAqlQuery(value: unknown): value is AqlQuery {
  return hasMember(value, "query", "string") && hasMember(value, "bindVars", "object");
}

export function isAqlLiteral(value: unknown): value is AqlLiteral {
  return hasMember(value, "toAQL", "function");
}

/**
 * Builds a query whose values travel as bind parameters and never as text. Collections, graphs,
 * literals and other `aql` queries can be interpolated too; `undefined` adds nothing.
 *
 * @example
 * aql`FOR n IN ${notes} FILTER n.author == ${name} RETURN n`;
 */
export function aql<Row = unknown>(strings: readonly string[], ...args: unknown[]): AqlQuery<Row> {
  const bindVars: Record<string, unknown> = {};
  const names = new Map<unknown, string>();

  const bind = (value: unknown): string => {
    let name = names.get(value);
    if (name !== undefined) return name;
    // The check for a method keeps a user's JSON from passing as a collection.
    const isHandle = hasMember(value, "exists", "function");
    const isCollection = isHandle && hasMember(value, "isArangoCollection", "boolean");
    name = `${isCollection ? "@" : ""}value${names.size}`;
    names.set(value, name);
    const isNamed = isCollection || (isHandle && hasMember(value, "isArangoGraph", "boolean"));
    bindVars[name] = isNamed ? nameOf(value as Named) : value;
    return name;
  };
  let query = "";
  const gaps: number[] = [];
  const expand = (template: Template): void => {
    const source = template._source();
    source.strings.forEach((string, i) => {
      if (i > 0) render(source.args[i - 1]);
      query += string;
    });
  };
  const render = (value: unknown): void => {
    if (value === undefined) gaps.push(query.length);
    else if (isAqlLiteral(value)) query += value.toAQL();
    else if (hasMember(value, "_source", "function")) expand(value as Template);
    else query += `@${bind(value)}`;
  };

  const template: Template = { _source: () => ({ strings, args, gaps }) };
  expand(template);
  return { query, bindVars, ...template };
}

/** Marks trusted text, such as a sort direction, to be put into a query as it is. Never pass user input. */
export function literal(value: string | number | boolean | AqlLiteral | null | undefined): AqlLiteral {
  return isAqlLiteral(value) ? value : { toAQL: () => (value === undefined ? "" : String(value)) };
}

/** Joins values and query fragments as if each were interpolated, with `separator` as text between them. */
export function join(values: readonly unknown[], separator = " "): AqlQuery {
  return aql([...values.map((_, i) => (i === 0 ? "" : separator)), ""], ...values);
}
