import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Notebook } from "../state/notebook.ts";
import { Dialog } from "../ui/dialog.tsx";
import { TextField } from "../ui/fields.tsx";

export function SaveDialog({ notebook }: { notebook: Notebook }): JSX.Element {
  const typed = useSignal("");
  const name = typed.value.trim();
  const names = notebook.saved.value.map((query) => query.name);
  const label = names.includes(name) ? "Replace" : "Save";
  return (
    <Dialog title="Save query" action={{ label, run: () => notebook.save(name), isDisabled: !name }}>
      <TextField label="Name" state={typed} suggestions={names} autofocus />
      {names.includes(name) && <p>A saved query has this name already.</p>}
    </Dialog>
  );
}
