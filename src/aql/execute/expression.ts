import type { Value } from "../../values/value.ts";
import type { FunctionCall, Expression, Pipeline } from "../plan/plan.ts";
import { locateError } from "../syntax/query-error.ts";
import { compileAttribute, compileObject, elementOf } from "./access.ts";
import { compileExpansion, compileQuantified, compileQuestion } from "./array-operators.ts";
import type { Compiler, Evaluate } from "./compiler.ts";
import { Bytes, compileAccount, isLarge, shallowSize, sizerFor, type Sizer } from "./memory.ts";
import { compileBinary, compileUnary } from "./operators.ts";
import type { Run } from "./run.ts";

export function compileExpression(compiler: Compiler, expression: Expression): Evaluate {
  switch (expression.kind) {
    case "literal": {
      const { value } = expression;
      return () => value;
    }
    case "parameter":
    case "variable": {
      const slot = compiler.slotOf(expression) as number;
      return (run) => run.registers[slot] as Value;
    }
    case "array": {
      const elements = compiler.expressions(expression.operands);
      return (run) => elements.map((element) => element(run));
    }
    case "object":
      return compileObject(compiler, expression);
    case "attribute":
      return compileAttribute(compiler, expression);
    case "element": {
      const [container, index] = compiler.expressions(expression.operands);
      return (run) => elementOf(container(run), index(run));
    }
    case "unary":
      return compileUnary(compiler, expression);
    case "binary":
      return compileBinary(compiler, expression);
    case "ternary": {
      const [condition, then, otherwise] = compiler.expressions(expression.operands);
      return (run) => (condition(run) ? then(run) : otherwise(run));
    }
    case "quantified":
      return compileQuantified(compiler, expression);
    case "expansion":
      return compileExpansion(compiler, expression);
    case "question":
      return compileQuestion(compiler, expression);
    case "call":
      return compileCall(compiler, expression);
    case "subquery": {
      const last = expression.steps.at(-1);
      return compileRows(
        compiler,
        expression.steps,
        last?.kind === "return" ? sizerFor(last.value) : () => Bytes.value,
      );
    }
    case "once":
      return compiler.cached(compiler.expression(expression.operands[0]));
  }
}

/** Gathers what a query or subquery returns. */
export function compileRows(compiler: Compiler, steps: Pipeline, sizeOf: Sizer): (run: Run) => Value[] {
  const results = compiler.pipeline(steps);
  const account = compileAccount(compiler);
  return (run) => {
    const holding = account(run);
    const rows: Value[] = [];
    results(run, (value) => {
      holding.add(Bytes.result + sizeOf(run, value));
      rows.push(value);
      return true;
    });
    return rows;
  };
}

/** Up to four arguments are passed without building an array. */
function compileCall(compiler: Compiler, { callee, operands, position }: FunctionCall): Evaluate {
  const { name, run: implementation } = callee;
  const args = compiler.expressions(operands);
  const [first, second, third, fourth] = args;
  const account = compileAccount(compiler);
  const charge = (run: Run, result: Value): Value => {
    if (isLarge(result)) account(run).add(shallowSize(result));
    return result;
  };
  if (!first || args.length > 4) {
    return (run) => {
      const values = args.map((argument) => argument(run));
      run.calleeName = name;
      try {
        return charge(run, implementation(run.functionContext, ...values));
      } catch (error) {
        throw locateError(error, position);
      }
    };
  }
  return (run) => {
    const a = first(run);
    const b = second?.(run);
    const c = third?.(run);
    const d = fourth?.(run);
    const context = run.functionContext;
    run.calleeName = name;
    try {
      let result: Value;
      if (b === undefined) result = implementation(context, a);
      else if (c === undefined) result = implementation(context, a, b);
      else result = d === undefined ? implementation(context, a, b, c) : implementation(context, a, b, c, d);
      if (isLarge(a)) run.tickFor(shallowSize(a));
      return isLarge(result) && result !== a ? charge(run, result) : result;
    } catch (error) {
      throw locateError(error, position);
    }
  };
}
