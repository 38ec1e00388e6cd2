import { effect } from "@preact/signals";
import type { JSX } from "preact";
import { stored } from "../state/stored.ts";
import { IconButton } from "../ui/button.tsx";

const theme = stored<"system" | "light" | "dark">("theme", "system");
effect(() => void (document.documentElement.dataset.theme = theme.value));

/** Goes from the system's theme to the other one, and back. */
function toggleTheme(): void {
  const other = matchMedia("(prefers-color-scheme: dark)").matches ? "light" : "dark";
  theme.value = theme.value === other ? "system" : other;
}

export function ThemeButton(): JSX.Element {
  return (
    <IconButton icon="theme" onClick={toggleTheme}>
      Switch between light and dark
    </IconButton>
  );
}
