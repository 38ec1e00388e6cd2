import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { quoteName } from "../editor/keywords.ts";
import { linkTo, navigate } from "../state/route.ts";
import type { CollectionSummary, Workspace } from "../state/workspace.ts";
import { ExportMenu } from "../transfer/export-menu.tsx";
import { chooseAndImport } from "../transfer/import-dialog.tsx";
import { Button } from "../ui/button.tsx";
import { askFirst } from "../ui/dialog.tsx";
import { counted } from "../ui/format.ts";
import { Menu, type MenuItem } from "../ui/menu.tsx";
import { Placeholder } from "../ui/placeholder.tsx";
import { Tabs, type Tab } from "../ui/tabs.tsx";
import { Documents } from "./documents.tsx";
import { Indexes } from "./indexes.tsx";

const TABS: readonly Tab<"documents" | "indexes">[] = [
  { name: "documents", label: "Documents", icon: "table" },
  { name: "indexes", label: "Indexes", icon: "plan" },
];

function actionsOn(workspace: Workspace, { name, count }: CollectionSummary): MenuItem[] {
  const contents = count === undefined ? "documents" : counted(count, "document");
  const empty = (): void =>
    askFirst(
      {
        title: `Empty “${name}”?`,
        detail: `Its ${contents} will be deleted for good. Its indexes stay.`,
        label: "Empty",
      },
      () => workspace.db.collection(name).truncate(),
    );
  const drop = (): void =>
    askFirst(
      {
        title: `Drop “${name}”?`,
        detail: `The collection, its indexes and its ${contents} will be deleted for good.`,
        label: "Drop",
      },
      async () => {
        await workspace.db.collection(name).drop();
        navigate({ database: workspace.name });
      },
    );
  const text = `FOR doc IN ${quoteName(name)}\n  LIMIT 100\n  RETURN doc`;
  return [
    { label: "Query this collection", run: () => workspace.run({ text, parameters: {} }, "table") },
    { label: "Empty collection", run: empty, isDestructive: true },
    { label: "Drop collection", run: drop, isDestructive: true },
  ];
}

export function CollectionPage({
  workspace,
  name,
}: {
  workspace: Workspace;
  name: string;
}): JSX.Element | null {
  const tab = useSignal<"documents" | "indexes">("documents");
  const collection = workspace.collection(name);
  if (!workspace.collections.value) return null;
  if (!collection) {
    return (
      <Placeholder level="h1" title={`There is no collection named “${name}”`}>
        <a href={linkTo({ database: workspace.name })}>Back to the query</a>
      </Placeholder>
    );
  }
  return (
    <>
      <header class="toolbar">
        <h1>{name}</h1>
        {collection.isEdge && <span class="badge">edges</span>}
        <span class="spacer" />
        <Button tone="quiet" icon="upload" iconOnly="narrow" onClick={() => chooseAndImport(workspace, name)}>
          Import
        </Button>
        <ExportMenu name={name} create={(format) => workspace.db.exportCollection(name, { format })} />
        <Menu tone="quiet" icon="more" iconOnly="always" items={actionsOn(workspace, collection)}>
          More actions
        </Menu>
      </header>
      <Tabs
        label="Parts of the collection"
        tabs={TABS}
        selected={tab.value}
        onSelect={(chosen) => (tab.value = chosen)}
      >
        {tab.value === "documents" ? (
          <Documents workspace={workspace} collection={collection} />
        ) : (
          <Indexes workspace={workspace} name={name} />
        )}
      </Tabs>
    </>
  );
}
