import type { Value } from "../../values/value.ts";
import type { Expression } from "../plan/plan.ts";
import { compileAttribute, compileObject, elementOf } from "./access.ts";
import { compileExpansion, compileQuantified, compileQuestion } from "./array-operators.ts";
import { compileCall } from "./calls.ts";
import type { Compiler, Evaluate } from "./compiler.ts";
import { compileSubquery } from "./hoisting.ts";
import { compileBinary, compileUnary } from "./operators.ts";

export function compileExpression(compiler: Compiler, expression: Expression): Evaluate {
  switch (expression.kind) {
    case "literal": {
      const { value } = expression;
      return () => value;
    }
    case "parameter":
    case "variable": {
      const register = compiler.registerOf(expression) as number;
      return (run) => run.registers[register] as Value;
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
      // One that `hoist` has left in place.
      const { id } = compiler.newVariable();
      const gather = compileSubquery(compiler, expression.steps, id);
      return (run) => {
        run.clock.finish(gather(run));
        return run.registers[id] as Value;
      };
    }
    case "once":
      return compiler.cached(compiler.expression(expression.operands[0]));
  }
}
