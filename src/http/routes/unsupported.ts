import type { Route, Routes } from "../call.ts";
import { notSupported } from "../reply.ts";

/** What only a server has, and the paths below which it lives. */
const FEATURES: Readonly<Record<string, readonly string[]>> = {
  "Foxx services": ["/_api/foxx", "/_admin/foxx", "/_admin/routing"],
  "users and permissions": ["/_api/user", "/_api/token", "/_admin/auth"],
  tasks: ["/_api/tasks"],
  cluster: [
    "/_api/cluster",
    "/_admin/cluster",
    "/_api/agency",
    "/_api/endpoint",
    "/_api/collection/:name/shards",
    "/_api/collection/:name/responsibleShard",
  ],
  replication: ["/_api/replication", "/_api/wal", "/_admin/wal", "/_api/dump"],
  views: ["/_api/view"],
  analyzers: ["/_api/analyzer"],
  "JavaScript source in a request": ["/_api/aqlfunction", "/_api/traversal", "/_admin/execute"],
  Pregel: ["/_api/control_pregel"],
  "batch requests": ["/_api/batch"],
  "query caches": ["/_api/query-cache", "/_api/query-plan-cache"],
  "hot backups": ["/_admin/backup"],
  "server administration and monitoring": ["/_admin", "/_api/engine/stats"],
};

function refuse(feature: string): Route {
  return () => {
    throw notSupported(feature);
  };
}

export const unsupportedRoutes: Routes = {
  "POST /_api/transaction": refuse("JavaScript transactions"),
  ...Object.fromEntries(
    Object.entries(FEATURES).flatMap(([feature, paths]) =>
      paths.map((path) => [`* ${path}/*`, refuse(feature)]),
    ),
  ),
};
