import type { AstNode, ParseResult } from "../query-types.ts";
import type { Name, Query, Statement, Syntax } from "./ast.ts";

interface Parts {
  readonly expressions: readonly (Syntax | undefined)[];
  /** Literals and bind parameters that name a collection. */
  readonly collections?: readonly Syntax[];
  readonly declares?: readonly (Name | undefined)[];
}

export function partsOf(statement: Statement): Parts {
  switch (statement.kind) {
    case "with":
      return { expressions: [], collections: statement.collections };
    case "for":
      return { expressions: [statement.source], declares: statement.targets };
    case "graph": {
      const { depth, start, search, graph, prune, edges, variables } = statement;
      return {
        expressions: [depth, start, search?.target, graph, prune?.condition],
        collections: edges.map(({ collection }) => collection),
        declares: [...variables, prune?.variable],
      };
    }
    case "let":
      return { expressions: [statement.value], declares: statement.targets };
    case "filter":
      return { expressions: [statement.condition] };
    case "sort":
      return { expressions: statement.keys.flatMap(({ value, direction }) => [value, direction]) };
    case "limit":
      return { expressions: [statement.offset, statement.count] };
    case "collect": {
      const assignments = [...statement.groups, ...statement.aggregates];
      return {
        expressions: [...assignments.map(({ value }) => value), statement.projection],
        declares: [...assignments, statement.count, statement.into],
      };
    }
    case "window": {
      const { rangeValue, bounds, aggregates } = statement;
      return {
        expressions: [rangeValue, bounds, ...aggregates.map(({ value }) => value)],
        declares: aggregates,
      };
    }
    case "write":
      return { expressions: [statement.key, statement.document], collections: [statement.collection] };
    case "upsert":
      return {
        expressions: [statement.search, statement.insert, statement.change],
        collections: [statement.collection],
      };
    case "return":
      return { expressions: [statement.value] };
  }
}

/** The syntax tree as plain data, with the collections and bind parameters that the query names. */
export function outlineQuery({ statements, parameters }: Query): ParseResult {
  const collections = new Set<string>();
  const collectionNode = (name: string): AstNode => {
    collections.add(name);
    return { type: "collection", name, subNodes: [] };
  };

  const outlineExpression = (syntax: Syntax, variables: ReadonlySet<string>): AstNode => {
    if (syntax.kind === "literal") return { type: "value", value: syntax.value, subNodes: [] };
    if (syntax.kind === "subquery")
      return { type: "subquery", subNodes: outlineAll(syntax.statements, variables) };
    if (syntax.kind === "name" && !variables.has(syntax.name)) return collectionNode(syntax.name);
    const words = ["quantifier" in syntax && syntax.quantifier, "operator" in syntax && syntax.operator];
    const name = "name" in syntax ? syntax.name : words.filter(Boolean).join(" ");
    const subNodes = syntax.operands.map((operand) => outlineExpression(operand, variables));
    return { type: syntax.kind === "name" ? "reference" : syntax.kind, ...(name && { name }), subNodes };
  };

  const outlineAll = (list: readonly Statement[], outer: ReadonlySet<string>): AstNode[] => {
    const variables = new Set(outer);
    return list.map((statement) => {
      const { expressions, collections: named = [], declares = [] } = partsOf(statement);
      const declared = declares.flatMap((variable) => variable?.name ?? []);
      const declare = (): void => declared.forEach((name) => variables.add(name));
      // Only PRUNE sees the variables of its own statement.
      if (statement.kind === "graph") declare();
      const subNodes = [
        declared.map((name) => ({ type: "variable", name, subNodes: [] })),
        [...expressions, ...named, "options" in statement ? statement.options : undefined].flatMap(
          (syntax) => {
            if (!syntax) return [];
            const isName = syntax.kind === "literal" && named.includes(syntax);
            return isName && typeof syntax.value === "string"
              ? collectionNode(syntax.value)
              : outlineExpression(syntax, variables);
          },
        ),
      ].flat();
      declare();
      return {
        type: statement.kind === "write" ? statement.operation.toLowerCase() : statement.kind,
        subNodes,
      };
    });
  };

  const ast = [{ type: "root", subNodes: outlineAll(statements, new Set(["CURRENT", "OLD", "NEW"])) }];
  return { parsed: true, collections: [...collections], bindVars: [...parameters.keys()], ast };
}
