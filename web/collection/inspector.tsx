import type { JSX } from "preact";
import { Editor } from "../editor/editor.ts";
import { valueAt } from "../results/values.ts";
import type { Workspace } from "../state/workspace.ts";
import { Dialog, showDialog } from "../ui/dialog.tsx";
import { DocumentDialog } from "./document-dialog.tsx";

/** Shows a value from a result in full. */
export function inspect(workspace: Workspace, value: unknown): void {
  showDialog(<Inspector workspace={workspace} value={value} />);
}

function Inspector({ workspace, value }: { workspace: Workspace; value: unknown }): JSX.Element {
  const found = valueAt(value, ["_id"]);
  const id = typeof found === "string" ? found : "";
  const collection = workspace.collection(id.slice(0, id.indexOf("/")));
  const action = collection && {
    label: "Edit document",
    async run(): Promise<void> {
      // A row may be only a part of its document, or an old revision.
      const stored = await workspace.db.collection(collection.name).document(id);
      showDialog(<DocumentDialog workspace={workspace} collection={collection} stored={stored} />);
    },
  };
  return (
    <Dialog title={id || "Row"} shape="sheet" action={action}>
      <Editor label="Row as JSON" text={JSON.stringify(value, null, 2)} />
    </Dialog>
  );
}
