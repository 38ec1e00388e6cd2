import fc from "fast-check";
import { EdgeSource } from "../../../src/aql/graph/edge-source.ts";
import type { SearchLimits } from "../../../src/aql/graph/limits.ts";
import { prefixesOf, type Path } from "../../../src/aql/graph/path.ts";
import type { Direction } from "../../../src/aql/graph/selection.ts";
import type { DatabaseAccess } from "../../../src/store/access.ts";
import { Store } from "../../../src/store/store.ts";
import { Transaction } from "../../../src/store/transaction.ts";
import { finish, type Task } from "../../../src/values/task.ts";

/** An edge between the vertices `v/<from>` and `v/<to>`. Its key is its position in the list. */
export type Link = readonly [from: number, to: number, weight?: number];

export const NO_LIMITS: SearchLimits = {
  tick: () => process.env.AQL_PAUSES === "always",
  reserve() {},
  release() {},
};

export function databaseOf(vertexCount: number, links: readonly Link[]): Transaction {
  const database = new Transaction(new Store("test"), {});
  database.createCollection("v", {});
  database.createCollection("e", { type: 3 });
  const [vertices, edges] = [database.collection("v"), database.collection("e")];
  for (let i = 0; i < vertexCount; i++) vertices.insert({ _key: `${i}` }, {});
  links.forEach(([from, to, weight = null], i) => {
    edges.insert({ _key: `${i}`, _from: `v/${from}`, _to: `v/${to}`, weight }, {});
  });
  return database;
}

export function sourceOf(database: DatabaseAccess, direction: Direction = "outbound", limits = NO_LIMITS) {
  return new EdgeSource(database, [{ name: "e", direction }], limits);
}

export function collect(search: (visit: (step: Path) => boolean) => Task<boolean>): Path[] {
  const steps: Path[] = [];
  finish(search((step) => steps.push(step) > 0));
  return steps;
}

export function completeGraph(size: number): Link[] {
  const vertices = [...Array(size).keys()];
  return vertices.flatMap((from) => vertices.filter((to) => to !== from).map((to): Link => [from, to]));
}

export interface PlainPath {
  readonly vertices: readonly number[];
  readonly edges: readonly number[];
}

export function plainPath(last: Path): PlainPath {
  const steps = prefixesOf(last);
  return {
    vertices: steps.map(({ id }) => Number(id.slice(2))),
    edges: steps.slice(1).map(({ edge }) => Number(edge?._key)),
  };
}

export function asSet(paths: readonly PlainPath[]): string[] {
  return paths.map(({ vertices, edges }) => `${vertices.join("-")} by ${edges.join()}`).sort();
}

export const isUnique = (items: readonly number[]) => new Set(items).size === items.length;

export function weightOf(links: readonly Link[], { edges }: PlainPath, defaultWeight: number): number {
  return edges.reduce((sum, edge) => sum + (links[edge]?.[2] ?? defaultWeight), 0);
}

/** The slow and obvious twin: every path from vertex 0 all of whose beginnings are `allowed`. */
export function bruteForce(
  links: readonly Link[],
  direction: Direction,
  allowed: (path: PlainPath) => boolean,
  path: PlainPath = { vertices: [0], edges: [] },
): PlainPath[] {
  if (!allowed(path)) return [];
  const here = path.vertices.at(-1);
  const longer = links.flatMap(([from, to], edge) =>
    [
      ...(direction !== "inbound" && from === here ? [to] : []),
      ...(direction !== "outbound" && to === here ? [from] : []),
    ].map((next) => ({ vertices: [...path.vertices, next], edges: [...path.edges, edge] })),
  );
  return [path, ...longer.flatMap((next) => bruteForce(links, direction, allowed, next))];
}

/** Small graphs with self-loops, parallel edges, and weights that are 0 or missing. */
export function randomLinks(vertexCount: number, maxLength: number): fc.Arbitrary<Link[]> {
  const vertex = fc.nat(vertexCount - 1);
  return fc.array(fc.tuple(vertex, vertex, fc.constantFrom(0, 0, 0.5, 1, 3, 7, undefined)), {
    maxLength,
    size: "max",
  });
}

export const randomDirection = fc.constantFrom<Direction>("outbound", "inbound", "any");
