/** What a scan of a whole collection can do on the columns of its chunks, without looking at documents. */
import { internName } from "../../values/value.ts";
import type { Expression, Variable } from "./plan.ts";

/** A condition on one attribute: whether it is true, or how it compares with a value that needs no calculating. */
export type ColumnTest = { readonly attribute: Expression } & (
  | { readonly operator: "is"; readonly expected: boolean }
  | {
      readonly operator: "==" | "!=" | "<" | "<=" | ">" | ">=";
      readonly other: Expression;
      readonly isMirrored: boolean;
    }
);

/** The variable and the names of `variable.a.b`. */
export function attributePath(expression: Expression): { variable: Variable; names: string[] } | undefined {
  const names: string[] = [];
  let inner = expression;
  for (; inner.kind === "attribute"; inner = inner.operands[0]) names.unshift(internName(inner.name));
  return inner.kind === "variable" && names.length > 0 ? { variable: inner.variable, names } : undefined;
}

export function isColumnOf(document: Variable, expression: Expression): boolean {
  return attributePath(expression)?.variable === document;
}

/** Whether a register holds the value, the same for all rows of the scan. */
export function isSteady(document: Variable, expression: Expression): boolean {
  const { kind } = expression;
  return kind === "variable" ? expression.variable !== document : kind === "literal" || kind === "parameter";
}

export function columnTestOf(document: Variable, condition: Expression): ColumnTest | undefined {
  const isNegated = condition.kind === "unary" && condition.operator === "!";
  const tested = isNegated ? condition.operands[0] : condition;
  if (isColumnOf(document, tested)) return { attribute: tested, operator: "is", expected: !isNegated };
  if (condition.kind !== "binary" || !/^(?:[=!]=|[<>]=?)$/.test(condition.operator)) return undefined;
  const [left, right] = condition.operands;
  const isMirrored = !isColumnOf(document, left);
  const [attribute, other] = isMirrored ? [right, left] : [left, right];
  if (!isColumnOf(document, attribute) || !isSteady(document, other)) return undefined;
  return { attribute, operator: condition.operator as "==", other, isMirrored };
}
