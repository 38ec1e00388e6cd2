import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Workspace } from "../state/workspace.ts";
import { chooseFiles, download } from "../transfer/files.ts";
import { showRestore } from "../transfer/restore-dialog.tsx";
import { Button } from "../ui/button.tsx";
import { formatBytes } from "../ui/format.ts";
import { useLoaded, useSettled } from "../ui/hooks.ts";
import { attempt } from "../ui/toasts.tsx";

const PAUSE_BEFORE_ESTIMATE_MS = 500;

export function StoragePanel({ workspace }: { workspace: Workspace }): JSX.Element {
  const requests = useSignal(0);
  const collections = useSettled(workspace.collections.value, PAUSE_BEFORE_ESTIMATE_MS);
  const { value: storage } = useLoaded(() => workspace.db.storage(), [collections, requests.value]);
  const protect = async (): Promise<void> => {
    if (await navigator.storage.persist()) requests.value++;
    else throw new Error("The browser declined. Installing or bookmarking this page may change its mind.");
  };
  const dump = async (): Promise<void> => download(await workspace.db.dump(), `${workspace.name}.zip`);

  return (
    <section class="storage" aria-label="Storage">
      {storage?.usage !== undefined && storage.quota !== undefined && (
        <>
          <p title="What this origin stores in all, and what the browser allows it">
            <strong>{formatBytes(storage.usage)}</strong> of {formatBytes(storage.quota)}
            {storage.persisted ? (
              <span>Protected</span>
            ) : (
              <button
                type="button"
                title="Ask the browser never to evict this data"
                onClick={() => attempt(protect)}
              >
                Protect
              </button>
            )}
          </p>
          <progress aria-label="Storage used" value={storage.usage} max={storage.quota} />
        </>
      )}
      <div class="actions">
        <Button icon="download" onClick={() => attempt(dump)}>
          Dump
        </Button>
        <Button
          icon="upload"
          onClick={() => chooseFiles({ multiple: true }, (files) => showRestore(workspace, files))}
        >
          Restore
        </Button>
      </div>
    </section>
  );
}
