import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { CollectionPage } from "./collection/collection-page.tsx";
import { QueryPage } from "./query/query-page.tsx";
import { Shell } from "./sidebar/shell.tsx";
import { createDatabase, openExisting, type Opening } from "./state/opening.ts";
import { route } from "./state/route.ts";
import type { Workspace } from "./state/workspace.ts";
import { DropZone } from "./transfer/drop-zone.tsx";
import { Button } from "./ui/button.tsx";
import { closeDialogs, Dialogs } from "./ui/dialog.tsx";
import { Placeholder } from "./ui/placeholder.tsx";
import { attempt, Toasts } from "./ui/toasts.tsx";

export function App(): JSX.Element {
  const { database, collection } = route.value;
  useEffect(() => {
    document.title = [collection, database, "Zutano"].filter(Boolean).join(" · ");
  }, [database, collection]);
  return (
    <>
      <DatabaseScreen key={database} name={database} />
      <Dialogs />
      <Toasts />
    </>
  );
}

function DatabaseScreen({ name }: { name: string }): JSX.Element {
  const opening = useSignal<Opening>();
  const attempts = useSignal(0);
  useEffect(
    () =>
      openExisting(name, (state) => {
        if (state.kind !== "open") closeDialogs();
        opening.value = state;
      }),
    [attempts.value],
  );
  const retry = (): void => {
    attempts.value++;
  };

  const state = opening.value;
  return (
    <Shell name={name} workspace={state?.kind === "open" ? state.workspace : undefined}>
      {state?.kind === "open" && <Page workspace={state.workspace} />}
      {state?.kind === "missing" && (
        <Placeholder level="h1" title={`There is no database named “${name}”`}>
          <p>A page can only open the databases of its own origin, here {location.origin}.</p>
          <Button onClick={() => attempt(() => createDatabase(name).then(retry))}>Create it</Button>
        </Placeholder>
      )}
      {state?.kind === "failed" && (
        <Placeholder level="h1" title={`“${name}” is not open`}>
          <p role="alert">{state.reason}</p>
          <Button onClick={retry}>Try again</Button>
        </Placeholder>
      )}
    </Shell>
  );
}

function Page({ workspace }: { workspace: Workspace }): JSX.Element {
  const { collection } = route.value;
  return (
    <>
      {collection === undefined ? (
        <QueryPage workspace={workspace} />
      ) : (
        <CollectionPage key={collection} workspace={workspace} name={collection} />
      )}
      <DropZone workspace={workspace} />
    </>
  );
}
