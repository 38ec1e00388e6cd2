import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { Editor } from "../editor/editor.ts";
import { formatCount } from "../ui/format.ts";
import { Notice } from "../ui/notice.tsx";

const MAX_ROWS = 5000;

export function JsonView({ rows }: { rows: readonly unknown[] }): JSX.Element {
  const text = useMemo(() => JSON.stringify(rows.slice(0, MAX_ROWS), null, 2), [rows]);
  return (
    <>
      {rows.length > MAX_ROWS && (
        <Notice tone="warning">
          These are the first {formatCount(MAX_ROWS)} rows. An export has them all.
        </Notice>
      )}
      <Editor label="Rows as JSON" text={text} />
    </>
  );
}
