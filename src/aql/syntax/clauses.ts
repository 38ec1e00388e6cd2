import { literal, type Syntax, type Target } from "./ast.ts";
import { parseObject } from "./expressions.ts";
import type { TokenReader } from "./token-reader.ts";

export function parseObjectOrParameter(reader: TokenReader): Syntax {
  return reader.peek().type === "parameter" ? reader.parameter() : parseObject(reader);
}

export function parseOptions(reader: TokenReader): Syntax | undefined {
  return reader.accept("OPTIONS") ? parseObjectOrParameter(reader) : undefined;
}

/** The name of a collection or a graph, as a string or a bind parameter. */
export function parseCatalogName(reader: TokenReader, expected = "a collection name"): Syntax {
  const { type, position } = reader.peek();
  if (type === "parameter") return reader.parameter();
  return literal(type === "string" ? reader.next().text : reader.name(expected).name, position);
}

/** A variable, or a destructuring pattern as the list of its variables. */
export function parseTargets(reader: TokenReader, path: Target["path"] = []): Target[] {
  const parseInner = (step: string | number): Target[] =>
    reader.nested(() => parseTargets(reader, [...path, step]));
  if (reader.accept("[")) {
    let index = -1;
    const parseElement = (): Target[] => {
      index++;
      return reader.at(",") ? [] : parseInner(index);
    };
    return reader.listUntil("]", parseElement).flat();
  }
  if (!reader.accept("{")) return [{ ...reader.variableName(), path }];
  const parseMember = (): Target[] => {
    if (reader.at(",")) return [];
    if (!reader.at(":", 1))
      return parseInner(reader.atName() ? reader.peek().text : reader.variableName().name);
    const name = reader.peek().type === "string" ? reader.next().text : reader.name("an attribute name").name;
    reader.expect(":");
    return parseInner(name);
  };
  return reader.listUntil("}", parseMember).flat();
}
