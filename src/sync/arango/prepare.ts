import type { OpenOptions } from "../../client/open.ts";
import { ArangoError, badParameter, ErrorNum, isArangoError } from "../../values/errors.ts";
import { randomUuid } from "../../values/uuid.ts";
import { collectionNames } from "../options.ts";
import type { Server } from "./http.ts";
import { CLOCKS_COLLECTION } from "./layout.ts";
import { Stamper } from "./stamps.ts";

/** Names, or types by name as in the `collections` option of `open`. */
export type Declarations = readonly string[] | NonNullable<OpenOptions["collections"]>;

interface Properties {
  readonly shardKeys?: readonly string[];
  readonly keyOptions?: { readonly allowUserKeys?: boolean };
}

const LAST_STAMP = "FOR doc IN @@collection SORT doc.zutano.stamp DESC LIMIT 1 RETURN doc.zutano.stamp";

function unless(errorNum: number): (error: unknown) => undefined {
  return (error) => {
    if (!isArangoError(error) || error.errorNum !== errorNum) throw error;
  };
}

async function ensureCollection(server: Server, name: string, isEdge: boolean): Promise<void> {
  const path = `collection/${encodeURIComponent(name)}/properties`;
  const properties = await server
    .request<Properties>("GET", path, undefined, undefined)
    .catch(unless(ErrorNum.collectionNotFound));
  if (!properties) {
    const body = { name, type: isEdge ? 3 : 2 };
    await server.request("POST", "collection", body, undefined).catch(unless(ErrorNum.duplicateName));
  } else if (
    properties.keyOptions?.allowUserKeys === false ||
    String(properties.shardKeys ?? "_key") !== "_key"
  ) {
    throw badParameter(
      `collection "${name}" on the server does not take the keys that devices choose; ` +
        "it needs allowUserKeys, and in a cluster _key as its only shard key",
    );
  }
}

async function ensureClock(server: Server, name: string): Promise<void> {
  // The documents may have come with stamps, from a dump without the clock.
  const [lastStamp] = await server.query<number | null>(LAST_STAMP, { "@collection": name }, undefined);
  const clock = { _key: name, epoch: randomUuid(), published: lastStamp ?? 0, claim: [] };
  const [result] = await server.write("POST", CLOCKS_COLLECTION, [clock], undefined);
  const existing: readonly number[] = [ErrorNum.uniqueConstraintViolated, ErrorNum.conflict];
  if (result?.error && !existing.includes(result.errorNum))
    throw new ArangoError(result.errorNum, result.errorMessage);
}

export async function prepare(server: Server, collections: Declarations): Promise<void> {
  const byName = typeof collections === "object" && !Array.isArray(collections) ? collections : undefined;
  const options = new Map<string, { readonly type?: unknown }>(Object.entries(byName ?? {}));
  const names = collectionNames(byName ? [...options.keys()] : collections);
  await ensureCollection(server, CLOCKS_COLLECTION, false);
  for (const name of names) {
    const type = options.get(name)?.type;
    await ensureCollection(server, name, type === "edge" || type === 3);
    // Not sparse, since it also finds the documents without a stamp.
    const index = { type: "persistent", fields: ["zutano.stamp"], name: "zutano_stamp", inBackground: true };
    await server.request("POST", `index?collection=${encodeURIComponent(name)}`, index, undefined);
    await ensureClock(server, name);
    const stamper = new Stamper(server, name, undefined);
    while ((await stamper.publish()).hasBacklog);
  }
}
