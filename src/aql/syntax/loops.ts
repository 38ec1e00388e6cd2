import { ErrorNum, type Position } from "../../values/errors.ts";
import type { Direction, GraphStatement, Name, Statement, Syntax } from "./ast.ts";
import { parseCatalogName, parseOptions, parseTargets } from "./clauses.ts";
import { parseExpression } from "./expressions.ts";
import { queryError, syntaxError } from "./query-error.ts";
import type { TokenReader } from "./token-reader.ts";

const SEARCHES = ["SHORTEST_PATH", "K_SHORTEST_PATHS", "K_PATHS", "ALL_SHORTEST_PATHS"] as const;

function acceptDirection(reader: TokenReader): Direction | undefined {
  return reader.acceptOneOf(["OUTBOUND", "INBOUND", "ANY"])?.toLowerCase() as Direction | undefined;
}

/** What follows `FOR`: a loop over an array or a collection, a traversal, or a path search. */
export function parseFor(reader: TokenReader, position: Position): Statement {
  const isPattern = !reader.atName();
  const targets = parseTargets(reader);
  const others: Name[] = [];
  while (reader.accept(",") && !reader.at("IN")) others.push(reader.variableName());
  reader.expect("IN");
  let direction = acceptDirection(reader);
  const source = direction ? undefined : parseExpression(reader);
  direction ??= acceptDirection(reader);
  if (direction) {
    if (isPattern) throw syntaxError("the variables of a graph query cannot be destructured", position);
    return parseGraph(reader, [...targets, ...others], source, direction, position);
  }
  if (!source || others.length > 0) throw reader.unexpected("OUTBOUND, INBOUND or ANY");
  if (reader.at("SEARCH")) {
    const message = "SEARCH and views are not supported; use FILTER, or FULLTEXT() with a fulltext index";
    throw queryError(ErrorNum.notImplemented, message, reader.position);
  }
  return { kind: "for", targets, source, options: parseOptions(reader), position };
}

function parseGraph(
  reader: TokenReader,
  variables: readonly Name[],
  depth: Syntax | undefined,
  direction: Direction,
  position: Position,
): GraphStatement {
  const type = reader.acceptOneOf(SEARCHES);
  const most = type === undefined ? 3 : type === "SHORTEST_PATH" ? 2 : 1;
  const surplus = variables[most];
  if (surplus)
    throw syntaxError(`${type ?? "a traversal"} sets at most ${most} variable(s)`, surplus.position);
  if (depth && type && type !== "K_PATHS") throw syntaxError(`${type} takes no depth`, depth.position);
  const start = parseExpression(reader);
  if (type) reader.expect("TO");
  const search = type && { type, target: parseExpression(reader) };
  const graph = reader.accept("GRAPH") ? parseCatalogName(reader, "a graph name") : undefined;
  const edges = graph
    ? []
    : reader.list(() => ({
        direction: acceptDirection(reader) ?? direction,
        collection: parseCatalogName(reader),
      }));
  const prune = !type && reader.accept("PRUNE") ? parsePrune(reader) : undefined;
  const options = parseOptions(reader);
  return {
    kind: "graph",
    variables,
    depth,
    direction,
    start,
    search,
    graph,
    edges,
    prune,
    options,
    position,
  };
}

function parsePrune(reader: TokenReader): GraphStatement["prune"] {
  const variable = reader.at("=", 1) ? reader.variableName() : undefined;
  if (variable) reader.expect("=");
  return { variable, condition: parseExpression(reader) };
}
