import type { JSX } from "preact";
import { useMemo, useRef } from "preact/hooks";
import type { FilePreview, ImportFileResult } from "zutano";
import { Table } from "../results/table.tsx";
import type { Workspace } from "../state/workspace.ts";
import { Dialog, showDialog } from "../ui/dialog.tsx";
import { counted, formatBytes, formatCount } from "../ui/format.ts";
import { useLoaded } from "../ui/hooks.ts";
import { ErrorNotice } from "../ui/notice.tsx";
import { chooseFiles, collectionNameFor } from "./files.ts";
import { ImportFields, ImportSettings } from "./import-settings.tsx";
import { Notes, ProgressBar, reportTransfer, useTransfer } from "./progress.tsx";

const FORMAT_NAMES = { csv: "CSV", tsv: "TSV", json: "JSON", jsonl: "JSON Lines", geojson: "GeoJSON" };

/** Without a `collection`, one is named after the file. */
export function showImport(
  workspace: Workspace,
  file: File,
  collection = collectionNameFor(file.name),
): void {
  showDialog(<ImportDialog workspace={workspace} file={file} collection={collection} />);
}

export function chooseAndImport(workspace: Workspace, collection?: string): void {
  chooseFiles({ multiple: false }, ([file]) => file && showImport(workspace, file, collection));
}

function summarise({ collection, created, updated, ignored, errors }: ImportFileResult): string {
  const others = Object.entries({ updated, ignored, skipped: errors }).filter(([, count]) => count > 0);
  const first = `Imported ${counted(created, "document")} into ${collection}`;
  return [first, ...others.map(([what, count]) => `${what} ${formatCount(count)}`)].join(", ");
}

function ImportDialog({
  workspace,
  file,
  collection,
}: {
  workspace: Workspace;
  file: File;
  collection: string;
}): JSX.Element {
  const settings = useMemo(() => new ImportSettings(collection), []);
  const { reading, importing } = settings;
  const { progress, track, cancel } = useTransfer();
  const { value: preview, error } = useLoaded(
    () => workspace.db.previewFile(file, reading),
    [JSON.stringify(reading)],
  );
  // The columns stay on offer while a choice among them makes the preview fail.
  const known = useRef<FilePreview>(null);
  known.current = preview ?? known.current;

  const run = async (): Promise<void> => {
    const result = await track((options) => workspace.db.importFile(file, { ...importing, ...options }));
    await workspace.show(result.collection);
    const unseenNotes = result.notes.filter((note) => !preview?.notes.includes(note));
    reportTransfer(summarise(result), unseenNotes);
  };
  const isDestructive = importing.onDuplicate === "replace" || importing.onDuplicate === "update";
  const destination = workspace.collection(importing.collection)
    ? "Adds to an existing collection"
    : "Creates a new collection";
  return (
    <Dialog
      title={`Import ${file.name}`}
      shape="wide"
      action={{ label: "Import", run, isDestructive, isDisabled: !preview }}
      aside={progress ? <ProgressBar progress={progress} /> : <small>{destination}</small>}
      onCancel={cancel}
    >
      <div class="preview">
        {preview ? <Table label="Preview" rows={preview.documents} /> : <ErrorNotice error={error} />}
      </div>
      {preview && <Findings preview={preview} size={file.size} />}
      <ImportFields
        settings={settings}
        columns={known.current?.columns ?? []}
        collections={workspace.collections.value?.map(({ name }) => name) ?? []}
        isTabular={!known.current?.format.includes("json")}
      />
    </Dialog>
  );
}

function Findings({ preview, size }: { preview: FilePreview; size: number }): JSX.Element {
  const { format, gzipped, encoding, columns, isEdge, notes } = preview;
  const facts = [
    FORMAT_NAMES[format],
    gzipped && "gzipped",
    encoding.toUpperCase(),
    formatBytes(size),
    counted(columns.length, "column"),
    isEdge && "edges",
  ];
  return (
    <>
      <small>{facts.filter(Boolean).join(" · ")}</small>
      <Notes notes={notes} />
    </>
  );
}
