import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { ErrorNum, isArangoError, type Document } from "zutano";
import { Editor } from "../editor/editor.ts";
import { isObject, type JsonObject } from "../results/values.ts";
import type { CollectionSummary, Workspace } from "../state/workspace.ts";
import { Button } from "../ui/button.tsx";
import { askFirst, Dialog, useCloseDialog } from "../ui/dialog.tsx";

interface Props {
  workspace: Workspace;
  collection: CollectionSummary;
  /** Without one, a new document is written. */
  stored?: Document | undefined;
}

function initialText({ collection, stored }: Props): string {
  if (!stored) return collection.isEdge ? '{\n  "_from": "",\n  "_to": ""\n}' : "{\n  \n}";
  const { _key, _id, _rev, ...data } = stored;
  return JSON.stringify(data, null, 2);
}

function parseDocument(text: string): JsonObject {
  const value: unknown = JSON.parse(text);
  if (!isObject(value)) throw new Error('A document is a JSON object, such as { "name": "Ada" }.');
  return value;
}

function explainConflict(error: unknown): never {
  if (!isArangoError(error) || error.errorNum !== ErrorNum.conflict) throw error;
  throw new Error("This document has changed since you opened it. Open it again to see how.", {
    cause: error,
  });
}

/** Writes and deletes only the revision that it shows, so that no change made meanwhile is lost. */
export function DocumentDialog(props: Props): JSX.Element {
  const { workspace, stored } = props;
  const close = useCloseDialog();
  const text = useSignal(initialText(props));
  const collection = workspace.db.collection(props.collection.name);

  const save = async (): Promise<unknown> => {
    const data = parseDocument(text.value);
    if (!stored) return collection.save(data);
    if ((data._key ?? stored._key) !== stored._key)
      throw new Error("The _key of a document cannot be changed.");
    return collection.replace(stored._key, data, { ifMatch: stored._rev }).catch(explainConflict);
  };
  const remove = ({ _id, _key, _rev }: Document): void =>
    askFirst(
      { title: `Delete “${_id}”?`, detail: "The document will be deleted for good.", label: "Delete" },
      () => collection.remove(_key, { ifMatch: _rev }).then(close, explainConflict),
    );
  const cancel = (): void => {
    if (text.value === initialText(props)) return close();
    askFirst(
      { title: "Discard your changes?", detail: "They have not been saved.", label: "Discard" },
      close,
    );
  };

  return (
    <Dialog
      title={stored?._id ?? `New document in ${collection.name}`}
      shape="sheet"
      action={{ label: "Save", run: save }}
      onCancel={cancel}
      aside={
        stored && (
          <Button tone="quiet" icon="trash" onClick={() => remove(stored)}>
            Delete
          </Button>
        )
      }
    >
      <Editor
        label="Document as JSON"
        text={text.value}
        onChange={(changed) => (text.value = changed)}
        autofocus
      />
    </Dialog>
  );
}
