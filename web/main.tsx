import { render } from "preact";
import { App } from "./app.tsx";

render(<App />, document.getElementById("console") ?? document.body);

// Plain HTTP pages have no service workers, and private windows may refuse them. The console works without.
if (import.meta.env.PROD && "serviceWorker" in navigator) {
  addEventListener(
    "load",
    () => void navigator.serviceWorker.register("service-worker.js").catch(console.warn),
  );
}
