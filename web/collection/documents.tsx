import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Document } from "zutano";
import { Table } from "../results/table.tsx";
import type { CollectionSummary, Workspace } from "../state/workspace.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { showDialog } from "../ui/dialog.tsx";
import { VERBATIM } from "../ui/fields.tsx";
import { formatCount } from "../ui/format.ts";
import { useSettled } from "../ui/hooks.ts";
import { Icon } from "../ui/icon.tsx";
import { ErrorNotice } from "../ui/notice.tsx";
import { Placeholder } from "../ui/placeholder.tsx";
import { DocumentDialog } from "./document-dialog.tsx";
import { PAGE_LENGTH, useDocuments } from "./use-documents.ts";

const PAUSE_BEFORE_SEARCH_MS = 150;
const HIDDEN = ["_id", "_rev"];

export function Documents({
  workspace,
  collection,
}: {
  workspace: Workspace;
  collection: CollectionSummary;
}): JSX.Element {
  const [typed, setTyped] = useState("");
  const search = useSettled(typed, PAUSE_BEFORE_SEARCH_MS);
  // A page belongs to its search, so a new search starts at the beginning.
  const [turned, setTurned] = useState({ search, offset: 0 });
  const wanted = turned.search === search ? turned.offset : 0;
  const { documents, offset, hasMore, error } = useDocuments(workspace.db, collection.name, search, wanted);
  const edit = (stored?: unknown): void =>
    showDialog(
      <DocumentDialog
        workspace={workspace}
        collection={collection}
        stored={stored as Document | undefined}
      />,
    );
  const total = search || collection.count === undefined ? "" : ` of ${formatCount(collection.count)}`;

  return (
    <>
      <div class="subbar">
        <label class="search">
          <Icon name="search" />
          <input
            type="search"
            aria-label="Search the documents"
            placeholder="Search all values"
            value={typed}
            onInput={(event) => setTyped(event.currentTarget.value)}
            {...VERBATIM}
          />
        </label>
        <Button icon="plus" iconOnly="narrow" onClick={() => edit()}>
          New document
        </Button>
      </div>
      <ErrorNotice error={error} />
      <div class="fill">
        {documents?.length === 0 && <Placeholder title={search ? "No document matches" : "No documents"} />}
        {documents?.length ? (
          <Table
            key={`${offset} ${search}`}
            label="Documents"
            rows={documents}
            offset={offset}
            hidden={HIDDEN}
            onOpen={edit}
          />
        ) : null}
      </div>
      <div class="status">
        <strong role="status">
          {documents?.length
            ? `${formatCount(offset + 1)}–${formatCount(offset + documents.length)}${total}`
            : ""}
        </strong>
        <div class="pager">
          <IconButton
            icon="left"
            disabled={offset === 0}
            onClick={() => setTurned({ search, offset: offset - PAGE_LENGTH })}
          >
            Previous page
          </IconButton>
          <IconButton
            icon="right"
            disabled={!hasMore}
            onClick={() => setTurned({ search, offset: offset + PAGE_LENGTH })}
          >
            Next page
          </IconButton>
        </div>
      </div>
    </>
  );
}
