import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Workspace } from "../state/workspace.ts";
import { Dialog, showDialog } from "../ui/dialog.tsx";
import { Checkbox, TextField } from "../ui/fields.tsx";
import { counted, formatBytes } from "../ui/format.ts";
import { ProgressBar, reportTransfer, useTransfer } from "./progress.tsx";

export function showRestore(workspace: Workspace, files: readonly File[]): void {
  showDialog(<RestoreDialog workspace={workspace} files={files} />);
}

function RestoreDialog({ workspace, files }: { workspace: Workspace; files: readonly File[] }): JSX.Element {
  const overwrite = useSignal(false);
  const version = useSignal("");
  const { progress, track, cancel } = useTransfer();
  const only = files.length === 1 ? files[0] : undefined;
  const size = formatBytes(files.reduce((sum, file) => sum + file.size, 0));

  const restore = async (): Promise<void> => {
    const { collections, notes } = await track((options) =>
      workspace.db.restore(only ?? files, {
        ...options,
        overwrite: overwrite.value,
        version: version.value === "" ? undefined : Number(version.value),
      }),
    );
    const documents = collections.reduce((sum, collection) => sum + collection.documents, 0);
    reportTransfer(
      `Restored ${counted(documents, "document")} in ${counted(collections.length, "collection")}`,
      notes,
    );
  };
  return (
    <Dialog
      title="Restore a dump"
      action={{ label: "Restore", run: restore, isDestructive: overwrite.value }}
      onCancel={cancel}
    >
      <p>
        The collections, indexes and graphs in {only?.name ?? counted(files.length, "file")} ({size}) will be
        added to “{workspace.name}”.
      </p>
      <Checkbox label="Replace collections of the same name, deleting their documents" state={overwrite} />
      <TextField
        label="The app’s version, if the dump does not say"
        state={version}
        required={false}
        pattern="\d+"
        placeholder="Optional"
      />
      {progress && <ProgressBar progress={progress} />}
    </Dialog>
  );
}
