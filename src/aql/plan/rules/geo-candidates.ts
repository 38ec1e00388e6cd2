import type { IndexDefinition } from "../../../indexes/index.ts";
import type { FunctionCall, Expression, GeoLookup, SortStep, Variable } from "../plan.ts";
import type { Candidate } from "./candidate.ts";
import type { LoopBody } from "./loop-body.ts";

/** A guess for the share of a collection that lies within a radius or a shape. */
const IN_AREA = 0.02;

type Centre = Pick<GeoLookup, "method" | "place">;

/** Recognises the calls that measure or relate the documents' places, as one geo index holds them. */
class GeoMatcher {
  readonly #index: IndexDefinition;
  readonly #body: LoopBody;
  readonly #document: Variable;

  constructor(index: IndexDefinition, body: LoopBody, document: Variable) {
    this.#index = index;
    this.#body = body;
    this.#document = document;
  }

  /** What the expression measures each document's distance to. */
  centreOf(expression: Expression): Centre | undefined {
    const node = this.#body.resolve(expression);
    if (node.kind !== "call") return undefined;
    const { callee, operands, position } = node;
    if (callee.name === "GEO_DISTANCE" && operands.length === 2) return this.#otherShape(node, "nearShape");
    if (callee.name !== "DISTANCE") return undefined;
    const [first, second] = [operands.slice(0, 2), operands.slice(2)];
    const other = this.#isIndexedPoint(first) ? second : this.#isIndexedPoint(second) ? first : [];
    const known = other.flatMap((coordinate) => this.#body.known(coordinate) ?? []);
    return known.length === 2
      ? { method: "nearPoint", place: { kind: "array", operands: known, position } }
      : undefined;
  }

  /** The area outside of which no document passes the condition. */
  areaOf(condition: Expression): Omit<GeoLookup, "index"> | undefined {
    const node = this.#body.resolve(condition);
    const within = (
      centre: Centre | undefined,
      limit: Expression | undefined,
    ): Omit<GeoLookup, "index"> | undefined => {
      const radius = limit && this.#body.known(limit);
      return centre && radius && { ...centre, radius };
    };
    if (node.kind === "binary" && /^[<>]=?$/.test(node.operator)) {
      const [left, right] = node.operands;
      return node.operator.startsWith("<")
        ? within(this.centreOf(left), right)
        : within(this.centreOf(right), left);
    }
    if (node.kind !== "call") return undefined;
    if (node.callee.name === "GEO_IN_RANGE")
      return within(this.#otherShape(node, "nearShape"), node.operands[3]);
    const region =
      /^GEO_(?:CONTAINS|INTERSECTS|EQUALS)$/.test(node.callee.name) && this.#otherShape(node, "region");
    return region ? { ...region, radius: undefined } : undefined;
  }

  #otherShape({ operands: [first, second] }: FunctionCall, method: Centre["method"]): Centre | undefined {
    if (!first || !second) return undefined;
    const other = this.#isIndexedShape(first) ? second : this.#isIndexedShape(second) ? first : undefined;
    const place = other && this.#body.known(other);
    return place && { method, place };
  }

  #isIndexedShape(expression: Expression): boolean {
    const node = this.#body.resolve(expression);
    if (node.kind === "array" || (node.kind === "call" && node.callee.name === "GEO_POINT")) {
      return this.#isIndexedPoint(node.operands.toReversed());
    }
    const { fields, geoJson } = this.#index;
    return geoJson === true && fields.length === 1 && this.#body.fieldOf(node, this.#document) === fields[0];
  }

  #isIndexedPoint(latitudeAndLongitude: readonly Expression[]): boolean {
    const { fields, geoJson } = this.#index;
    const pairAt = (array: string): string[] => (geoJson ? [1, 0] : [0, 1]).map((i) => `${array}[${i}]`);
    const [field = ""] = fields;
    const forms =
      fields.length === 2 ? [fields] : [pairAt(field), ...(geoJson ? [pairAt(`${field}.coordinates`)] : [])];
    const given = latitudeAndLongitude.map((coordinate) => this.#body.fieldOf(coordinate, this.#document));
    return given.length === 2 && forms.some((form) => form.every((name, i) => name === given[i]));
  }
}

/** Whether two expressions are written alike, wherever they stand. It may miss that they are. */
function isSame(a: Expression, b: Expression): boolean {
  const labelOf = (node: Expression): unknown => {
    if (node.kind === "literal") return JSON.stringify(node.value);
    if (node.kind === "variable") return node.variable;
    if (node.kind === "call") return node.callee;
    if (node.kind === "parameter" || node.kind === "attribute") return node.name;
    if (node.kind === "unary" || node.kind === "binary") return node.operator;
    return node.kind === "array" || node.kind === "object" || node.kind === "element" ? node.kind : node;
  };
  if (a.kind !== b.kind || a.operands.length !== b.operands.length || labelOf(a) !== labelOf(b)) return false;
  return a.operands.every((operand, i) => isSame(operand, b.operands[i] as Expression));
}

/** The ways in which a geo index can serve the filters, or a sort by distance. The filters always stay. */
export function geoCandidates(
  index: IndexDefinition,
  body: LoopBody,
  document: Variable,
  sort: SortStep | undefined,
): Candidate[] {
  const matcher = new GeoMatcher(index, body, document);
  const [key, secondKey] = sort?.keys ?? [];
  const sortCentre = key && !key.descending && !secondKey ? matcher.centreOf(key.value) : undefined;
  const areas = body.filters.flatMap(({ condition }) => matcher.areaOf(condition) ?? []);
  const candidates = areas.map((area): Candidate => {
    const isSorted = area.method === sortCentre?.method && isSame(area.place, sortCentre.place);
    return { lookups: [{ ...area, index }], share: IN_AREA, isSorted, covered: [] };
  });
  if (!sortCentre) return candidates;
  return [
    ...candidates,
    { lookups: [{ ...sortCentre, index, radius: undefined }], share: 1, isSorted: true, covered: [] },
  ];
}
