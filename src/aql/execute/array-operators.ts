import { toInteger } from "../../values/casts.ts";
import { isArray, type Value, type ValueArray } from "../../values/value.ts";
import type { Expansion, Expression, ExpressionOf, Question } from "../plan/plan.ts";
import type { Quantifier } from "../syntax/ast.ts";
import { compileTest } from "./comparisons.ts";
import type { Compiler, Evaluate } from "./compiler.ts";
import { Bytes, compileAccount, isBorrowed, isLarge, shallowSize, sizerFor } from "./memory.ts";
import { compileRange, type Range } from "./ranges.ts";
import type { Run } from "./run.ts";

type Quantify = (run: Run, array: ValueArray, passes: (element: Value) => unknown) => boolean;

/** How many of `length` elements have to pass, at least and at most. */
function compileWanted(
  compiler: Compiler,
  quantifier: Quantifier,
  count: Expression,
): (run: Run, length: number) => Range {
  if (quantifier === "ALL") return (_, length) => [length, length];
  if (quantifier === "ANY") return () => [1, Infinity];
  if (quantifier === "NONE") return () => [0, 0];
  const range = quantifier === "EXACTLY" && compileRange(compiler, count);
  if (range) return range;
  const evaluate = compiler.expression(count);
  if (quantifier === "AT LEAST") return (run) => [toInteger(evaluate(run)), Infinity];
  return (run) => {
    // A range that came through a variable is an array by now.
    const value = evaluate(run);
    return isArray(value)
      ? [toInteger(value[0] ?? null), toInteger(value.at(-1) ?? null)]
      : [toInteger(value), toInteger(value)];
  };
}

/** Tests elements only until the answer is certain. */
function compileQuantifier(compiler: Compiler, quantifier: Quantifier, count: Expression): Quantify {
  const wanted = compileWanted(compiler, quantifier, count);
  return (run, array, passes) => {
    const [fewest, most] = wanted(run, array.length);
    for (let i = 0, passed = 0; ; i++) {
      const possible = passed + array.length - i;
      if (passed > most || possible < fewest) return false;
      if (passed >= fewest && possible <= most) return true;
      run.tick();
      if (passes(array[i] as Value)) passed++;
    }
  };
}

export function compileQuantified(compiler: Compiler, expression: ExpressionOf<"quantified">): Evaluate {
  const [arrayOperand, rightOperand, count] = expression.operands;
  const [array, right] = compiler.expressions([arrayOperand, rightOperand]);
  const quantify = compileQuantifier(compiler, expression.quantifier, count);
  const test = compileTest(compiler, expression.operator);
  return (run) => {
    const elements = array(run);
    const other = right(run);
    return isArray(elements) && quantify(run, elements, (element) => test(run, element, other));
  };
}

export function compileQuestion(compiler: Compiler, { operands, quantifier, current }: Question): Evaluate {
  const [array, filter] = compiler.expressions([operands[0], operands[1]]);
  const quantify = compileQuantifier(compiler, quantifier, operands[2]);
  return (run) => {
    const elements = array(run);
    const passes = (element: Value): Value => {
      run.registers[current.id] = element;
      return filter(run);
    };
    return isArray(elements) && quantify(run, elements, passes);
  };
}

function flatten(run: Run, array: ValueArray, levels: number, flat: Value[]): Value[] {
  for (const element of array) {
    if (levels > 0 && isArray(element)) flatten(run, element, levels - 1, flat);
    else flat.push(element);
  }
  run.tick();
  run.checkRoom(flat.length * Bytes.value);
  return flat;
}

export function compileExpansion(compiler: Compiler, { operands, levels, current }: Expansion): Evaluate {
  const [array, filter, offset, count, projection] = compiler.expressions(operands);
  const sizeOf = isBorrowed(operands[4], current) ? undefined : sizerFor(operands[4]);
  const account = compileAccount(compiler);
  return (run) => {
    const elements = array(run);
    if (!isArray(elements)) return [];
    let skipped = toInteger(offset(run));
    const limit = count(run);
    const most = skipped < 0 ? 0 : limit === null ? Infinity : toInteger(limit);
    const holding = sizeOf && account(run);
    const results: Value[] = [];
    for (const element of levels > 1 ? flatten(run, elements, levels - 1, []) : elements) {
      if (results.length >= most) break;
      run.tick();
      run.registers[current.id] = element;
      if (!filter(run) || skipped-- > 0) continue;
      const result = projection(run);
      if (sizeOf) holding?.add(sizeOf(run, result));
      results.push(result);
    }
    if (!holding && isLarge(results)) account(run).add(shallowSize(results));
    return results;
  };
}
