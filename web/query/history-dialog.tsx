import type { JSX } from "preact";
import type { Draft } from "../state/notebook.ts";
import type { Workspace } from "../state/workspace.ts";
import { Button } from "../ui/button.tsx";
import { askFirst, Dialog, useCloseDialog } from "../ui/dialog.tsx";
import { Placeholder } from "../ui/placeholder.tsx";

const timeFormat = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export function HistoryDialog({ workspace }: { workspace: Workspace }): JSX.Element {
  const { history } = workspace.notebook;
  const close = useCloseDialog();
  const choose = (draft: Draft): void => {
    workspace.edit(draft);
    close();
  };
  const clear = (): void =>
    askFirst(
      { title: "Clear the history?", detail: "Saved queries are kept.", label: "Clear" },
      () => (history.value = []),
    );
  const isEmpty = history.value.length === 0;
  return (
    <Dialog
      title="History"
      shape="sheet"
      aside={isEmpty ? undefined : <Button onClick={clear}>Clear history</Button>}
    >
      {isEmpty && <Placeholder title="No query has run yet" />}
      <ul class="history">
        {history.value.map((past) => (
          <li key={past.text}>
            <button type="button" onClick={() => choose(past)}>
              <small>{timeFormat.format(past.time)}</small>
              <code>{past.text}</code>
            </button>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
