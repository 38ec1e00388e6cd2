import type { ComponentChildren, JSX } from "preact";
import { CollectionDialog } from "../collection/collection-dialog.tsx";
import { EXAMPLES } from "../sample/examples.ts";
import { hasSample } from "../sample/sample.ts";
import { linkTo, route } from "../state/route.ts";
import type { Workspace } from "../state/workspace.ts";
import { chooseAndImport } from "../transfer/import-dialog.tsx";
import { IconButton } from "../ui/button.tsx";
import { askFirst, showDialog } from "../ui/dialog.tsx";
import { formatCount } from "../ui/format.ts";
import { Icon } from "../ui/icon.tsx";

interface Props {
  workspace: Workspace;
}

export function Navigation({ workspace }: Props): JSX.Element {
  return (
    <nav>
      <Link workspace={workspace}>
        <Icon name="code" />
        <span>Query</span>
        {workspace.runner.isRunning.value && <small class="delayed">running</small>}
      </Link>
      <Collections workspace={workspace} />
      {workspace.notebook.saved.value.length > 0 && <SavedQueries workspace={workspace} />}
      {hasSample(workspace) && <Examples workspace={workspace} />}
    </nav>
  );
}

function Link({
  workspace,
  collection,
  children,
}: Props & { collection?: string; children: ComponentChildren }): JSX.Element {
  const isCurrent = route.value.collection === collection;
  return (
    <a
      class="item"
      href={linkTo({ database: workspace.name, collection })}
      aria-current={isCurrent ? "page" : undefined}
    >
      {children}
    </a>
  );
}

function Section({
  title,
  tools,
  children,
}: {
  title: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <>
      <div class="section-title">
        <h2>{title}</h2>
        {tools}
      </div>
      <ul aria-label={title}>{children}</ul>
    </>
  );
}

function Collections({ workspace }: Props): JSX.Element {
  const collections = workspace.collections.value;
  const tools = (
    <>
      <IconButton icon="upload" onClick={() => chooseAndImport(workspace)}>
        Import a file
      </IconButton>
      <IconButton icon="plus" onClick={() => showDialog(<CollectionDialog workspace={workspace} />)}>
        New collection
      </IconButton>
    </>
  );
  return (
    <Section title="Collections" tools={tools}>
      {collections?.length === 0 && (
        <li class="hint">None yet. Drop a file anywhere on this page to make one.</li>
      )}
      {collections?.map(({ name, isEdge, count }) => (
        <li key={name}>
          <Link workspace={workspace} collection={name}>
            <Icon name={isEdge ? "edges" : "documents"} />
            <span>{name}</span> {count !== undefined && <small>{formatCount(count)}</small>}
          </Link>
        </li>
      ))}
    </Section>
  );
}

/** A saved query may write, so choosing one does not run it. */
function SavedQueries({ workspace }: Props): JSX.Element {
  const { notebook } = workspace;
  const forget = (name: string): void =>
    askFirst(
      { title: `Delete “${name}”?`, detail: "The saved query will be deleted for good.", label: "Delete" },
      () => notebook.forget(name),
    );
  return (
    <Section title="Saved queries">
      {notebook.saved.value.map((query) => (
        <li key={query.name}>
          <button type="button" class="item" onClick={() => workspace.edit(query)}>
            <Icon name="save" />
            <span>{query.name}</span>
          </button>
          <IconButton icon="trash" onClick={() => forget(query.name)}>{`Delete ${query.name}`}</IconButton>
        </li>
      ))}
    </Section>
  );
}

function Examples({ workspace }: Props): JSX.Element {
  return (
    <Section title="Examples">
      {EXAMPLES.map((example) => (
        <li key={example.name}>
          <button
            type="button"
            class="item"
            title={example.summary}
            onClick={() => workspace.run(example, example.view)}
          >
            <Icon name={example.icon} />
            <span>{example.name}</span>
          </button>
        </li>
      ))}
    </Section>
  );
}
