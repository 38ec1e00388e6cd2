import type { OperationContext } from "../engine/operations/context.ts";
import { insertItems } from "../engine/operations/import.ts";
import { checkCollectionName, isSystemName } from "../store/catalog.ts";
import type { Transaction } from "../store/transaction.ts";
import { ArangoError, badParameter, ErrorNum } from "../values/errors.ts";
import type { Task } from "../values/task.ts";
import type { ValueObject } from "../values/value.ts";
import { MAX_LISTED_ERRORS } from "./intake.ts";
import { readFile, type FileContent } from "./read-file.ts";
import { lineError } from "./report.ts";
import type { ImportFileOptions, ImportFileResult } from "./types.ts";

/** Runs work in one commit, and perhaps more than once. */
export type Transact = <T>(work: (context: OperationContext) => T | Task<T>) => Promise<T>;

function adviceFor({ errorNum }: ArangoError, document: ValueObject, isKeyTaken: boolean): string {
  if (errorNum === ErrorNum.uniqueConstraintViolated && isKeyTaken) {
    return '. The onDuplicate option can be "update", "replace" or "ignore"';
  }
  const bare = ["from", "to"].find((side) => /^[^/]+$/.test(document[`_${side}`] as string));
  if (errorNum !== ErrorNum.invalidEdgeAttribute || !bare) return "";
  return `. Pass the ${bare} option for its column, and the ${bare}Prefix option for the collection of bare keys`;
}

function* storeDocuments(
  database: Transaction,
  { description, intake }: FileContent,
  { collection: name, onDuplicate = "error", onError, from, to }: ImportFileOptions,
): Task<ImportFileResult> {
  const existing = database.findCollection(name);
  const wantsEdges = from !== undefined || to !== undefined;
  if (existing && wantsEdges && !existing.isEdge) {
    throw new ArangoError(
      ErrorNum.collectionTypeInvalid,
      `"${name}" is no edge collection; import edges into another`,
    );
  }
  const type = wantsEdges || intake.isEdge ? "edge" : "document";
  const collection = existing ?? database.createCollection(name, { type });
  let { errors } = intake;
  const notes = [...description.notes];
  if (!collection.isEdge && intake.isEdge)
    notes.push(`"${name}" is no edge collection, so these are not edges`);
  const { created, updated, ignored } = yield* insertItems(
    collection,
    intake.documents,
    { onDuplicate },
    (error, i) => {
      const document = intake.documents[i] as ValueObject;
      const { _key } = document;
      const isKeyTaken =
        onDuplicate === "error" && typeof _key === "string" && collection.get(_key) !== undefined;
      const message = error.message + adviceFor(error, document, isKeyTaken);
      const located = lineError(error.errorNum, intake.lines[i] as number, message);
      if (onError !== "skip") throw located;
      if (++errors <= MAX_LISTED_ERRORS) notes.push(`skipped ${located.message}`);
    },
  );
  return {
    collection: name,
    isNewCollection: !existing,
    created,
    updated,
    ignored,
    errors,
    ...description,
    notes,
  };
}

/** Reads the whole file first, and then stores it in one commit. */
export async function importFile(
  transact: Transact,
  file: unknown,
  options: ImportFileOptions,
): Promise<ImportFileResult> {
  const { collection } = options;
  if (typeof collection !== "string")
    throw badParameter("name the collection to import into: { collection }");
  checkCollectionName(collection, isSystemName(collection));
  const content = await readFile(file, options);
  await content.meter.beginWriting();
  return transact(({ database }) => storeDocuments(database, content, options));
}
