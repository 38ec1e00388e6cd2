import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { Results } from "../results/results.tsx";
import type { Workspace } from "../state/workspace.ts";
import { ParameterFields } from "./parameter-fields.tsx";
import { QueryEditor } from "./query-editor.tsx";
import { QueryToolbar } from "./query-toolbar.tsx";
import { Splitter } from "./splitter.tsx";

export function QueryPage({ workspace }: { workspace: Workspace }): JSX.Element {
  const { notebook, runner } = workspace;
  const editorHeight = useSignal(200);
  const run = (): void => {
    const draft = notebook.draft.value;
    if (!draft.text.trim()) return;
    notebook.remember(draft);
    runner.run(draft);
  };
  return (
    <>
      <QueryToolbar workspace={workspace} onRun={run} />
      <div class="query" style={{ "--editor-height": `${editorHeight.value}px` }}>
        <QueryEditor workspace={workspace} onRun={run} />
        <ParameterFields notebook={notebook} onRun={run} />
      </div>
      <Splitter label="Height of the editor" height={editorHeight} />
      <section class="results" aria-label="Result" aria-busy={runner.isRunning.value}>
        <Results workspace={workspace} />
      </section>
    </>
  );
}
