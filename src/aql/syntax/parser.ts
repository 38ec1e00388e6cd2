import { ArangoError, ErrorNum, type Position } from "../../values/errors.ts";
import { literal } from "./ast.ts";
import type { Assignment, Query, SortKeySyntax, Statement, Syntax, WriteOperation } from "./ast.ts";
import { parseCatalogName, parseObjectOrParameter, parseOptions, parseTargets } from "./clauses.ts";
import { parseExpression, parseExpressionBeforeIn, parseOffsetAndCount } from "./expressions.ts";
import { parseFor } from "./loops.ts";
import { TokenReader } from "./token-reader.ts";

export function parseQuery(text: string): Query {
  if (text === "")
    throw new ArangoError(ErrorNum.queryEmpty, "the query is empty; start it with FOR or RETURN");
  const reader = new TokenReader(text, parseStatements);
  const statements = [...parseWith(reader), ...parseStatements(reader)];
  if (reader.peek().type !== "end") throw reader.unexpected("the end of the query");
  return { statements, parameters: reader.parameters };
}

function parseWith(reader: TokenReader): Statement[] {
  const { position } = reader;
  if (!reader.accept("WITH")) return [];
  const collections = [parseCatalogName(reader)];
  while (reader.accept(",") || reader.atName() || reader.peek().type === "parameter") {
    collections.push(parseCatalogName(reader));
  }
  return [{ kind: "with", collections, position }];
}

/** A query or subquery, which ends with `RETURN` or with a write. */
function parseStatements(reader: TokenReader): Statement[] {
  const statements: Statement[] = [];
  for (;;) {
    const last = statements.at(-1)?.kind;
    if (last === "return") return statements;
    const parse = STATEMENTS.get(reader.spelling());
    if (!parse) {
      if (last === "write" || last === "upsert") return statements;
      throw reader.unexpected("a statement such as FOR, FILTER or RETURN");
    }
    for (const statement of [parse(reader, reader.next().position)].flat()) statements.push(statement);
  }
}

type StatementParser = (reader: TokenReader, position: Position) => Statement | Statement[];

const STATEMENTS = new Map<string, StatementParser>([
  ["FOR", parseFor],
  ["LET", (reader) => reader.list(() => parseLet(reader))],
  ["FILTER", (reader, position) => ({ kind: "filter", condition: parseExpression(reader), position })],
  ["SORT", (reader, position) => ({ kind: "sort", keys: reader.list(() => parseSortKey(reader)), position })],
  ["LIMIT", parseLimit],
  ["COLLECT", parseCollect],
  ["WINDOW", parseWindow],
  ["RETURN", parseReturn],
  ["INSERT", writeParser("INSERT")],
  ["UPDATE", writeParser("UPDATE")],
  ["REPLACE", writeParser("REPLACE")],
  ["REMOVE", writeParser("REMOVE")],
  ["UPSERT", parseUpsert],
]);

function parseLet(reader: TokenReader): Statement {
  const { position } = reader;
  const targets = parseTargets(reader);
  reader.expect("=");
  return { kind: "let", targets, value: parseExpression(reader), position };
}

function parseSortKey(reader: TokenReader): SortKeySyntax {
  const value = parseExpression(reader);
  const { type, position } = reader.peek();
  if (type === "parameter") return { value, direction: reader.parameter() };
  const word = type === "string" ? reader.next().text : reader.acceptOneOf(["ASC", "DESC", "TRUE", "FALSE"]);
  return {
    value,
    direction: literal(word === "FALSE" ? false : word === "TRUE" || (word ?? true), position),
  };
}

function parseLimit(reader: TokenReader, position: Position): Statement {
  const [offset, count] = parseOffsetAndCount(reader);
  return { kind: "limit", offset, count, position };
}

function parseReturn(reader: TokenReader, position: Position): Statement {
  return { kind: "return", distinct: reader.accept("DISTINCT"), value: parseExpression(reader), position };
}

function parseAssignments(reader: TokenReader): Assignment[] {
  return reader.list(() => {
    const variable = reader.variableName();
    reader.expect("=");
    return { ...variable, value: parseExpression(reader) };
  });
}

function parseCollect(reader: TokenReader, position: Position): Statement {
  const groups = reader.at("WITH") || reader.at("AGGREGATE") ? [] : parseAssignments(reader);
  const isCounting = reader.accept("WITH");
  if (isCounting) for (const word of ["COUNT", "INTO"]) reader.expect(word);
  const count = isCounting ? reader.variableName() : undefined;
  const aggregates = !count && reader.accept("AGGREGATE") ? parseAssignments(reader) : [];
  const into = !count && reader.accept("INTO") ? reader.variableName() : undefined;
  const projection = into && reader.accept("=") ? parseExpression(reader) : undefined;
  const keep =
    into && !projection && reader.accept("KEEP") ? reader.list(() => reader.variableName()) : undefined;
  const options = parseOptions(reader);
  return { kind: "collect", groups, aggregates, count, into, projection, keep, options, position };
}

function parseWindow(reader: TokenReader, position: Position): Statement {
  const first = parseExpression(reader);
  const bounds = reader.accept("WITH") ? parseObjectOrParameter(reader) : undefined;
  reader.expect("AGGREGATE");
  const aggregates = parseAssignments(reader);
  return { kind: "window", rangeValue: bounds && first, bounds: bounds ?? first, aggregates, position };
}

function parseWriteTarget(reader: TokenReader): { collection: Syntax; options: Syntax | undefined } {
  if (!reader.acceptOneOf(["IN", "INTO"])) throw reader.unexpected("IN or INTO");
  return { collection: parseCatalogName(reader), options: parseOptions(reader) };
}

function writeParser(operation: WriteOperation): StatementParser {
  return (reader, position) => {
    const first = parseExpressionBeforeIn(reader);
    const hasKey = (operation === "UPDATE" || operation === "REPLACE") && reader.accept("WITH");
    const document = hasKey ? parseExpressionBeforeIn(reader) : first;
    const key = hasKey ? first : undefined;
    return { kind: "write", operation, key, document, ...parseWriteTarget(reader), position };
  };
}

function parseUpsert(reader: TokenReader, position: Position): Statement {
  const isFilter = reader.accept("FILTER");
  const search = parseExpression(reader);
  reader.expect("INSERT");
  const insert = parseExpression(reader);
  const operation = reader.acceptOneOf(["UPDATE", "REPLACE"]);
  if (!operation) throw reader.unexpected("UPDATE or REPLACE");
  const change = parseExpressionBeforeIn(reader);
  return {
    kind: "upsert",
    operation,
    isFilter,
    search,
    insert,
    change,
    ...parseWriteTarget(reader),
    position,
  };
}
