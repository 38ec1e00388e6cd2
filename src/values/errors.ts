import { ErrorNum, httpStatusOf } from "./error-numbers.ts";

export { ErrorNum };

/** A place in a query or a file. Lines and columns count from 1, offsets from 0. */
export interface Position {
  readonly line: number;
  readonly column: number;
  readonly offset: number;
}

export interface ErrorDetails {
  /** The HTTP status, where it is not the usual one for the error number. */
  readonly code?: number;
  readonly position?: Position;
  /** The stored document, when a `_rev` precondition failed. */
  readonly document?: { readonly _key: string; readonly _id: string; readonly _rev: string };
  /** True when a call was cut off, so that its write is either stored whole or not at all. */
  readonly mayHaveBeenApplied?: boolean;
}

/** An error as plain data. Structured clone and Comlink both drop the fields of an `Error`. */
export interface ErrorData extends ErrorDetails {
  readonly errorNum: number;
  readonly errorMessage: string;
}

/** The one class of error that Zutano throws, with the fields of the arangojs class of that name. */
export class ArangoError extends Error {
  override readonly name = "ArangoError";
  readonly isArangoError = true;
  readonly error = true;
  /** ArangoDB's number for this kind of error; see `ErrorNum`. */
  readonly errorNum: number;
  /** The HTTP status that an ArangoDB server would answer with. */
  readonly code: number;
  declare readonly position?: Position;
  declare readonly document?: ErrorDetails["document"];
  declare readonly mayHaveBeenApplied?: boolean;

  constructor(errorNum: number, message: string, details: ErrorDetails = {}) {
    super(message);
    Object.assign(this, details);
    this.errorNum = errorNum;
    this.code = details.code ?? httpStatusOf(errorNum);
  }

  get errorMessage(): string {
    return this.message;
  }

  toJSON(): ErrorData & { readonly error: true; readonly code: number } {
    const { errorNum, errorMessage, code, position, document, mayHaveBeenApplied } = this;
    return {
      error: true,
      errorNum,
      errorMessage,
      code,
      ...(position && { position }),
      ...(document && { document }),
      ...(mayHaveBeenApplied !== undefined && { mayHaveBeenApplied }),
    };
  }
}

/** Whether `error` came from Zutano, or from arangojs. Works across bundles, unlike `instanceof`. */
export function isArangoError(error: unknown): error is ArangoError {
  return (
    typeof error === "object" && error !== null && "isArangoError" in error && error.isArangoError === true
  );
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toArangoError(error: unknown): ArangoError {
  if (isArangoError(error)) return error;
  return Object.assign(new ArangoError(ErrorNum.internal, messageOf(error)), { cause: error });
}

export function fromErrorData({ errorNum, errorMessage, ...details }: ErrorData): ArangoError {
  return new ArangoError(errorNum, errorMessage, details);
}

export function badParameter(message: string): ArangoError {
  return new ArangoError(ErrorNum.badParameter, message);
}
