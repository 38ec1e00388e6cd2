import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Workspace } from "../state/workspace.ts";
import { Icon } from "../ui/icon.tsx";
import { isDump } from "./files.ts";
import { showImport } from "./import-dialog.tsx";
import { showRestore } from "./restore-dialog.tsx";

/** Takes files that are dropped anywhere on the page. */
export function DropZone({ workspace }: { workspace: Workspace }): JSX.Element | null {
  const isOver = useSignal(false);
  useEffect(() => {
    const controller = new AbortController();
    // Captured, since the editor would paste the file's text.
    const options = { capture: true, signal: controller.signal };
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      isOver.value = event.type === "dragover";
      if (event.type !== "drop") return;
      const files = [...event.dataTransfer.files];
      if (isDump(files)) showRestore(workspace, files);
      // Dialogs stack up, so the first file comes last.
      else for (const file of files.reverse()) showImport(workspace, file);
    };
    addEventListener("dragover", handle, options);
    addEventListener("drop", handle, options);
    addEventListener("dragleave", ({ relatedTarget }) => relatedTarget ?? (isOver.value = false), options);
    return () => controller.abort();
  }, [workspace]);

  if (!isOver.value) return null;
  return (
    <div class="drop-zone">
      <Icon name="upload" />
      <strong>Drop to import</strong>
      CSV, TSV, JSON, JSON Lines, GeoJSON or a dump
    </div>
  );
}
