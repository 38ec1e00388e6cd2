import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { aql } from "zutano";
import { inspect } from "../collection/inspector.tsx";
import { findFigures } from "../plot/figures.ts";
import type { Rows, ViewName } from "../state/runner.ts";
import type { Workspace } from "../state/workspace.ts";
import { ExportMenu } from "../transfer/export-menu.tsx";
import { counted, sentence } from "../ui/format.ts";
import { lazy } from "../ui/lazy.tsx";
import { Notice } from "../ui/notice.tsx";
import { Placeholder } from "../ui/placeholder.tsx";
import { Tabs, type Tab } from "../ui/tabs.tsx";
import { JsonView } from "./json-view.tsx";
import { PlanOf } from "./plan-view.tsx";
import { Statistics } from "./statistics.tsx";
import { Table } from "./table.tsx";

const GraphView = lazy(async () => (await import("../plot/graph-view.tsx")).GraphView);
const MapView = lazy(async () => (await import("../plot/map-view.tsx")).MapView);

const TABS: readonly Tab<ViewName>[] = [
  { name: "table", label: "Table", icon: "table" },
  { name: "json", label: "JSON", icon: "code" },
  { name: "graph", label: "Graph", icon: "graph" },
  { name: "map", label: "Map", icon: "map" },
  { name: "plan", label: "Plan", icon: "plan" },
];

export function RowViews({ workspace, result }: { workspace: Workspace; result: Rows }): JSX.Element {
  const { db, runner } = workspace;
  const { rows, count, query, extra } = result;
  const figures = useMemo(() => findFigures(rows), [rows]);
  const isUseless = {
    graph: figures.edges.length === 0,
    map: figures.places.length + figures.lines.length === 0,
  };
  const tabs = TABS.filter(({ name }) => (name !== "graph" && name !== "map") || !isUseless[name]);
  const view = tabs.find(({ name }) => name === runner.view.value)?.name ?? "table";
  const onOpen = (value: unknown): void => inspect(workspace, value);
  // What is shown is exported, since running the query again might give other rows, or write.
  const exported = rows.length === count ? aql`FOR row IN ${rows} RETURN row` : query;

  const views: Record<ViewName, JSX.Element> = {
    table: rows.length > 0 ? <Table label="Rows" rows={rows} onOpen={onOpen} /> : <NoRows result={result} />,
    json: <JsonView rows={rows} />,
    graph: <GraphView figures={figures} onOpen={onOpen} />,
    map: <MapView figures={figures} onOpen={onOpen} />,
    plan: <PlanOf db={db} query={query} />,
  };
  return (
    <>
      <Tabs
        label="Views of the result"
        tabs={tabs}
        selected={view}
        onSelect={(name) => (runner.view.value = name)}
        tools={<ExportMenu name="result" create={(format) => db.exportQuery(exported, { format })} />}
      >
        {extra?.warnings.length ? (
          <Notice tone="warning">
            {Array.from(new Set(extra.warnings.map(({ message }) => message)), (message) => (
              <p key={message}>{sentence(message)}</p>
            ))}
          </Notice>
        ) : null}
        {/* A new run starts at the top, while a live update keeps the reader's place. */}
        <div key={query} class="fill">
          {views[view]}
        </div>
      </Tabs>
      <Statistics result={result} isLive={runner.isLive.value && !extra} />
    </>
  );
}

function NoRows({ result }: { result: Rows }): JSX.Element {
  const written = result.extra?.stats.writesExecuted;
  return <Placeholder title={written ? `${counted(written, "document")} written` : "No rows"} />;
}
