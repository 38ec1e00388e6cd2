import { toText } from "../../values/casts.ts";
import { getAttribute, getPath, internName, isArray, setAttribute } from "../../values/value.ts";
import type { MutableObject, Value } from "../../values/value.ts";
import { attributePath } from "../plan/columns.ts";
import type { Expression, ExpressionOf } from "../plan/plan.ts";
import type { Compiler, Evaluate } from "./compiler.ts";
import type { ScannedAttribute } from "./columns.ts";
import type { Run } from "./run.ts";

/** For a name that `Object.prototype` lacks, so that whatever is found is the object's own. */
function plainAttribute(value: Value, name: string): Value {
  return typeof value === "object" && value !== null && !isArray(value) ? (value[name] ?? null) : null;
}

/** For `variable.a.b`, if the variable is that of a full scan. */
export function scannedAttribute(compiler: Compiler, expression: Expression): ScannedAttribute | undefined {
  const path = attributePath(expression);
  return path && compiler.scanned.get(path.variable)?.include(path.names);
}

/** After the scan, as behind a `SORT`, only the register knows the row. */
export function readScanned(run: Run, attribute: ScannedAttribute): Value {
  const position = run.scanPositions[attribute.register];
  return position === undefined
    ? getPath(run.registers[attribute.register] as Value, attribute.names)
    : position.read(attribute);
}

export function compileAttribute(compiler: Compiler, expression: ExpressionOf<"attribute">): Evaluate {
  const scanned = scannedAttribute(compiler, expression);
  if (scanned) return (run) => readScanned(run, scanned);
  const [[operand], name] = [expression.operands, internName(expression.name)];
  const isInherited = name in Object.prototype;
  const register = isInherited ? undefined : compiler.registerOf(operand);
  if (register !== undefined) return (run) => plainAttribute(run.registers[register] as Value, name);
  const object = compiler.expression(operand);
  return isInherited ? (run) => getAttribute(object(run), name) : (run) => plainAttribute(object(run), name);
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
  const fixedNames = names.flatMap((name) => (name.kind === "literal" ? internName(toText(name.value)) : []));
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
