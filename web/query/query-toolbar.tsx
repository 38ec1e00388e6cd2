import type { JSX } from "preact";
import type { Workspace } from "../state/workspace.ts";
import { Button } from "../ui/button.tsx";
import { showDialog } from "../ui/dialog.tsx";
import { attempt } from "../ui/toasts.tsx";
import { HistoryDialog } from "./history-dialog.tsx";
import { SaveDialog } from "./save-dialog.tsx";

const SHORTCUT = /Mac|iPhone|iPad/.test(navigator.userAgent) ? "⌘ ↵" : "Ctrl ↵";

export function QueryToolbar({ workspace, onRun }: { workspace: Workspace; onRun: () => void }): JSX.Element {
  const { notebook, runner } = workspace;
  const isBlank = notebook.draft.value.text.trim() === "";
  const toggleLive = (): void => {
    if (runner.isLive.value) return runner.leaveLive();
    runner.isLive.value = true;
    onRun();
  };
  const secondary = { tone: "quiet", iconOnly: "narrow" } as const;
  return (
    <header class="toolbar">
      <h1>Query</h1>
      <span class="spacer" />
      <Button
        {...secondary}
        icon="history"
        onClick={() => showDialog(<HistoryDialog workspace={workspace} />)}
      >
        History
      </Button>
      <Button
        {...secondary}
        icon="save"
        disabled={isBlank}
        onClick={() => showDialog(<SaveDialog notebook={notebook} />)}
      >
        Save
      </Button>
      <Button
        {...secondary}
        icon="plan"
        disabled={isBlank}
        onClick={() => runner.explain(notebook.draft.value)}
      >
        Explain
      </Button>
      <label class="switch" title="Update the result whenever the data changes">
        <input
          type="checkbox"
          role="switch"
          checked={runner.isLive.value}
          disabled={runner.isRunning.value && !runner.isLive.value}
          onChange={toggleLive}
        />
        Live
      </label>
      <Button
        icon="stop"
        iconOnly="narrow"
        disabled={!runner.isRunning.value && !runner.isLive.value}
        onClick={() => (runner.isStopping.value ? attempt(() => runner.forceStop()) : runner.stop())}
      >
        {runner.isStopping.value ? "Force stop" : "Stop"}
      </Button>
      <button
        type="button"
        class="button primary"
        aria-keyshortcuts="Control+Enter Meta+Enter"
        disabled={isBlank}
        onClick={onRun}
      >
        Run <kbd aria-hidden="true">{SHORTCUT}</kbd>
      </button>
    </header>
  );
}
