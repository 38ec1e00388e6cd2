import type { JSX } from "preact";
import { useId, useMemo, useRef, useState } from "preact/hooks";
import { formatCount } from "../ui/format.ts";
import { useSize } from "../ui/hooks.ts";
import { cellText, columnsOf, type Column } from "./columns.ts";
import { typeOf, valueAt } from "./values.ts";

const ROW_HEIGHT = 30;
const SPARE_ROWS = 10;

interface Props {
  label: string;
  rows: readonly unknown[];
  /** How many rows came before these. */
  offset?: number;
  hidden?: readonly string[];
  onOpen?: (row: unknown) => void;
}

function moveBy(key: string, pageLength: number): number | undefined {
  const moves = {
    ArrowUp: -1,
    ArrowDown: 1,
    PageUp: -pageLength,
    PageDown: pageLength,
    Home: -Infinity,
    End: Infinity,
  };
  return (moves as Record<string, number>)[key];
}

/** Only the rows in view are in the page. The arrow keys choose one, and Enter opens it. */
export function Table({ label, rows, offset = 0, hidden, onOpen }: Props): JSX.Element {
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const columns = useMemo(() => columnsOf(rows, hidden), [rows]);
  const [topRow, setTopRow] = useState(0);
  const [active, setActive] = useState(0);
  const pageLength = Math.max(1, Math.floor(useSize(scroller).height / ROW_HEIGHT) - 1);
  const start = Math.max(0, Math.min(topRow, rows.length - pageLength) - SPARE_ROWS);
  const shown = rows.slice(start, start + pageLength + 2 * SPARE_ROWS);

  const open = (index: number): void => {
    setActive(index);
    if (index < rows.length) onOpen?.(rows[index]);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const move = moveBy(event.key, pageLength);
    if (move === undefined && event.key !== "Enter") return;
    event.preventDefault();
    if (move === undefined) return open(active);
    const next = Math.max(0, Math.min(active + move, rows.length - 1));
    setActive(next);
    scroller.current?.scrollTo({ top: Math.max(next + 1 - pageLength, Math.min(topRow, next)) * ROW_HEIGHT });
  };

  const widths = [formatCount(offset + rows.length).length, ...columns.map(({ width }) => width)];
  const style = {
    "--row-height": `${ROW_HEIGHT}px`,
    "--columns": widths.map((width) => `calc(${width}ch + 22px)`).join(" "),
  };
  return (
    <div
      ref={scroller}
      class="table"
      style={style}
      role="grid"
      tabIndex={0}
      aria-label={label}
      aria-rowcount={rows.length + 1}
      aria-activedescendant={active >= start && active < start + shown.length ? `${id}-${active}` : undefined}
      onScroll={(event) => setTopRow(Math.floor(event.currentTarget.scrollTop / ROW_HEIGHT))}
      onKeyDown={onKeyDown}
    >
      <Header columns={columns} />
      <div
        role="rowgroup"
        style={{ height: `${rows.length * ROW_HEIGHT}px`, paddingTop: `${start * ROW_HEIGHT}px` }}
      >
        {shown.map((row, position) => {
          const index = start + position;
          return (
            <div
              key={index}
              id={`${id}-${index}`}
              role="row"
              aria-rowindex={index + 2}
              aria-selected={index === active}
              onClick={() => getSelection()?.type !== "Range" && open(index)}
            >
              <div role="rowheader">{formatCount(offset + index + 1)}</div>
              {columns.map((column, place) => (
                <Cell key={place} column={column} row={row} />
              ))}
            </div>
          );
        })}
      </div>
    </div>
  );
}

function Header({ columns }: { columns: readonly Column[] }): JSX.Element {
  return (
    <div role="row" aria-rowindex={1}>
      <div role="columnheader">#</div>
      {columns.map(({ path, isNumeric }, place) => (
        <div key={place} role="columnheader" class={isNumeric ? "numeric" : ""}>
          {path.length > 1 && <span>{path[0]}.</span>}
          {path.at(-1) ?? "value"}
        </div>
      ))}
    </div>
  );
}

function Cell({ column, row }: { column: Column; row: unknown }): JSX.Element {
  const value = valueAt(row, column.path);
  return (
    <div role="gridcell" class={column.isNumeric ? "numeric" : ""} data-type={typeOf(value)}>
      {cellText(value)}
    </div>
  );
}
