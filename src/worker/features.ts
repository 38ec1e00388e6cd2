// The package build gives each of these a file of its own, which an app's bundler drops unless it is used.
export { analyzers } from "../engine/features/analyzers.ts";
export { dates } from "../engine/features/dates.ts";
export { explain } from "../engine/features/explain.ts";
export { fulltext } from "../engine/features/fulltext.ts";
export { geo } from "../engine/features/geo.ts";
export { graphs } from "../engine/features/graphs.ts";
export { hashes } from "../engine/features/hashes.ts";
export { schemas } from "../engine/features/schemas.ts";
export { simpleQueries } from "../engine/features/simple-queries.ts";
export { sync } from "../engine/features/sync.ts";
export type { Feature } from "../session/features/feature.ts";
export { files } from "../session/features/files.ts";
