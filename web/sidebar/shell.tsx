import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import type { Workspace } from "../state/workspace.ts";
import { IconButton } from "../ui/button.tsx";
import { showDialog } from "../ui/dialog.tsx";
import { Icon } from "../ui/icon.tsx";
import { DatabasesDialog } from "./databases-dialog.tsx";
import { Navigation } from "./navigation.tsx";
import { StoragePanel } from "./storage-panel.tsx";
import { ThemeButton } from "./theme-button.tsx";

interface Props {
  name: string;
  workspace: Workspace | undefined;
  children: ComponentChildren;
}

/** The sidebar and the page. On a phone the sidebar folds into a bar, and unfolds over the page. */
export function Shell({ name, workspace, children }: Props): JSX.Element {
  const isUnfolded = useSignal(false);
  const foldAfterChoice = ({ target }: MouseEvent): void => {
    if ((target as Element).closest("a, button")) isUnfolded.value = false;
  };
  return (
    <div class={isUnfolded.value ? "shell unfolded" : "shell"}>
      <aside class="sidebar" onKeyDown={({ key }) => key === "Escape" && (isUnfolded.value = false)}>
        <div class="brand">
          <img src="icon.svg" alt="" width={26} height={26} />
          <strong>Zutano</strong>
          <ThemeButton />
          <IconButton
            id="menu-button"
            icon={isUnfolded.value ? "close" : "menu"}
            aria-expanded={isUnfolded.value}
            onClick={() => (isUnfolded.value = !isUnfolded.value)}
          >
            Menu
          </IconButton>
        </div>
        <div class="sidebar-body" onClick={foldAfterChoice}>
          <button
            type="button"
            class="database"
            aria-label={`Database: ${name}`}
            onClick={() => showDialog(<DatabasesDialog />)}
          >
            <Icon name="database" />
            <span>{name}</span>
            <Icon name="switch" />
          </button>
          {workspace && <Navigation workspace={workspace} />}
          {workspace && <StoragePanel workspace={workspace} />}
        </div>
      </aside>
      <main>{children}</main>
    </div>
  );
}
