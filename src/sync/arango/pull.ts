import { badParameter } from "../../values/errors.ts";
import type { PullRequest, PullResult, SyncDocument } from "../types.ts";
import type { Server } from "./http.ts";
import { conditionOf, CONTENT, type Subset } from "./layout.ts";
import { Stamper } from "./stamps.ts";

export interface Checkpoint {
  readonly epoch: string;
  /** Every change up to this stamp has been pulled. */
  readonly stamp: number;
  /** What was removed or outside the subset by this stamp has never been on the device. */
  readonly joinedAt: number;
  /** The filter as text, to notice another one. */
  readonly subset: string;
}

type Row = [stamp: number, key: string, rev: string, document: SyncDocument | null];

function changesQuery(subset: Subset | undefined): string {
  return `
    FOR doc IN @@syncCollection
    FILTER doc.zutano.stamp > @syncAfter AND doc.zutano.stamp <= @syncUpTo
    SORT doc.zutano.stamp
    LET syncIsWanted = !doc.zutano.removed AND ${conditionOf(subset)}
    FILTER syncIsWanted OR doc.zutano.stamp > @syncJoinedAt
    LIMIT @syncLimit
    RETURN [doc.zutano.stamp, doc._key, doc._rev, syncIsWanted ? ${CONTENT} : null]`;
}

export async function pull(
  server: Server,
  subset: Subset | undefined,
  limit: number,
  { collection, checkpoint, signal }: PullRequest<Checkpoint>,
): Promise<PullResult<Checkpoint>> {
  // Asked before the documents, so that every shard already shows the stamps up to `published`.
  const { epoch, published, hasBacklog } = await new Stamper(server, collection, signal).publish();
  const subsetText = subset ? JSON.stringify([subset.query, subset.bindVars]) : "";
  let start = checkpoint ?? { epoch, stamp: 0, joinedAt: published, subset: subsetText };
  if (start.epoch !== epoch || start.stamp > published) {
    throw badParameter(
      `"${collection}" on the server is not the collection that this device has synced with, or has been ` +
        "restored from a backup; call unsync() and sync again to merge the two",
    );
  }
  // Under another filter, any document may have entered or left the subset.
  if (start.subset !== subsetText) start = { epoch, stamp: 0, joinedAt: 0, subset: subsetText };

  const bindVars = {
    ...subset?.bindVars,
    "@syncCollection": collection,
    syncAfter: start.stamp,
    syncUpTo: published,
    syncJoinedAt: start.joinedAt,
    syncLimit: limit,
  };
  const rows = start.stamp < published ? await server.query<Row>(changesQuery(subset), bindVars, signal) : [];
  const stamp = rows[limit - 1]?.[0] ?? published;
  return {
    versions: rows.map(([, key, rev, document]) => ({ key, rev, document })),
    checkpoint: { ...start, stamp },
    hasMore: stamp < published || (hasBacklog && stamp > start.stamp),
    ...(!hasBacklog && { remaining: published - stamp }),
  };
}
