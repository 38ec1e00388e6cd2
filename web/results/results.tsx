import type { JSX } from "preact";
import { isArangoError } from "zutano";
import { Welcome } from "../sample/welcome.tsx";
import type { Workspace } from "../state/workspace.ts";
import { messageOf } from "../ui/format.ts";
import { Notice } from "../ui/notice.tsx";
import { Placeholder } from "../ui/placeholder.tsx";
import { PlanView } from "./plan-view.tsx";
import { RowViews } from "./row-views.tsx";

export function Results({ workspace }: { workspace: Workspace }): JSX.Element {
  const outcome = workspace.runner.outcome.value;
  if (!outcome) return <Welcome workspace={workspace} />;
  switch (outcome.kind) {
    case "rows":
      return <RowViews workspace={workspace} result={outcome} />;
    case "plan":
      return <PlanView explanation={outcome.explanation} />;
    case "error":
      return (
        <Notice tone="error">
          {messageOf(outcome.error)}
          {isArangoError(outcome.error) && <small>Error {outcome.error.errorNum}</small>}
        </Notice>
      );
    case "stopped":
      return (
        <Placeholder title="The query was stopped">
          <p>
            {outcome.isForced
              ? "If it was writing, either all of its changes are stored or none are."
              : "It has changed nothing."}
          </p>
        </Placeholder>
      );
  }
}
