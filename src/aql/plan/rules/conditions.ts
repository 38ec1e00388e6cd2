import type { Expression, FilterStep, Variable } from "../plan.ts";
import { splitOn } from "../walk.ts";
import { isPlainExpansion, joinField, type LoopBody } from "./loop-body.ts";

type Operator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "IN";

/** A comparison of a document's field with a value that is known before the loop. */
export interface Condition {
  /** As an index would name it; `tags[*]` means that one element compares so. */
  readonly field: string;
  readonly operator: Operator;
  readonly value: Expression;
  /** The filter that says exactly this and no more, if there is one. */
  readonly filter: FilterStep | undefined;
}

const MIRRORED: Readonly<Partial<Record<string, Operator>>> = {
  "==": "==",
  "!=": "!=",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

/** Reads from filters what an index could look up. */
export class ConditionReader {
  readonly #body: LoopBody;
  readonly #document: Variable;

  constructor(body: LoopBody, document: Variable) {
    this.#body = body;
    this.#document = document;
  }

  /** Conditions that all hold wherever the expression is true. */
  read(expression: Expression, filter?: FilterStep, seen = new Set<Expression>()): Condition[] {
    const node = this.#body.resolve(expression);
    // Through `LET b = a && a`, one node can be reached in very many ways.
    if (seen.size === seen.add(node).size) return [];
    if (node.kind === "call") return this.#readInRange(node);
    if (node.kind !== "binary" && node.kind !== "quantified") return [];
    const { operator, operands } = node;
    const [left, right] = operands;
    if (node.kind === "quantified") {
      if (node.quantifier !== "ANY" || (operator !== "==" && operator !== "IN")) return [];
      const asList = operator === "==" ? this.#condition(this.#field(right), "IN", left, filter) : [];
      return [...this.#condition(this.#elementField(left), operator, right), ...asList];
    }
    if (operator === "&&") return splitOn("&&", node).flatMap((part) => this.read(part, undefined, seen));
    if (operator === "||") return this.#readAlternatives(node, filter);
    if (operator === "IN") {
      const list = this.#body.resolve(right);
      if (list.kind === "binary" && list.operator === "..") return [];
      return [
        ...this.#condition(this.#field(left), "IN", right, filter),
        ...this.#condition(this.#elementField(right), "==", left),
      ];
    }
    const mirrored = MIRRORED[operator];
    if (!mirrored) return [];
    return [
      ...this.#condition(this.#field(left), operator as Operator, right, filter),
      ...this.#condition(this.#field(right), mirrored, left, filter),
    ];
  }

  /** `a.x == 1 || a.x == 2` is `a.x IN [1, 2]`. */
  #readAlternatives(node: Expression, filter: FilterStep | undefined): Condition[] {
    const alternatives = splitOn("||", node).map((part) => this.#body.resolve(part));
    const equalities = alternatives.flatMap((part) =>
      part.kind === "binary" && part.operator === "==" ? this.read(part) : [],
    );
    const field = equalities[0]?.field;
    if (
      !field ||
      equalities.length !== alternatives.length ||
      equalities.some((other) => other.field !== field)
    )
      return [];
    const value: Expression = {
      kind: "array",
      operands: equalities.map((equality) => equality.value),
      position: node.position,
    };
    return [{ field, operator: "IN", value, filter }];
  }

  #readInRange({ callee, operands }: Extract<Expression, { kind: "call" }>): Condition[] {
    const [value, low, high] = operands;
    if (callee.name !== "IN_RANGE" || !value || !low || !high) return [];
    return [
      ...this.#condition(this.#field(value), ">=", low),
      ...this.#condition(this.#field(value), "<=", high),
    ];
  }

  #condition(
    field: string | undefined,
    operator: Operator,
    other: Expression,
    filter?: FilterStep,
  ): Condition[] {
    const value = field && this.#body.known(other);
    return value ? [{ field, operator, value, filter }] : [];
  }

  #field(expression: Expression): string | undefined {
    return this.#body.fieldOf(expression, this.#document);
  }

  /** `a.tags` and `a.tags[*]` are `tags[*]`, and `a.tags[*].name` is `tags[*].name`. */
  #elementField(expression: Expression): string | undefined {
    const node = this.#body.resolve(expression);
    const expands = node.kind === "expansion" && isPlainExpansion(node);
    const array = this.#field(expands ? node.operands[0] : node);
    const inner = expands ? this.#body.fieldOf(node.operands[4], node.current) : "";
    return array && inner !== undefined ? joinField(`${array}[*]`, inner) : undefined;
  }
}
