import { describeValue } from "../values/value.ts";
import type { Route, Routes } from "./call.ts";
import { httpError } from "./reply.ts";

interface Entry {
  readonly method: string;
  readonly pattern: readonly string[];
  readonly route: Route;
}

/** Splits before it decodes, and decodes once, so that keys with `%` and names with `/` stay whole. */
export function segmentsOf(path: string): string[] {
  try {
    return path.split("/").filter(Boolean).map(decodeURIComponent);
  } catch {
    throw httpError(400, `the path ${describeValue(path)} is not percent-encoded properly; write % as %25`);
  }
}

/** Finds the first route that fits. `:name` stands for one segment, and a last `*` for any number. */
export class Router {
  readonly #entries: readonly Entry[];

  constructor(routes: Routes) {
    this.#entries = Object.entries(routes).map(([signature, route]) => {
      const [method = "", path = ""] = signature.split(" ");
      return { method, pattern: segmentsOf(path), route };
    });
  }

  find(method: string, segments: readonly string[]): { route: Route; placeholders: string[] } {
    const candidates = this.#entries.filter(({ pattern }) => fits(pattern, segments));
    const wanted = method === "HEAD" ? "GET" : method;
    const entry = candidates.find((candidate) => candidate.method === wanted || candidate.method === "*");
    if (entry) {
      return {
        route: entry.route,
        placeholders: segments.filter((_, at) => entry.pattern[at]?.startsWith(":")),
      };
    }
    const path = describeValue(`/${segments.join("/")}`);
    if (candidates.length === 0) throw httpError(404, `unknown path ${path}`);
    const allowed = new Set(candidates.map((candidate) => candidate.method));
    throw httpError(405, `${path} does not take ${method}; use ${[...allowed].join(" or ")}`);
  }
}

function fits(pattern: readonly string[], segments: readonly string[]): boolean {
  const hasLength = pattern.at(-1) === "*" || pattern.length === segments.length;
  return (
    hasLength && pattern.every((part, at) => part === "*" || part.startsWith(":") || part === segments[at])
  );
}
