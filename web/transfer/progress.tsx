import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { FileProgress } from "zutano";
import { Dialog, showDialog, useCloseDialog } from "../ui/dialog.tsx";
import { counted, sentence } from "../ui/format.ts";
import { announce } from "../ui/toasts.tsx";

interface CallOptions {
  readonly signal: AbortSignal;
  readonly onProgress: (progress: FileProgress) => void;
}

interface Transfer {
  /** Set while a call runs. */
  readonly progress: FileProgress | undefined;
  readonly track: <T>(call: (options: CallOptions) => Promise<T>) => Promise<T>;
  /** Cancels the call if there is one, and otherwise closes the dialog. */
  readonly cancel: (isBusy: boolean) => void;
}

/** For a dialog whose action reads a file. */
export function useTransfer(): Transfer {
  const progress = useSignal<FileProgress>();
  const controller = useRef<AbortController>(null);
  const close = useCloseDialog();
  return {
    progress: progress.value,
    track(call) {
      const { signal } = (controller.current = new AbortController());
      progress.value = { phase: "reading", bytesRead: 0, totalBytes: 1, documents: 0 };
      const onProgress = (update: FileProgress): void => void (progress.value &&= update);
      return call({ signal, onProgress }).finally(() => (progress.value = undefined));
    },
    cancel: (isBusy) => (isBusy ? controller.current?.abort() : close()),
  };
}

export function ProgressBar({ progress }: { progress: FileProgress }): JSX.Element {
  const { phase, bytesRead, totalBytes, documents } = progress;
  return (
    <label class="progress">
      <progress value={bytesRead} max={totalBytes} />
      {phase === "reading" ? "Read" : "Storing"} {counted(documents, "document")}
    </label>
  );
}

/** Says what was done: in passing, or in a dialog if there are notes that must not be missed. */
export function reportTransfer(summary: string, notes: readonly string[]): void {
  if (notes.length === 0) return announce(summary);
  showDialog(
    <Dialog title={summary}>
      <Notes notes={notes} />
    </Dialog>,
  );
}

export function Notes({ notes }: { notes: readonly string[] }): JSX.Element | null {
  if (notes.length === 0) return null;
  return (
    <ul class="notes" tabIndex={0} aria-label="Notes">
      {notes.map((note, index) => (
        <li key={index}>{sentence(note)}</li>
      ))}
    </ul>
  );
}
