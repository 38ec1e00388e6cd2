import { compareValues, valuesEqual } from "../../values/compare.ts";
import { ValueSet } from "../../values/value-map.ts";
import { isArray, type Value } from "../../values/value.ts";
import type { Expression } from "../plan/plan.ts";
import type { Comparison } from "../syntax/ast.ts";
import { readScanned, scannedAttribute } from "./access.ts";
import type { Compiler, Evaluate } from "./compiler.ts";
import type { ScannedAttribute } from "./columns.ts";
import { compileRange, isInRange } from "./ranges.ts";
import type { Run } from "./run.ts";

type Test = (run: Run, left: Value, right: Value) => boolean;

/** Up to this length, searching an array is quicker than asking a set. */
const SHORT_ARRAY = 8;
const SEARCHES_BEFORE_SET = 3;

export function equal(a: Value, b: Value): boolean {
  return a === b || (typeof a === "object" && valuesEqual(a, b));
}

export function order(a: Value, b: Value): number {
  return typeof a === "number" && typeof b === "number" ? a - b : compareValues(a, b);
}

/** An array that is searched in row after row, such as a bind value or a subquery's result, becomes a set. */
function compileMembership(compiler: Compiler, expected: boolean): Test {
  const lastSearch = compiler.cached((): { array: Value; count: number; members?: ValueSet | undefined } => ({
    array: null,
    count: 0,
  }));
  return (run, value, array) => {
    // Without an array, IN and NOT IN are both false.
    if (!isArray(array)) return false;
    if (array.length > SHORT_ARRAY) {
      const last = lastSearch(run);
      if (last.array !== array) Object.assign(last, { array, count: 0, members: undefined });
      if (++last.count > SEARCHES_BEFORE_SET)
        return (last.members ??= new ValueSet(array)).has(value) === expected;
      run.tick(array.length >> 4);
    }
    const isScalar = typeof value !== "object" || value === null;
    return (
      (isScalar ? array.includes(value) : array.some((element) => valuesEqual(value, element))) === expected
    );
  };
}

export function compileTest(compiler: Compiler, operator: Comparison): Test {
  switch (operator) {
    case "==":
      return (_, a, b) => equal(a, b);
    case "!=":
      return (_, a, b) => !equal(a, b);
    case "<":
      return (_, a, b) => order(a, b) < 0;
    case "<=":
      return (_, a, b) => order(a, b) <= 0;
    case ">":
      return (_, a, b) => order(a, b) > 0;
    case ">=":
      return (_, a, b) => order(a, b) >= 0;
    default:
      return compileMembership(compiler, operator === "IN");
  }
}

export function compileComparison(
  compiler: Compiler,
  operator: Comparison,
  [leftOperand, rightOperand]: readonly [Expression, Expression],
): Evaluate {
  const isMembership = operator === "IN" || operator === "NOT IN";
  const attribute = isMembership ? undefined : scannedAttribute(compiler, leftOperand);
  const rightRegister = attribute && compiler.registerOf(rightOperand);
  if (attribute && rightRegister !== undefined) return compareAttribute(operator, attribute, rightRegister);
  const left = compiler.expression(leftOperand);
  const range = isMembership && compileRange(compiler, rightOperand);
  if (range) {
    return (run) => {
      const value = left(run);
      const ends = range(run);
      return (typeof value === "number" && isInRange(value, ends)) === (operator === "IN");
    };
  }
  const [right, test] = [compiler.expression(rightOperand), compileTest(compiler, operator)];
  return (run) => test(run, left(run), right(run));
}

/** `document.name < @value` is what most filters are made of, so it takes one call and not four. */
function compareAttribute(
  operator: Comparison,
  attribute: ScannedAttribute,
  rightRegister: number,
): Evaluate {
  if (operator === "==" || operator === "!=") {
    const expected = operator === "==";
    return (run) => equal(readScanned(run, attribute), run.registers[rightRegister] as Value) === expected;
  }
  const [ifLess, ifEqual] = [operator.startsWith("<"), operator.endsWith("=")];
  return (run) => {
    const difference = order(readScanned(run, attribute), run.registers[rightRegister] as Value);
    return difference === 0 ? ifEqual : difference < 0 === ifLess;
  };
}
