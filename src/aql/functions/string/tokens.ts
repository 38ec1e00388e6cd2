import { ANALYZERS, type Analyzer } from "../../../analysis/analyzers.ts";
import { badParameter } from "../../../values/errors.ts";
import { describeValue, isArray, type Value } from "../../../values/value.ts";
import { describeArgument } from "../arguments.ts";
import type { AqlFunction, FunctionContext } from "../definition.ts";
import { reservePieces } from "./reserve.ts";

function analyze(context: FunctionContext, text: string, analyzer: Analyzer): string[] {
  const found: string[] = [];
  analyzer(text, (token) => {
    context.tick();
    reservePieces(context, found.push(token));
  });
  return found;
}

function tokenize(context: FunctionContext, input: Value, analyzer: Analyzer): Value {
  context.tick();
  if (typeof input === "string") return analyze(context, input, analyzer);
  if (isArray(input)) return input.map((element) => tokenize(context, element, analyzer));
  throw badParameter(`TOKENS(): expected a string or an array of strings, got ${describeArgument(input)}`);
}

function tokens(context: FunctionContext, input: Value, name: Value = "identity"): Value {
  const analyzer = typeof name === "string" && ANALYZERS.get(name);
  if (analyzer) return tokenize(context, input, analyzer);
  const known = [...ANALYZERS.keys()].map(describeValue).join(", ");
  throw badParameter(`TOKENS(): there is no analyzer ${describeValue(name)}; use one of ${known}`);
}

export const tokenFunctions: readonly AqlFunction[] = [{ name: "TOKENS", arity: [1, 2], run: tokens }];
