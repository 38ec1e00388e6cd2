import { finiteOrNull, toNumber, toText } from "../../values/casts.ts";
import { ErrorNum } from "../../values/errors.ts";
import { describeValue } from "../../values/value.ts";
import { matchesLike } from "../functions/string/like.ts";
import { compilePattern } from "../functions/string/regex.ts";
import type { ExpressionOf } from "../plan/plan.ts";
import type { Arithmetic } from "../syntax/ast.ts";
import { compileComparison } from "./comparisons.ts";
import type { Compiler, Evaluate } from "./compiler.ts";
import { compileAccount } from "./memory.ts";
import { compileRange, rangeToArray } from "./ranges.ts";

export function compileUnary(compiler: Compiler, { operator, operands }: ExpressionOf<"unary">): Evaluate {
  const operand = compiler.expression(operands[0]);
  if (operator === "!") return (run) => !operand(run);
  return operator === "+" ? (run) => toNumber(operand(run)) : (run) => 0 - toNumber(operand(run));
}

export function compileBinary(compiler: Compiler, expression: ExpressionOf<"binary">): Evaluate {
  const { operator, operands } = expression;
  switch (operator) {
    case "==":
    case "!=":
    case "<":
    case "<=":
    case ">":
    case ">=":
    case "IN":
    case "NOT IN":
      return compileComparison(compiler, operator, operands);
    default:
  }
  const range = compileRange(compiler, expression);
  if (range) {
    const account = compileAccount(compiler);
    return (run) => rangeToArray(account(run), range(run));
  }
  const [left, right] = compiler.expressions(operands);
  // AQL and JavaScript agree on which JSON values are true.
  if (operator === "&&") return (run) => left(run) && right(run);
  if (operator === "||") return (run) => left(run) || right(run);
  if (operator === "LIKE") return (run) => matchesLike(toText(left(run)), toText(right(run)), false, run);
  return operator === "=~"
    ? compileMatch(left, right)
    : compileArithmetic(operator as Arithmetic, left, right);
}

function compileMatch(left: Evaluate, right: Evaluate): Evaluate {
  return (run) => {
    const text = toText(left(run));
    const pattern = toText(right(run));
    const regex = compilePattern(pattern, false);
    return regex
      ? regex.test(text)
      : run.warn(ErrorNum.invalidRegex, `${describeValue(pattern)} is no valid regular expression`);
  };
}

function compileArithmetic(operator: Arithmetic, left: Evaluate, right: Evaluate): Evaluate {
  if (operator === "+") return (run) => finiteOrNull(toNumber(left(run)) + toNumber(right(run)));
  if (operator === "-") return (run) => finiteOrNull(toNumber(left(run)) - toNumber(right(run)));
  if (operator === "*") return (run) => finiteOrNull(toNumber(left(run)) * toNumber(right(run)));
  const wantsRemainder = operator === "%";
  return (run) => {
    const dividend = toNumber(left(run));
    const divisor = toNumber(right(run));
    if (divisor === 0) return run.warn(ErrorNum.divisionByZero, "division by zero gives null");
    return finiteOrNull(wantsRemainder ? dividend % divisor : dividend / divisor);
  };
}
