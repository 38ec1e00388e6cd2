import { aql } from "zutano";
import type { Schema } from "../editor/completion.ts";
import type { Workspace } from "./workspace.ts";

const SAMPLED_DOCUMENTS = 200;

/** Collections have no fixed attributes, so those of their first documents stand in. */
export function schemaOf(workspace: Workspace): Schema {
  return {
    collections: () => workspace.collections.value?.map(({ name }) => name) ?? [],
    async attributes(collection, path) {
      const { db } = workspace;
      const cursor = await db.query(aql<string>`
        FOR doc IN ${db.collection(collection)}
          LIMIT ${SAMPLED_DOCUMENTS}
          LET value = ${path.length > 0 ? aql`doc.${path}` : aql`doc`}
          FOR name IN IS_OBJECT(value) ? ATTRIBUTES(value) : []
            RETURN DISTINCT name`);
      return cursor.all();
    },
  };
}
