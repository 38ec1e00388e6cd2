import { finiteOrNull } from "../../values/casts.ts";
import { literal, type BinaryOperator, type Comparison, type Quantifier, type Syntax } from "./ast.ts";
import { syntaxError } from "./query-error.ts";
import type { TokenReader } from "./token-reader.ts";

const TERNARY = 1;
const QUANTIFIED = 4;
const UNARY = 11;

/** Each spelling of a binary operator: how tightly it binds, what it means, and whether it negates that. */
const OPERATORS = new Map<string, readonly [number, BinaryOperator, boolean?]>([
  ["||", [2, "||"]],
  ["OR", [2, "||"]],
  ["&&", [3, "&&"]],
  ["AND", [3, "&&"]],
  ["==", [5, "=="]],
  ["!=", [5, "!="]],
  ["LIKE", [5, "LIKE"]],
  ["NOT LIKE", [5, "LIKE", true]],
  ["=~", [5, "=~"]],
  ["!~", [5, "=~", true]],
  ["NOT =~", [5, "=~", true]],
  ["NOT !~", [5, "=~"]],
  ["IN", [6, "IN"]],
  ["NOT IN", [6, "NOT IN"]],
  ["<", [7, "<"]],
  ["<=", [7, "<="]],
  [">", [7, ">"]],
  [">=", [7, ">="]],
  ["..", [8, ".."]],
  ["+", [9, "+"]],
  ["-", [9, "-"]],
  ["*", [10, "*"]],
  ["/", [10, "/"]],
  ["%", [10, "%"]],
]);

const COMPARISONS = new Set(["==", "!=", "<", "<=", ">", ">=", "IN", "NOT IN"]);
const QUANTIFIERS = ["ALL", "ANY", "NONE"] as const;
const CONSTANTS = new Map([
  ["NULL", null],
  ["TRUE", true],
  ["FALSE", false],
]);
const STATEMENT_START =
  /^(?:FOR|LET|FILTER|COLLECT|SORT|LIMIT|WINDOW|RETURN|INSERT|UPDATE|REPLACE|REMOVE|UPSERT)$/;

function isComparison(spelling: string): spelling is Comparison {
  return COMPARISONS.has(spelling);
}

function operatorAt(reader: TokenReader, ahead = 0): string {
  return reader.at("NOT", ahead) ? `NOT ${reader.spelling(ahead + 1)}` : reader.spelling(ahead);
}

function skipOperator(reader: TokenReader): void {
  reader.accept("NOT");
  reader.next();
}

/** No statement has `=` behind a value, so it was meant to compare. */
function refuseAssignment(reader: TokenReader): void {
  const ahead = QUANTIFIERS.some((word) => reader.at(word)) ? 1 : 0;
  if (!reader.at("=", ahead)) return;
  throw syntaxError('"=" only assigns a variable; to compare, write "=="', reader.peek(ahead).position);
}

export function parseExpression(reader: TokenReader): Syntax {
  return parseOperators(reader, TERNARY, false);
}

/** For the document of a write, where `IN` brings the collection and is no operator. */
export function parseExpressionBeforeIn(reader: TokenReader): Syntax {
  return parseOperators(reader, TERNARY, true);
}

/** Parses an expression whose operators bind at least as tightly as `minimum`. */
function parseOperators(reader: TokenReader, minimum: number, stopAtIn: boolean): Syntax {
  const parseRight = (binding: number): Syntax => parseOperators(reader, binding, stopAtIn);
  return reader.nested(() => {
    let left = parseUnary(reader);
    for (;;) {
      const { position } = reader;
      refuseAssignment(reader);
      const spelling = operatorAt(reader);
      const [binding = 0, operator, negated] = OPERATORS.get(spelling) ?? [];
      if (operator && binding >= minimum && !(stopAtIn && spelling === "IN")) {
        skipOperator(reader);
        left = reader.node({ kind: "binary", operator, operands: [left, parseRight(binding + 1)], position });
        if (negated) left = reader.node({ kind: "unary", operator: "!", operands: [left], position });
      } else if (minimum <= QUANTIFIED && atQuantifiedComparison(reader)) {
        left = parseQuantified(reader, left, parseRight);
      } else if (minimum <= TERNARY && reader.accept("?")) {
        const then = reader.at(":") ? undefined : parseExpression(reader);
        reader.expect(":");
        const otherwise = parseRight(TERNARY);
        return reader.node(
          then
            ? { kind: "ternary", operands: [left, then, otherwise], position }
            : { kind: "binary", operator: "||", operands: [left, otherwise], position },
        );
      } else {
        return left;
      }
    }
  });
}

function atAtLeast(reader: TokenReader): boolean {
  return reader.at("AT") && reader.at("LEAST", 1);
}

/** `ANY` is also a direction, as in `FOR v IN 1..2 ANY start`. */
function atQuantifiedComparison(reader: TokenReader): boolean {
  return (
    atAtLeast(reader) || (QUANTIFIERS.some((word) => reader.at(word)) && isComparison(operatorAt(reader, 1)))
  );
}

/** Parses a quantifier, where a bare number is the exact count that `[? 2 FILTER …]` asks for. */
function parseQuantifier(reader: TokenReader): [Quantifier, Syntax] {
  const word = reader.acceptOneOf(QUANTIFIERS);
  if (word || reader.at("FILTER") || reader.at("]")) return [word ?? "ANY", literal(null, reader.position)];
  if (!atAtLeast(reader)) return ["EXACTLY", parseExpression(reader)];
  for (const spelling of ["AT", "LEAST", "("]) reader.expect(spelling);
  const count = parseExpression(reader);
  reader.expect(")");
  return ["AT LEAST", count];
}

function parseQuantified(
  reader: TokenReader,
  array: Syntax,
  parseRight: (binding: number) => Syntax,
): Syntax {
  const { position } = reader;
  const [quantifier, count] = parseQuantifier(reader);
  refuseAssignment(reader);
  const operator = operatorAt(reader);
  if (!isComparison(operator)) throw reader.unexpected("a comparison operator");
  skipOperator(reader);
  const right = parseRight((OPERATORS.get(operator)?.[0] ?? 0) + 1);
  return reader.node({ kind: "quantified", quantifier, operator, operands: [array, right, count], position });
}

function parseUnary(reader: TokenReader): Syntax {
  const { position } = reader;
  const operator = reader.accept("NOT") ? "!" : reader.acceptOneOf(["!", "+", "-"]);
  if (!operator) return parseAccessors(reader, parsePrimary(reader), 0);
  return reader.node({ kind: "unary", operator, operands: [parseOperators(reader, UNARY, false)], position });
}

/** What follows `[*]` applies to each element, up to a `[**]`, which takes the whole result. */
function parseAccessors(reader: TokenReader, base: Syntax, expansions: number): Syntax {
  for (let value = base; ;) {
    const { position } = reader;
    if (expansions > 0 && reader.at("[") && reader.at("*", 1) && reader.at("*", 2)) return value;
    if (reader.accept(".")) {
      value = reader.node(
        reader.peek().type === "parameter"
          ? { kind: "boundAttribute", operands: [value, reader.parameter()], position }
          : { kind: "attribute", name: reader.name("an attribute name").name, operands: [value], position },
      );
    } else if (!reader.accept("[")) {
      return value;
    } else if (reader.at("*")) {
      value = parseExpansion(reader, value, expansions);
    } else if (reader.at("?")) {
      while (reader.at("?")) reader.next();
      const [quantifier, count] = parseQuantifier(reader);
      const operands = [value, parseInlineFilter(reader), count] as const;
      value = reader.node({ kind: "question", quantifier, operands, position });
      reader.expect("]");
    } else {
      value = reader.node({ kind: "element", operands: [value, parseExpression(reader)], position });
      reader.expect("]");
    }
  }
}

function parseInlineFilter(reader: TokenReader): Syntax {
  return reader.accept("FILTER") ? parseExpression(reader) : literal(true, reader.position);
}

/** What follows `LIMIT`. */
export function parseOffsetAndCount(reader: TokenReader): [Syntax, Syntax] {
  const first = parseExpression(reader);
  return reader.accept(",") ? [first, parseExpression(reader)] : [literal(0, first.position), first];
}

/** `outer` counts the expansions before this one in its chain. */
function parseExpansion(reader: TokenReader, array: Syntax, outer: number): Syntax {
  const { position } = reader;
  const isBare = reader.at("]", 1);
  let levels = 0;
  while (reader.accept("*")) levels++;
  const filter = parseInlineFilter(reader);
  const [offset, count] = reader.accept("LIMIT")
    ? parseOffsetAndCount(reader)
    : [literal(0, position), literal(null, position)];
  const element: Syntax = reader.accept("RETURN")
    ? parseExpression(reader)
    : { kind: "current", operands: [], position };
  reader.expect("]");
  const projection = reader.nested(() => parseAccessors(reader, element, outer + 1));
  // As in ArangoDB, a third `[*]` that ends the chain keeps every value, also one that is no array.
  if (outer >= 2 && isBare && projection === element) return array;
  return reader.node({
    kind: "expansion",
    levels,
    operands: [array, filter, offset, count, projection],
    position,
  });
}

function parsePrimary(reader: TokenReader): Syntax {
  const { type, text, position } = reader.peek();
  if (type === "parameter") return reader.parameter();
  const constant =
    type === "string"
      ? text
      : type === "number"
        ? finiteOrNull(Number(text))
        : CONSTANTS.get(reader.spelling());
  if (constant !== undefined) {
    reader.next();
    return literal(constant, position);
  }
  if (reader.accept("(")) {
    const inner = parseExpressionOrSubquery(reader);
    reader.expect(")");
    return inner;
  }
  if (reader.accept("[")) {
    return reader.node({
      kind: "array",
      operands: reader.listUntil("]", () => parseExpression(reader)),
      position,
    });
  }
  if (reader.at("{")) return parseObject(reader);
  if (reader.at("::", 1) || (reader.at("(", 1) && (reader.atName() || reader.at("LIKE"))))
    return parseCall(reader);
  if (type !== "word" && type !== "quoted") throw reader.unexpected("a value");
  const { name } = type === "word" ? reader.variableName() : reader.name("a name");
  return { kind: "name", name, operands: [], position };
}

function parseExpressionOrSubquery(reader: TokenReader): Syntax {
  const { position } = reader;
  if (!STATEMENT_START.test(reader.spelling())) return parseExpression(reader);
  const statements = reader.nested(() => reader.parseStatements(reader));
  return { kind: "subquery", statements, operands: [], position };
}

function parseCall(reader: TokenReader): Syntax {
  const { position } = reader;
  let name = reader.accept("LIKE") ? "LIKE" : reader.name("a function name").name;
  while (reader.accept("::")) name += `::${reader.name("a function name").name}`;
  reader.expect("(");
  const operands = reader.at(")") ? [] : reader.list(() => parseExpressionOrSubquery(reader));
  reader.expect(")");
  return reader.node({ kind: "call", name: name.toUpperCase(), operands, position });
}

export function parseObject(reader: TokenReader): Syntax {
  const { position } = reader;
  reader.expect("{");
  const operands = reader.listUntil("}", () => parseMember(reader)).flat();
  return reader.node({ kind: "object", operands, position });
}

function parseMember(reader: TokenReader): [Syntax, Syntax] {
  const { type, text, position } = reader.peek();
  let name: Syntax;
  if (type === "parameter") {
    name = reader.parameter();
  } else if (reader.accept("[")) {
    name = parseExpression(reader);
    reader.expect("]");
  } else {
    if (type === "string") reader.next();
    else reader.name("an attribute name");
    name = literal(text, position);
    if (type !== "string" && !reader.at(":")) {
      return [name, { kind: "name", name: text, mustBeVariable: true, operands: [], position }];
    }
  }
  reader.expect(":");
  return [name, parseExpression(reader)];
}
