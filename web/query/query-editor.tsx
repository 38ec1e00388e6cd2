import type { JSX } from "preact";
import { isArangoError } from "zutano";
import type { Problem } from "../editor/code-mirror.tsx";
import { Editor } from "../editor/editor.ts";
import { schemaOf } from "../state/schema.ts";
import type { Workspace } from "../state/workspace.ts";
import { messageOf } from "../ui/format.ts";
import { useLoaded, useSettled } from "../ui/hooks.ts";

const PAUSE_BEFORE_CHECK_MS = 600;

function problemOf(error: unknown): Problem | undefined {
  if (!isArangoError(error) || !error.position) return undefined;
  return { offset: error.position.offset, message: messageOf(error) };
}

/** The error of the last run while its text is unchanged, or else what the parser finds in a pause. */
function useProblem(workspace: Workspace, text: string): Problem | undefined {
  const settled = useSettled(text, PAUSE_BEFORE_CHECK_MS);
  const { value: checked } = useLoaded(async () => {
    const problem = await workspace.db.parse(settled).then(() => undefined, problemOf);
    return { text: settled, problem };
  }, [settled]);

  const outcome = workspace.runner.outcome.value;
  if (outcome?.kind === "error" && outcome.query.query === text) return problemOf(outcome.error);
  return checked?.text === text && text.trim() ? checked.problem : undefined;
}

export function QueryEditor({ workspace, onRun }: { workspace: Workspace; onRun: () => void }): JSX.Element {
  const { notebook } = workspace;
  const { text } = notebook.draft.value;
  return (
    <div class="query-text">
      <Editor
        label="AQL query"
        text={text}
        placeholder="Try FOR n IN 1..10 RETURN n * n"
        schema={schemaOf(workspace)}
        problem={useProblem(workspace, text)}
        onChange={(changed) => notebook.change({ text: changed })}
        onSubmit={onRun}
      />
    </div>
  );
}
