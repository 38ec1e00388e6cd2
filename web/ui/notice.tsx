import type { ComponentChildren, JSX } from "preact";
import { messageOf } from "./format.ts";
import { Icon } from "./icon.tsx";

export function Notice({
  tone,
  children,
}: {
  tone: "error" | "warning";
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class={`notice ${tone}`} role={tone === "error" ? "alert" : "note"}>
      <Icon name="alert" />
      <div>{children}</div>
    </div>
  );
}

export function ErrorNotice({ error }: { error: unknown }): JSX.Element | null {
  return error === undefined ? null : <Notice tone="error">{messageOf(error)}</Notice>;
}
