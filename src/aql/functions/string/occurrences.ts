import type { FunctionContext } from "../definition.ts";
import { reservePieces, reserveText } from "./reserve.ts";

/** A stretch of a text that is to be cut out, and the texts that take its place. */
export interface Occurrence {
  readonly start: number;
  readonly end: number;
  readonly inserts: readonly string[];
}

/** Replaces the first `limit` occurrences. */
export function replaceOccurrences(
  context: FunctionContext,
  text: string,
  occurrences: Iterable<Occurrence>,
  limit: number,
): string {
  let result = "";
  let copiedUpTo = 0;
  let count = 0;
  for (const { start, end, inserts } of occurrences) {
    if (count++ >= limit) break;
    context.tick();
    const addedLength = inserts.reduce((sum, insert) => sum + insert.length, 0);
    reserveText(context, result.length + addedLength + text.length - copiedUpTo);
    result += text.slice(copiedUpTo, start) + inserts.join("");
    copiedUpTo = end;
  }
  return result + text.slice(copiedUpTo);
}

/** The first `limit` pieces between the occurrences, with their inserts as pieces of their own. */
export function splitAtOccurrences(
  context: FunctionContext,
  text: string,
  occurrences: Iterable<Occurrence>,
  limit: number,
): string[] {
  const pieces: string[] = [];
  let pieceStart = 0;
  for (const { start, end, inserts } of occurrences) {
    if (pieces.length >= limit) break;
    // An empty separator splits between characters only, never off an empty piece.
    if (start === end && (start === pieceStart || start === text.length)) continue;
    context.tick();
    reservePieces(context, pieces.length);
    pieces.push(text.slice(pieceStart, start));
    for (const insert of inserts) pieces.push(insert);
    pieceStart = end;
  }
  pieces.push(text.slice(pieceStart));
  return pieces.length > limit ? pieces.slice(0, limit) : pieces;
}
