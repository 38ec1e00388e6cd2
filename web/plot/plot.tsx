import { useSignal, type Signal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo, useRef } from "preact/hooks";
import { IconButton } from "../ui/button.tsx";
import { useSize, type Size } from "../ui/hooks.ts";
import { distance, pointOf, useCamera, type Camera, type Point } from "./camera.ts";
import { Marks, visibleMarks, type Mark } from "./marks.tsx";

export interface Scene {
  readonly marks: readonly Mark[];
  /** What lies under the marks. */
  readonly backdrop: (camera: Camera) => JSX.Element;
}

interface Props {
  /** Says what is drawn, in a corner and to screen readers. */
  caption: string;
  /** Fits the drawing to a size. It is called again when the size, or the function, changes. */
  arrange: (size: Size) => Scene;
  onOpen: (value: unknown) => void;
}

const REACH = 14;

function markAt(point: Point, marks: readonly Mark[]): Mark | undefined {
  const near = marks.filter((mark) => distance(mark, point) < REACH);
  return near.sort((a, b) => distance(a, point) - distance(b, point))[0];
}

/** A drawing that can be panned and zoomed, and whose marks can be opened. */
export function Plot({ caption, arrange, onOpen }: Props): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const size = useSize(frame);
  const { camera, handlers, zoom, reset, wasDragged } = useCamera({ x: size.width / 2, y: size.height / 2 });
  const scene = useMemo(() => (size.width > 0 ? arrange(size) : undefined), [arrange, size]);
  const marks = visibleMarks(scene?.marks ?? [], camera, size);
  const pointer = useSignal<Point>();
  const open = (event: MouseEvent): void => {
    const mark = markAt(pointOf(event), marks);
    if (mark && !wasDragged()) onOpen(mark.value);
  };
  return (
    <figure class="plot">
      <div
        ref={frame}
        role="img"
        aria-label={caption}
        tabIndex={0}
        onClick={open}
        onMouseMove={(event) => (pointer.value = pointOf(event))}
        onMouseLeave={() => (pointer.value = undefined)}
        {...handlers}
      >
        <svg aria-hidden="true">
          {scene?.backdrop(camera)}
          <Marks marks={marks} />
        </svg>
        <Tooltip pointer={pointer} marks={marks} />
      </div>
      <div class="plot-tools">
        <IconButton icon="plus" onClick={() => zoom(2)}>
          Zoom in
        </IconButton>
        <IconButton icon="minus" onClick={() => zoom(1 / 2)}>
          Zoom out
        </IconButton>
        <IconButton icon="fit" onClick={reset}>
          Fit to view
        </IconButton>
      </div>
      <figcaption>{caption}</figcaption>
    </figure>
  );
}

/** Reads the pointer itself, so that moving it does not redraw the plot. */
function Tooltip({
  pointer,
  marks,
}: {
  pointer: Signal<Point | undefined>;
  marks: readonly Mark[];
}): JSX.Element | null {
  const mark = pointer.value && markAt(pointer.value, marks);
  if (!mark?.title) return null;
  return (
    <div class="tooltip" style={{ left: `${mark.x}px`, top: `${mark.y - mark.radius}px` }}>
      {mark.title}
    </div>
  );
}
