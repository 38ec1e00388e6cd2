import { reclaimedTables } from "../persistence/full-quota.ts";
import { truncateCollection } from "../store/catalog-changes.ts";
import { badParameter } from "../values/errors.ts";
import { getAttribute, isArray, type Value } from "../values/value.ts";
import type { CallContext } from "./call-context.ts";

/** Truncates collections, and allows storage to delete their pages first if nothing else makes room. */
export async function reclaim({ session, transactionId }: CallContext, options: Value): Promise<void> {
  const names = getAttribute(options, "truncate");
  if (!isArray(names) || names.length === 0 || !names.every((name) => typeof name === "string"))
    throw badParameter('reclaim takes the collections to empty, as in { truncate: ["notes"] }');
  if (transactionId !== undefined) throw badParameter("reclaim cannot be part of a transaction");
  await session.transact(({ database }) => {
    for (const name of names) {
      const { definition } = database.collection(name);
      if (definition.isTracked)
        throw badParameter(`reclaim cannot empty "${name}": it is synced, so each removal has to be stored`);
      truncateCollection(database, definition);
      reclaimedTables.add(session.store.tableEvenIfDamaged(definition));
    }
  });
}
