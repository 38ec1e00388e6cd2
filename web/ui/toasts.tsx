import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { IconButton } from "./button.tsx";
import { messageOf } from "./format.ts";

const VISIBLE_MS = 5000;

const toast = signal<{ readonly text: string; readonly isError: boolean }>();

export function announce(text: string): void {
  const shown = (toast.value = { text, isError: false });
  setTimeout(() => toast.value === shown && (toast.value = undefined), VISIBLE_MS);
}

/** An error stays until it is dismissed. */
export function reportError(error: unknown): void {
  toast.value = { text: messageOf(error), isError: true };
}

/** Starts work that has no place of its own to show a failure. */
export function attempt(work: () => Promise<unknown>): void {
  work().catch(reportError);
}

export function Toasts(): JSX.Element {
  return (
    <div class="toasts" role="status">
      {toast.value && (
        <div class={toast.value.isError ? "toast error" : "toast"}>
          <span>{toast.value.text}</span>
          <IconButton icon="close" onClick={() => (toast.value = undefined)}>
            Dismiss
          </IconButton>
        </div>
      )}
    </div>
  );
}
