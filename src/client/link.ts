import type { ArangoError } from "../values/errors.ts";
import type { Endpoint } from "../worker/protocol.ts";

/** The way to an engine: through a worker, or in Node straight to it. */
export interface Link {
  readonly endpoint: Endpoint;
  /** Resolves, with the cause, if the engine is gone. */
  readonly died: Promise<ArangoError>;
  terminate(): void;
}
