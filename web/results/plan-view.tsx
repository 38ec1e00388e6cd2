import type { JSX } from "preact";
import type { AqlQuery, Database, ExplainResult } from "zutano";
import { formatCount } from "../ui/format.ts";
import { useLoaded } from "../ui/hooks.ts";
import { ErrorNotice } from "../ui/notice.tsx";

type PlanNode = ExplainResult["plan"]["nodes"][number];

export function PlanOf({ db, query }: { db: Database; query: AqlQuery }): JSX.Element {
  const { value, error } = useLoaded(() => db.explain(query), [query]);
  return value ? <PlanView explanation={value} /> : <ErrorNotice error={error} />;
}

export function PlanView({ explanation: { plan } }: { explanation: ExplainResult }): JSX.Element {
  const steps = plan.nodes.filter(({ type }) => type !== "SingletonNode");
  let depth = 0;
  return (
    <div class="list-scroll" tabIndex={0} role="group" aria-label="Plan">
      <table class="list plan">
        <thead>
          <tr>
            <th class="wide-only">Step</th>
            <th class="numeric">Est. rows</th>
            <th>What it does</th>
          </tr>
        </thead>
        <tbody>
          {steps.map((step) => {
            if (step.type === "SubqueryEndNode") depth--;
            return (
              <StepRow
                key={step.id}
                step={step}
                depth={step.type === "SubqueryStartNode" ? depth++ : depth}
              />
            );
          })}
        </tbody>
      </table>
      <p class="rules">
        {plan.rules.length > 0 ? "Optimiser rules" : "No optimiser rule applied."}
        {plan.rules.map((rule) => (
          <span key={rule} class="badge">
            {rule}
          </span>
        ))}
      </p>
    </div>
  );
}

function StepRow({ step, depth }: { step: PlanNode; depth: number }): JSX.Element {
  // A step that reads data ends in a comment on how.
  const [, code = step.description, remark] = /^(FOR .*) \/\* (.*) \*\/$/.exec(step.description) ?? [];
  return (
    <tr>
      <th scope="row" class="wide-only">
        {step.type.replace(/Node$/, "")}
      </th>
      <td class="numeric">{formatCount(step.estimatedNrItems)}</td>
      <td style={{ "--depth": depth }}>
        <code>{code}</code>
        {remark && (
          <span class={step.type === "EnumerateCollectionNode" ? "badge warm" : "badge good"}>{remark}</span>
        )}
      </td>
    </tr>
  );
}
