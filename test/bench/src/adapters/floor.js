import { connect } from "../workers/connect.js";

export const open = () =>
  connect(new Worker(new URL("../workers/floor.js", import.meta.url), { type: "module" }));
