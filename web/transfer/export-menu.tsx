import type { JSX } from "preact";
import type { ExportFormat } from "zutano";
import { Menu } from "../ui/menu.tsx";
import { attempt } from "../ui/toasts.tsx";
import { download } from "./files.ts";

const FORMATS = [
  ["json", "JSON"],
  ["jsonl", "JSON Lines"],
  ["csv", "CSV"],
] as const;

export function ExportMenu({
  name,
  create,
}: {
  name: string;
  create: (format: ExportFormat) => Promise<Blob>;
}): JSX.Element {
  const items = FORMATS.map(([format, label]) => ({
    label,
    run: () => attempt(async () => download(await create(format), `${name}.${format}`)),
  }));
  return (
    <Menu tone="quiet" icon="download" iconOnly="narrow" items={items}>
      Export
    </Menu>
  );
}
