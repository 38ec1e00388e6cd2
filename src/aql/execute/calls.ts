import type { Task } from "../../values/task.ts";
import type { Value } from "../../values/value.ts";
import type { AqlFunction } from "../functions/definition.ts";
import type { FunctionCall } from "../plan/plan.ts";
import { locateError } from "../syntax/query-error.ts";
import type { Compiler, Evaluate } from "./compiler.ts";
import { compileAccount, isLarge, shallowSize } from "./memory.ts";
import type { Run } from "./run.ts";

/** Accounts for a result, if it is large. */
function compileCharge(compiler: Compiler): (run: Run, result: Value) => Value {
  const account = compileAccount(compiler);
  return (run, result) => {
    if (isLarge(result)) account(run).add(shallowSize(result));
    return result;
  };
}

/** Calls a function that has `start`, and leaves its result in a register. */
export function compilePausingCall(
  compiler: Compiler,
  { callee, operands, position }: FunctionCall,
  register: number,
): (run: Run) => Task<boolean> {
  const start = callee.start as NonNullable<AqlFunction["start"]>;
  const args = compiler.expressions(operands);
  const charge = compileCharge(compiler);
  return function* (run) {
    const values = args.map((argument) => argument(run));
    run.calleeName = callee.name;
    try {
      run.registers[register] = charge(run, yield* start(run.functionContext, ...values));
      return true;
    } catch (error) {
      throw locateError(error, position);
    }
  };
}

/** Up to four arguments are passed without building an array. */
export function compileCall(compiler: Compiler, { callee, operands, position }: FunctionCall): Evaluate {
  const { name, run: implementation } = callee;
  const args = compiler.expressions(operands);
  const [first, second, third, fourth] = args;
  const charge = compileCharge(compiler);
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
