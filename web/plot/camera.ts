import { useSignal } from "@preact/signals";
import type { HTMLAttributes } from "preact";
import { useRef } from "preact/hooks";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Takes a point of the drawing to the screen: scaled first, then moved. */
export interface Camera extends Point {
  readonly scale: number;
}

export interface CameraControls {
  readonly camera: Camera;
  readonly handlers: HTMLAttributes<HTMLDivElement>;
  readonly zoom: (factor: number) => void;
  readonly reset: () => void;
  /** Whether the pointer moved while it was last down, which makes a click the end of a drag. */
  readonly wasDragged: () => boolean;
}

export const MIN_SCALE = 1 / 8;
const MAX_SCALE = 2000;
const DRAG_THRESHOLD = 4;
const HOME: Camera = { x: 0, y: 0, scale: 1 };
const PANS: Readonly<Record<string, [number, number]>> = {
  ArrowLeft: [60, 0],
  ArrowRight: [-60, 0],
  ArrowUp: [0, 60],
  ArrowDown: [0, -60],
};
const ZOOMS: Readonly<Record<string, number>> = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 };

export function toScreen({ x, y }: Point, camera: Camera): Point {
  return { x: x * camera.scale + camera.x, y: y * camera.scale + camera.y };
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

export function pointOf(event: MouseEvent): Point {
  const { left, top } = (event.currentTarget as Element).getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

/** Pans and zooms by dragging, pinching, the wheel and the keyboard. */
export function useCamera(centre: Point): CameraControls {
  const camera = useSignal(HOME);
  const pointers = useRef(new Map<number, Point>()).current;
  const travel = useRef(0);

  const pan = (right: number, down: number): void => {
    const { x, y, scale } = camera.value;
    camera.value = { x: x + right, y: y + down, scale };
  };
  const zoom = (factor: number, around = centre): void => {
    const { x, y, scale: before } = camera.value;
    const scale = Math.max(MIN_SCALE, Math.min(before * factor, MAX_SCALE));
    const ratio = scale / before;
    camera.value = { x: around.x + (x - around.x) * ratio, y: around.y + (y - around.y) * ratio, scale };
  };

  const handlers: HTMLAttributes<HTMLDivElement> = {
    onPointerDown(event) {
      event.currentTarget.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, pointOf(event));
      travel.current = 0;
    },
    onPointerMove(event) {
      const [before, now] = [pointers.get(event.pointerId), pointOf(event)];
      if (!before) return;
      pointers.set(event.pointerId, now);
      travel.current += distance(before, now);
      const other = [...pointers.values()].find((point) => point !== now);
      if (other) zoom(distance(now, other) / Math.max(distance(before, other), 1), other);
      else pan(now.x - before.x, now.y - before.y);
    },
    onLostPointerCapture: ({ pointerId }) => pointers.delete(pointerId),
    onWheel(event) {
      event.preventDefault();
      zoom(2 ** (-event.deltaY / 400), pointOf(event));
    },
    onKeyDown({ key }) {
      if (PANS[key]) pan(...PANS[key]);
      if (ZOOMS[key]) zoom(ZOOMS[key]);
    },
  };
  return {
    camera: camera.value,
    handlers,
    zoom,
    reset: () => void (camera.value = HOME),
    wasDragged: () => travel.current > DRAG_THRESHOLD,
  };
}
