import { isAqlQuery, type AqlQuery } from "../../client/aql.ts";
import { badParameter } from "../../values/errors.ts";
import { positiveInteger } from "../options.ts";
import type { PullRequest, Remote } from "../types.ts";
import { Server, type ServerOptions } from "./http.ts";
import type { Subset } from "./layout.ts";
import { prepare, type Declarations } from "./prepare.ts";
import { pull, type Checkpoint } from "./pull.ts";
import { Push } from "./push.ts";

export interface ArangoRemoteOptions extends ServerOptions {
  /**
   * By collection, an AQL condition on `doc` that selects the documents to sync.
   *
   * @example
   * { notes: aql`doc.owner == ${user}` }
   */
  readonly filter?: Readonly<Record<string, AqlQuery | string>>;
  /** The most documents in one pull. Default: 5000. */
  readonly batchSize?: number;
}

export interface ArangoRemote extends Remote {
  /**
   * Sets the server up: creates the collections that are missing and what sync needs beside them, and
   * stamps the documents that are there. Calling it again does no harm.
   */
  prepare(collections: Declarations): Promise<void>;
}

function subsetsOf(filter: NonNullable<ArangoRemoteOptions["filter"]>): Map<string, Subset> {
  const invalid = badParameter(
    'filter must give a condition by collection, such as { notes: "doc.isShared" }',
  );
  if (typeof filter !== "object" || filter === null || isAqlQuery(filter)) throw invalid;
  return new Map(
    Object.entries(filter).map(([name, condition]) => {
      if (typeof condition === "string") return [name, { query: condition, bindVars: {} }];
      if (isAqlQuery(condition)) return [name, { query: condition.query, bindVars: condition.bindVars }];
      throw invalid;
    }),
  );
}

/**
 * A `remote` for an ArangoDB 3.12 server or cluster.
 *
 * @example
 * const remote = arangoRemote({ url: "https://db.example.com:8529", databaseName: "app", auth: { token } });
 */
export function arangoRemote({
  filter = {},
  batchSize = 5000,
  ...options
}: ArangoRemoteOptions): ArangoRemote {
  const server = new Server(options);
  const subsets = subsetsOf(filter);
  const limit = positiveInteger("batchSize", batchSize);
  return {
    pull: (request) =>
      pull(server, subsets.get(request.collection), limit, request as PullRequest<Checkpoint>),
    push: (request) => new Push(server, subsets.get(request.collection), request).run(),
    prepare: (collections) => prepare(server, collections),
  };
}
