import { connect } from "../workers/connect.js";

export const open = () =>
  connect(new Worker(new URL("../workers/pglite.js", import.meta.url), { type: "module" }));
