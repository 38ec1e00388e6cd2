import type { JSX } from "preact";
import type { Size } from "../ui/hooks.ts";
import { toScreen, type Camera, type Point } from "./camera.ts";

/** A dot that stands for a value. It keeps its size when the view is zoomed. */
export interface Mark extends Point {
  readonly radius: number;
  /** Written beside the dot, if there is room. */
  readonly label: string;
  /** Shown under the pointer. */
  readonly title: string;
  readonly value: unknown;
  /** Marks of one group share a colour. */
  readonly group: number;
}

const COLOURS = 4;
const CHARACTER_WIDTH = 6.6;
const LINE_HEIGHT = 13;
/** Among more dots than this, labels would hide more than they tell. */
const MAX_LABELLED = 250;

export function visibleMarks(marks: readonly Mark[], camera: Camera, { width, height }: Size): Mark[] {
  return marks
    .map((mark) => ({ ...mark, ...toScreen(mark, camera) }))
    .filter(({ x, y }) => x > -10 && y > -10 && x < width + 10 && y < height + 10);
}

function circlePath({ x, y, radius }: Mark): string {
  return `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
}

/** Gives each label, largest dot first, a side of its dot where it covers no other label or dot. */
function placeLabels(marks: readonly Mark[]): (Point & { text: string })[] {
  const taken = marks.map(({ x, y, radius }) => ({ x: x - radius, y, width: 2 * radius, height: radius }));
  return marks
    .toSorted((a, b) => b.radius - a.radius)
    .flatMap(({ x, y, radius, label }) => {
      const width = label.length * CHARACTER_WIDTH;
      const left = [x + radius + 3, x - radius - 3 - width].find((start) =>
        taken.every(
          (box) =>
            Math.abs(box.y - y) > (box.height + LINE_HEIGHT) / 2 ||
            box.x > start + width ||
            box.x + box.width < start,
        ),
      );
      if (left === undefined || !label) return [];
      taken.push({ x: left, y, width, height: LINE_HEIGHT });
      return [{ x: left + width / 2, y, text: label }];
    });
}

/** Draws the dots of each colour as one path, which stays quick with many thousands. */
export function Marks({ marks }: { marks: readonly Mark[] }): JSX.Element {
  const labels = marks.length <= MAX_LABELLED ? placeLabels(marks) : [];
  return (
    <>
      {Array.from({ length: COLOURS }, (_, colour) => (
        <path
          key={colour}
          class={`marks colour-${colour}`}
          d={marks
            .filter(({ group }) => group % COLOURS === colour)
            .map(circlePath)
            .join("")}
        />
      ))}
      {labels.map(({ x, y, text }, index) => (
        <text key={index} x={x} y={y}>
          {text}
        </text>
      ))}
    </>
  );
}
