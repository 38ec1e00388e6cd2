import { ArangoError, ErrorNum } from "./errors.ts";

/** What a query from the `aql` tag knows of itself. `gaps` are the offsets at which `undefined` added nothing. */
interface Tagged {
  readonly query: string;
  readonly _source?: () => { readonly gaps?: readonly number[] };
}

/** Names the likely cause of a syntax error that follows an interpolated `undefined`. */
export function blameGap(error: ArangoError, query: unknown): ArangoError {
  const { errorNum, position } = error;
  if (errorNum !== ErrorNum.queryParse || !position) return error;
  const { query: text, _source } = Object(query) as Tagged;
  const gap = _source?.().gaps?.findLast((offset) => offset <= position.offset);
  if (gap === undefined) return error;
  const before = JSON.stringify(text.slice(0, gap).replace(/\s+/g, " ").trim().slice(-30));
  return new ArangoError(
    errorNum,
    `${error.message}. The value interpolated after ${before} is undefined, which adds nothing; for no value, pass null`,
    { position },
  );
}
