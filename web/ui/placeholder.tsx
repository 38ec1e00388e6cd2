import type { ComponentChildren, JSX } from "preact";

interface Props {
  title: string;
  level?: "h1" | "h2";
  children?: ComponentChildren;
}

/** Stands where there is nothing to show, and says why. */
export function Placeholder({ title, level: Heading = "h2", children }: Props): JSX.Element {
  return (
    <div class="placeholder">
      <Heading>{title}</Heading>
      {children}
    </div>
  );
}
