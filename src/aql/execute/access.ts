import { toText } from "../../values/casts.ts";
import { getAttribute, isArray, setAttribute } from "../../values/value.ts";
import type { MutableObject, Value } from "../../values/value.ts";
import type { Expression, ExpressionOf } from "../plan/plan.ts";
import type { Compiler, Evaluate } from "./compiler.ts";

/** For a name that `Object.prototype` lacks, so that whatever is found is the object's own. */
export function plainAttribute(value: Value, name: string): Value {
  return typeof value === "object" && value !== null && !isArray(value) ? (value[name] ?? null) : null;
}

/** The engine's own copy of a property name, which it compares by identity. */
function intern(name: string): string {
  return Object.keys({ [name]: null })[0] ?? name;
}

/** The register and the name in `variable.name`, if `plainAttribute` can read it. */
export function attributeOfVariable(expression: Expression): [slot: number, name: string] | undefined {
  if (expression.kind !== "attribute" || expression.name in Object.prototype) return undefined;
  const [object] = expression.operands;
  return object.kind === "variable" ? [object.variable.id, intern(expression.name)] : undefined;
}

export function compileAttribute(compiler: Compiler, expression: ExpressionOf<"attribute">): Evaluate {
  const direct = attributeOfVariable(expression);
  if (direct) {
    const [slot, name] = direct;
    return (run) => plainAttribute(run.registers[slot] as Value, name);
  }
  const [object, name] = [compiler.expression(expression.operands[0]), intern(expression.name)];
  if (name in Object.prototype) return (run) => getAttribute(object(run), name);
  return (run) => plainAttribute(object(run), name);
}

/** `container[index]`: a number or a string of digits for an array, a string or a number for an object. */
export function elementOf(container: Value, index: Value): Value {
  if (typeof index !== "number" && typeof index !== "string") return null;
  if (!isArray(container))
    return getAttribute(container, typeof index === "string" ? index : `${Math.trunc(index)}`);
  if (typeof index === "string" && !/^\s*[+-]?\d+\s*$/.test(index)) return null;
  return container.at(Number(index)) ?? null;
}

/** Of two attributes with one name, the first counts. */
export function compileObject(compiler: Compiler, { operands }: ExpressionOf<"object">): Evaluate {
  const names = operands.filter((_, i) => i % 2 === 0);
  const values = compiler.expressions(operands.filter((_, i) => i % 2 === 1));
  const fixedNames = names.flatMap((name) => (name.kind === "literal" ? intern(toText(name.value)) : []));
  if (new Set(fixedNames).size === names.length && !fixedNames.includes("__proto__")) {
    return (run) => {
      const object: MutableObject = {};
      for (let i = 0; i < values.length; i++) object[fixedNames[i] as string] = (values[i] as Evaluate)(run);
      return object;
    };
  }
  const computedNames = compiler.expressions(names);
  return (run) => {
    const object: MutableObject = {};
    values.forEach((value, i) => {
      const name = toText((computedNames[i] as Evaluate)(run));
      if (!Object.hasOwn(object, name)) setAttribute(object, name, value(run));
    });
    return object;
  };
}
