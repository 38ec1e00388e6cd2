import { signal } from "@preact/signals";
import type { FunctionComponent } from "preact";
import { useLoaded } from "./hooks.ts";
import { ErrorNotice } from "./notice.tsx";

/** A component whose code is fetched when it is first shown. */
export function lazy<Props extends object>(
  load: () => Promise<FunctionComponent<Props>>,
): FunctionComponent<Props> {
  const loaded = signal<FunctionComponent<Props>>();
  return function Lazy(props) {
    const { error } = useLoaded(async () => void (loaded.value ??= await load()), []);
    const Component = loaded.value;
    return Component ? <Component {...props} /> : <ErrorNotice error={error} />;
  };
}
