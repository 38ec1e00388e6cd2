import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { IndexDescription } from "zutano";
import type { Workspace } from "../state/workspace.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { askFirst, showDialog } from "../ui/dialog.tsx";
import { counted } from "../ui/format.ts";
import { useLoaded } from "../ui/hooks.ts";
import { ErrorNotice } from "../ui/notice.tsx";
import { IndexDialog } from "./index-dialog.tsx";

function traitsOf({ unique, sparse, geoJson, expireAfter }: IndexDescription): string {
  const expiry = expireAfter !== undefined && `expires after ${counted(expireAfter, "second")}`;
  return [unique && "unique", sparse && "sparse", geoJson && "GeoJSON", expiry].filter(Boolean).join(", ");
}

export function Indexes({ workspace, name }: { workspace: Workspace; name: string }): JSX.Element {
  const collection = workspace.db.collection(name);
  const changes = useSignal(0);
  const reload = (): void => {
    changes.value++;
  };
  const { value: indexes = [], error } = useLoaded(() => collection.indexes(), [workspace.db, changes.value]);
  const drop = (index: IndexDescription): void =>
    askFirst(
      {
        title: `Drop the index on ${index.fields.join(", ")}?`,
        detail: "The documents stay as they are.",
        label: "Drop",
      },
      () => collection.dropIndex(index).then(reload),
    );

  return (
    <>
      <div class="subbar">
        <p>Queries use an index by themselves. Their plan shows which.</p>
        <Button
          icon="plus"
          onClick={() => showDialog(<IndexDialog workspace={workspace} name={name} onCreated={reload} />)}
        >
          New index
        </Button>
      </div>
      <ErrorNotice error={error} />
      <div class="list-scroll" tabIndex={0} role="group" aria-label="Indexes">
        <table class="list">
          <thead>
            <tr>
              <th>Fields</th>
              <th>Type</th>
              <th>Options</th>
              <th class="wide-only">Name</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {indexes.map((index) => (
              <tr key={index.id}>
                <th scope="row">
                  <code>{index.fields.join(", ")}</code>
                </th>
                <td>
                  <span class="badge">{index.type}</span>
                </td>
                <td>{traitsOf(index)}</td>
                <td class="wide-only quiet">{index.name}</td>
                <td class="row-action">
                  {index.type !== "primary" && index.type !== "edge" && (
                    <IconButton icon="trash" onClick={() => drop(index)}>
                      {`Drop the index on ${index.fields.join(", ")}`}
                    </IconButton>
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}
