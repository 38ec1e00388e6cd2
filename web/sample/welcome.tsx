import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Workspace } from "../state/workspace.ts";
import { chooseAndImport } from "../transfer/import-dialog.tsx";
import { Button } from "../ui/button.tsx";
import { Icon } from "../ui/icon.tsx";
import { Placeholder } from "../ui/placeholder.tsx";
import { attempt } from "../ui/toasts.tsx";
import { EXAMPLES } from "./examples.ts";
import { canTakeSample, hasSample, loadSample } from "./sample.ts";

/** Stands in the place of the results until a query has run. */
export function Welcome({ workspace }: { workspace: Workspace }): JSX.Element | null {
  const isLoading = useSignal(false);
  const load = (): void => {
    isLoading.value = true;
    attempt(() => loadSample(workspace.db).finally(() => (isLoading.value = false)));
  };

  if (!workspace.collections.value) return null;
  if (!isLoading.value && hasSample(workspace)) return <Examples workspace={workspace} />;
  if (!isLoading.value && !canTakeSample(workspace)) {
    return (
      <Placeholder title="Results appear here">
        <p>Run a query, or choose a collection to browse its documents.</p>
      </Placeholder>
    );
  }
  return (
    <div class="welcome">
      <img src="icon.svg" alt="" width={72} height={72} />
      <h2>A whole database, in this tab</h2>
      <p>
        Documents, graphs, places and text under one query language. It all runs and stays in your browser,
        and nothing is uploaded.
      </p>
      <div class="actions">
        <Button tone="primary" disabled={isLoading.value} onClick={load}>
          {isLoading.value ? "Loading the airports…" : "Load the airport sample"}
        </Button>
        <Button icon="upload" onClick={() => chooseAndImport(workspace)}>
          Import your own file
        </Button>
      </div>
      <Credit />
    </div>
  );
}

function Examples({ workspace }: { workspace: Workspace }): JSX.Element {
  return (
    <div class="welcome">
      <h2>Ask the airports something</h2>
      <ul class="cards">
        {EXAMPLES.map((example) => (
          <li key={example.name}>
            <button type="button" onClick={() => workspace.run(example, example.view)}>
              <Icon name={example.icon} />
              <strong>{example.name}</strong>
              <span>{example.summary}</span>
            </button>
          </li>
        ))}
      </ul>
      <Credit />
    </div>
  );
}

function Credit(): JSX.Element {
  return (
    <small>
      The sample has 3,376 US airports and the 5,366 routes flown between them in 2008.{" "}
      <a href="credits.txt" target="_blank">
        Sources
      </a>
    </small>
  );
}
