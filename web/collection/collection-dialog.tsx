import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Workspace } from "../state/workspace.ts";
import { Dialog } from "../ui/dialog.tsx";
import { SelectField, TextField } from "../ui/fields.tsx";

const TYPES = [
  ["document", "Documents"],
  ["edge", "Edges between documents"],
] as const;

export function CollectionDialog({ workspace }: { workspace: Workspace }): JSX.Element {
  const name = useSignal("");
  const type = useSignal<"document" | "edge">("document");
  const create = async (): Promise<void> => {
    const collection = await workspace.db.createCollection(name.value.trim(), { type: type.value });
    await workspace.show(collection.name);
  };
  return (
    <Dialog title="New collection" action={{ label: "Create", run: create }}>
      <TextField label="Name" state={name} autofocus />
      <SelectField label="Holds" state={type} choices={TYPES} />
    </Dialog>
  );
}
