import { ErrorNum, type ArangoError } from "../values/errors.ts";
import { countLineBreaks, lineError, MAX_RECORD_LENGTH } from "./report.ts";

export interface CsvSink {
  row(cells: string[], line: number): void;
  /** A row whose quotes are wrong. Parsing goes on after it unless this throws. */
  malformed(error: ArangoError, line: number): void;
}

/** Splits text into rows and cells as it arrives. Spaces around a cell count only inside quotes. */
export class CsvParser {
  /** The first line on which spaces were removed. */
  paddedLine: number | undefined;
  readonly #delimiter: string;
  readonly #sink: CsvSink;
  #line: number;
  #rest = "";
  /** An unfinished row is read again only once its text has doubled, which keeps a long one linear. */
  #retryLength = 0;

  constructor(delimiter: string, sink: CsvSink, firstLine = 1) {
    this.#delimiter = delimiter;
    this.#sink = sink;
    this.#line = firstLine;
  }

  push(chunk: string): void {
    if ((this.#rest += chunk).length >= this.#retryLength) this.#readRows(this.#rest);
  }

  end(): void {
    // DOS programs end a file with Ctrl-Z.
    if (this.#rest.endsWith("\x1a")) this.#rest = this.#rest.slice(0, -1);
    if (this.#rest !== "") this.#readRows(this.#rest.endsWith("\n") ? this.#rest : `${this.#rest}\n`);
    if (this.#rest !== "") throw lineError(ErrorNum.corruptedCsv, this.#line, "a quote is never closed");
  }

  #readRows(text: string): void {
    let start = 0;
    for (let end; (end = text.indexOf("\n", start)) >= 0; start = end + 1) {
      const line = text.slice(start, end);
      if (line.includes('"')) {
        if ((end = this.#readQuotedRow(text, start, end)) < 0) break;
        this.#line += 1 + countLineBreaks(text.slice(start, end));
      } else {
        const cells = line.split(this.#delimiter);
        for (let i = 0; i < cells.length; i++) cells[i] = this.#trim(cells[i] as string);
        this.#sink.row(cells, this.#line++);
      }
    }
    this.#rest = text.slice(start);
    this.#retryLength = Math.min(2 * this.#rest.length, MAX_RECORD_LENGTH + 1);
    if (this.#rest.length > MAX_RECORD_LENGTH) {
      const message = "the row is longer than 16 MiB; is a closing quote missing?";
      throw lineError(ErrorNum.documentTooLarge, this.#line, message);
    }
  }

  #trim(cell: string): string {
    const trimmed = cell.trim();
    if (trimmed.length < cell.length) this.paddedLine ??= this.#line;
    return trimmed;
  }

  /** Returns where the row ends, or -1 if the text ends first. */
  #readQuotedRow(text: string, start: number, firstLineEnd: number): number {
    const cells: string[] = [];
    let lineEnd = firstLineEnd;
    const cellEnd = (from: number): number => {
      let at = from;
      while (at < lineEnd && text[at] !== this.#delimiter) at++;
      return at;
    };
    for (let at = start, end; at <= lineEnd; at = end + 1) {
      const bare = text.slice(at, (end = cellEnd(at)));
      if (bare.trimStart()[0] !== '"') {
        cells.push(this.#trim(bare));
        continue;
      }
      const open = at + bare.indexOf('"');
      let close = text.indexOf('"', open + 1);
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close < 0 || (close > lineEnd && (lineEnd = text.indexOf("\n", close)) < 0)) return -1;
      if (text.slice(close + 1, (end = cellEnd(close + 1))).trim() !== "") {
        const message = `text follows the closing quote of cell ${cells.length + 1}; write a quote inside a cell as ""`;
        this.#sink.malformed(lineError(ErrorNum.corruptedCsv, this.#line, message), this.#line);
        // The quote may belong to a later row, which must not be lost with this one.
        return firstLineEnd;
      }
      cells.push(text.slice(open + 1, close).replaceAll('""', '"'));
    }
    this.#sink.row(cells, this.#line);
    return lineEnd;
  }
}
