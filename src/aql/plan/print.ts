import { describeValue } from "../../values/value.ts";
import type { Quantifier } from "../syntax/ast.ts";
import type {
  Aggregate,
  Expression,
  GraphStep,
  HashJoin,
  Lookup,
  Pipeline,
  Step,
  Variable,
  WriteStep,
} from "./plan.ts";

const BY_COLUMNS = "/* by columns */";

function quoteName(name: string): string {
  return /^[a-z_$#][\w$]*$/i.test(name) ? name : `\`${JSON.stringify(name).slice(1, -1)}\``;
}

function isLiteral(expression: Expression, value: unknown): boolean {
  return expression.kind === "literal" && expression.value === value;
}

/** Writes steps and expressions as AQL, for `explain`. */
export class Printer {
  readonly #nameSubquery: (steps: Pipeline) => string;

  constructor(nameSubquery: (steps: Pipeline) => string) {
    this.#nameSubquery = nameSubquery;
  }

  step(step: Step): string {
    const assign = ({ variable, value }: { variable: Variable; value: Expression }): string =>
      `${quoteName(variable.name)} = ${this.#text(value)}`;
    switch (step.kind) {
      case "scan": {
        const lookups = step.access?.lookups.map((lookup) => this.#lookup(lookup)).join(" or ");
        return `FOR ${quoteName(step.variable.name)} IN ${quoteName(step.collection)} /* ${lookups ?? (step.skipsChunks ? "full scan, skipping chunks" : "full scan")} */${this.#join(step.join)}`;
      }
      case "list":
        return `FOR ${quoteName(step.variable.name)} IN ${this.#text(step.list)}${this.#join(step.join)}`;
      case "graph":
        return this.#graph(step);
      case "let":
        return `LET ${assign(step)}`;
      case "filter":
        return `FILTER ${this.#text(step.condition)}${step.byColumns ? ` ${BY_COLUMNS}` : ""}`;
      case "sort": {
        const keys = step.keys.map(
          ({ value, descending }) => this.#text(value) + (descending ? " DESC" : ""),
        );
        return `SORT ${keys.join(", ")}${step.limit ? " /* top rows only */" : ""}`;
      }
      case "limit":
        return `LIMIT ${this.#list([step.offset, step.count])}`;
      case "collect":
        return [
          "COLLECT",
          step.groups.map(assign).join(", "),
          this.#aggregates(step.aggregates),
          step.byColumns && BY_COLUMNS,
        ]
          .filter(Boolean)
          .join(" ");
      case "window": {
        const by = step.rangeValue ? `${this.#text(step.rangeValue)} WITH ` : "";
        return `WINDOW ${by}{ preceding: ${step.preceding}, following: ${step.following} } ${this.#aggregates(step.aggregates)}`;
      }
      case "write":
        return this.#write(step);
      case "return":
        return `RETURN ${step.distinct ? "DISTINCT " : ""}${this.#text(step.value)}`;
      case "barrier":
        return "/* all reads end before the writes begin */";
    }
  }

  #write({ upsert, operation, key, document, collection }: WriteStep): string {
    const search = upsert ? `UPSERT ${this.#text(upsert.lookup)} INSERT ${this.#text(upsert.insert)} ` : "";
    return `${search}${operation} ${key ? `${this.#text(key)} WITH ` : ""}${this.#text(document)} IN ${quoteName(collection)}`;
  }

  #graph({
    vertex,
    edge,
    path,
    options,
    direction,
    start,
    search,
    edges,
    prune,
    conditions,
  }: GraphStep): string {
    return [
      `FOR ${[vertex, edge, path].flatMap((variable) => (variable ? quoteName(variable.name) : [])).join(", ")} IN`,
      (!search || search.type === "K_PATHS") && `${options.minDepth}..${options.maxDepth}`,
      direction.toUpperCase(),
      search?.type,
      this.#text(start),
      search && `TO ${this.#text(search.target)}`,
      "graph" in edges
        ? `GRAPH ${JSON.stringify(edges.graph)}`
        : edges.map(({ name }) => quoteName(name)).join(", "),
      prune && `PRUNE ${this.#text(prune)}`,
      ...conditions.map(({ part, index, test }) => `/* ${part}[${index ?? "*"}]: ${this.#text(test)} */`),
    ]
      .filter(Boolean)
      .join(" ");
  }

  #aggregates(aggregates: readonly Aggregate[]): string {
    const calls = aggregates.map(
      ({ variable, name, value }) => `${quoteName(variable.name)} = ${name}(${this.#text(value)})`,
    );
    return calls.length > 0 ? `AGGREGATE ${calls.join(", ")}` : "";
  }

  #join(join: HashJoin | undefined): string {
    return join ? ` /* hash join: ${this.#text(join.key)} == ${this.#text(join.probe)} */` : "";
  }

  #lookup(lookup: Lookup): string {
    const { index, method } = lookup;
    const heading = `${index.type} index "${index.name}"`;
    if ("place" in lookup) {
      const within = lookup.radius ? ` within ${this.#text(lookup.radius)}` : "";
      return `${heading}: ${method === "region" ? "around" : "near"} ${this.#text(lookup.place)}${within}`;
    }
    const { prefix, lower, upper, descending } = lookup;
    const fields = method.startsWith("_") ? [method] : index.fields;
    const terms = [
      ...prefix.map(({ value, isList }, i) => `${fields[i]} ${isList ? "IN" : "=="} ${this.#text(value)}`),
      lower && `${fields[prefix.length]} >${lower.inclusive ? "=" : ""} ${this.#text(lower.value)}`,
      upper && `${fields[prefix.length]} <${upper.inclusive ? "=" : ""} ${this.#text(upper.value)}`,
      descending && "descending",
    ].filter(Boolean);
    return terms.length > 0 ? `${heading}: ${terms.join(", ")}` : heading;
  }

  #list(expressions: readonly Expression[]): string {
    return expressions.map((expression) => this.#text(expression)).join(", ");
  }

  #operand(expression: Expression): string {
    if (expression.kind === "once") return this.#operand(expression.operands[0]);
    const text = this.#text(expression);
    return ["unary", "binary", "quantified", "ternary", "expansion"].includes(expression.kind)
      ? `(${text})`
      : text;
  }

  #quantifier(quantifier: Quantifier, count: Expression): string {
    if (quantifier === "EXACTLY") return this.#text(count);
    return quantifier === "AT LEAST" ? `AT LEAST (${this.#text(count)})` : quantifier;
  }

  #text(expression: Expression): string {
    switch (expression.kind) {
      case "literal":
        return describeValue(expression.value);
      case "parameter":
        return `@${expression.name}`;
      case "variable":
        return quoteName(expression.variable.name);
      case "array":
        return `[${this.#list(expression.operands)}]`;
      case "object": {
        const parts = expression.operands.map((operand, i) => {
          const text = this.#text(operand);
          return i % 2 === 1
            ? text
            : `${i > 0 ? ", " : ""}${operand.kind === "literal" ? text : `[${text}]`}: `;
        });
        return `{${parts.join("")}}`;
      }
      case "attribute":
        return `${this.#operand(expression.operands[0])}.${quoteName(expression.name)}`;
      case "element":
        return `${this.#operand(expression.operands[0])}[${this.#text(expression.operands[1])}]`;
      case "unary":
        return expression.operator + this.#operand(expression.operands[0]);
      case "binary":
        return expression.operands.map((operand) => this.#operand(operand)).join(` ${expression.operator} `);
      case "ternary": {
        const [condition, then, otherwise] = expression.operands.map((operand) => this.#operand(operand));
        return `${condition} ? ${then} : ${otherwise}`;
      }
      case "quantified": {
        const { operands, quantifier, operator } = expression;
        return `${this.#operand(operands[0])} ${this.#quantifier(quantifier, operands[2])} ${operator} ${this.#operand(operands[1])}`;
      }
      case "question": {
        const [array, filter, count] = expression.operands;
        return `${this.#operand(array)}[? ${this.#quantifier(expression.quantifier, count)} FILTER ${this.#text(filter)}]`;
      }
      case "expansion": {
        const [array, filter, offset, count, projection] = expression.operands;
        const clauses = [
          "*".repeat(expression.levels),
          !isLiteral(filter, true) && `FILTER ${this.#text(filter)}`,
          !(isLiteral(offset, 0) && isLiteral(count, null)) && `LIMIT ${this.#list([offset, count])}`,
          `RETURN ${this.#text(projection)}`,
        ];
        return `${this.#operand(array)}[${clauses.filter(Boolean).join(" ")}]`;
      }
      case "call":
        return `${expression.callee.name}(${this.#list(expression.operands)})`;
      case "subquery":
        return this.#nameSubquery(expression.steps);
      case "once":
        return this.#text(expression.operands[0]);
    }
  }
}
