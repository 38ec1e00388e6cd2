/** How synced documents lie on the server, and how queries read them. */
import type { AqlQuery } from "../../client/aql.ts";

/** Holds a `Clock` for each synced collection. */
export const CLOCKS_COLLECTION = "zutano_sync";

/** The attribute `zutano` of a document on the server. */
export interface Marks {
  /** The document's place in the order of changes. Every write clears it; see stamps.ts. */
  readonly stamp: number | null;
  /** A removal leaves a tombstone in place, since a cluster is only atomic for single documents. */
  readonly removed?: boolean;
  /** The id of each device's last change, by which a repeated one is known. */
  readonly receipts?: Readonly<Record<string, string>>;
}

/** An AQL expression for what a device gets of `doc`. */
export const CONTENT = `UNSET(doc, "_id", "_rev", "zutano")`;

/** Which documents of a collection a device syncs: an AQL condition on `doc`. */
export type Subset = Pick<AqlQuery, "query" | "bindVars">;

/** The line breaks keep a trailing comment from swallowing the rest of the query. */
export function conditionOf(subset: Subset | undefined): string {
  return subset ? `(\n${subset.query}\n)` : "true";
}
