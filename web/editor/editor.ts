import { lazy } from "../ui/lazy.tsx";

/** CodeMirror weighs more than the rest of the page, which need not wait for it. */
export const Editor = lazy(async () => (await import("./code-mirror.tsx")).CodeMirror);
