import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { deleteDatabase, listDatabases } from "zutano";
import { createDatabase } from "../state/opening.ts";
import { linkTo, navigate, route } from "../state/route.ts";
import { IconButton } from "../ui/button.tsx";
import { askFirst, Dialog, useCloseDialog } from "../ui/dialog.tsx";
import { TextField } from "../ui/fields.tsx";
import { useLoaded } from "../ui/hooks.ts";
import { Icon } from "../ui/icon.tsx";
import { ErrorNotice } from "../ui/notice.tsx";

export function DatabasesDialog(): JSX.Element {
  const close = useCloseDialog();
  const typed = useSignal("");
  const deletions = useSignal(0);
  const { value: names = [], error } = useLoaded(listDatabases, [deletions.value]);
  const name = typed.value.trim();
  const isNew = name !== "" && !names.includes(name);

  const enter = async (): Promise<void> => {
    if (isNew) await createDatabase(name);
    navigate({ database: name });
  };
  const remove = (database: string): void =>
    askFirst(
      {
        title: `Delete “${database}”?`,
        detail: "All its collections will be deleted for good, also for an app that uses it.",
        label: "Delete",
      },
      () => deleteDatabase(database).then(() => deletions.value++),
    );

  return (
    <Dialog title="Databases" action={{ label: isNew ? "Create" : "Open", run: enter, isDisabled: !name }}>
      <p>Every Zutano database of {location.host} is here, also those of your own apps.</p>
      <ErrorNotice error={error} />
      <ul class="databases">
        {names.map((database) => (
          <li key={database}>
            <a
              class="item"
              href={linkTo({ database })}
              aria-current={database === route.value.database}
              onClick={close}
            >
              <Icon name="database" />
              <span>{database}</span>
            </a>
            <IconButton icon="trash" onClick={() => remove(database)}>{`Delete ${database}`}</IconButton>
          </li>
        ))}
      </ul>
      <TextField label="Open or create by name" state={typed} autofocus />
    </Dialog>
  );
}
