import { ErrorNum, type ArangoError, type Position } from "../../values/errors.ts";
import { describeValue } from "../../values/value.ts";
import type { Name, Parameter, Statement, Syntax } from "./ast.ts";
import { tokenize, type Token } from "./lexer.ts";
import { queryError, syntaxError } from "./query-error.ts";

const MAX_NESTING = 500;
const VARIABLE_NAME = /^(?:\$|_*)[a-z]/i;

/** The parser's place in a query, and what it has seen so far. */
export class TokenReader {
  readonly parameters = new Map<string, Position>();
  /** Expressions hold statements and the reverse; handing this in keeps their modules from a cycle. */
  readonly parseStatements: (reader: TokenReader) => Statement[];
  readonly #tokens: readonly Token[];
  readonly #heights = new Map<Syntax, number>();
  #index = 0;
  #depth = 0;

  constructor(query: string, parseStatements: (reader: TokenReader) => Statement[]) {
    this.#tokens = tokenize(query);
    this.parseStatements = parseStatements;
  }

  get position(): Position {
    return this.peek().position;
  }

  peek(ahead = 0): Token {
    return this.#tokens[Math.min(this.#index + ahead, this.#tokens.length - 1)] as Token;
  }

  next(): Token {
    const token = this.peek();
    this.#index++;
    return token;
  }

  /** A symbol, or a keyword or unquoted word in upper case. Empty for anything else. */
  spelling(ahead = 0): string {
    const { type, text } = this.peek(ahead);
    return type === "word" ? text.toUpperCase() : type === "keyword" || type === "symbol" ? text : "";
  }

  at(spelling: string, ahead = 0): boolean {
    return this.spelling(ahead) === spelling;
  }

  atName(): boolean {
    const { type } = this.peek();
    return type === "word" || type === "quoted";
  }

  accept(spelling: string): boolean {
    const found = this.at(spelling);
    if (found) this.#index++;
    return found;
  }

  acceptOneOf<T extends string>(spellings: readonly T[]): T | undefined {
    return spellings.find((spelling) => this.accept(spelling));
  }

  expect(spelling: string): void {
    if (!this.accept(spelling)) throw this.unexpected(`"${spelling}"`);
  }

  unexpected(expected: string): ArangoError {
    const { type, text, position } = this.peek();
    const found =
      type === "end" ? "the end of the query" : describeValue(type === "parameter" ? `@${text}` : text);
    const advice = type === "keyword" && expected.endsWith("name") ? "; put a keyword in backticks" : "";
    return syntaxError(`expected ${expected} but found ${found}${advice}`, position);
  }

  name(expected: string): Name {
    if (!this.atName()) throw this.unexpected(expected);
    const { text, position } = this.next();
    return { name: text, position };
  }

  variableName(): Name {
    if (this.atName() && !VARIABLE_NAME.test(this.peek().text)) {
      throw this.unexpected("a name that starts with a letter, after any underscores or one $,");
    }
    if (this.peek().type === "word" && this.peek().text.includes("$", 1)) {
      throw this.unexpected("a name that has $ only as its first character,");
    }
    return this.name("a variable name");
  }

  parameter(): Parameter {
    const { text: name, position } = this.next();
    if (!this.parameters.has(name)) this.parameters.set(name, position);
    return { kind: "parameter", name, operands: [], position };
  }

  /** One or more items, separated by commas. */
  list<T>(parseItem: () => T): T[] {
    const items = [parseItem()];
    while (this.accept(",")) items.push(parseItem());
    return items;
  }

  /** Items up to a closing bracket, which may follow a trailing comma. */
  listUntil<T>(closing: string, parseItem: () => T): T[] {
    const items: T[] = [];
    while (!this.accept(closing)) {
      items.push(parseItem());
      if (!this.at(closing) && !this.accept(",")) throw this.unexpected(`"," or "${closing}"`);
    }
    return items;
  }

  /** Bounds the parser's own recursion. */
  nested<T>(parse: () => T): T {
    this.#checkNesting(++this.#depth, this.position);
    const result = parse();
    this.#depth--;
    return result;
  }

  /** Bounds the height of the tree, which a chain such as `1 + 2 + 3` raises without recursion. */
  node(node: Syntax): Syntax {
    let height = 0;
    for (const operand of node.operands) height = Math.max(height, this.#heights.get(operand) ?? 1);
    this.#checkNesting(height + 1, node.position);
    this.#heights.set(node, height + 1);
    return node;
  }

  #checkNesting(levels: number, position: Position): void {
    if (levels < MAX_NESTING) return;
    const message = `the expression reaches ${MAX_NESTING} levels of nesting; split it up with LET`;
    throw queryError(ErrorNum.tooMuchNesting, message, position);
  }
}
