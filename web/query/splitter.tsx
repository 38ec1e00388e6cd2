import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";

const MIN_HEIGHT = 72;
const ROOM_BELOW = 220;
const STEPS: Readonly<Record<string, number>> = { ArrowUp: -24, ArrowDown: 24 };

/** Sets the height of what is above it, by dragging or with the arrow keys. */
export function Splitter({ label, height }: { label: string; height: Signal<number> }): JSX.Element {
  const grip = useRef(0);
  const maxHeight = Math.max(MIN_HEIGHT, innerHeight - ROOM_BELOW);
  const resize = (wanted: number): void =>
    void (height.value = Math.max(MIN_HEIGHT, Math.min(wanted, maxHeight)));
  return (
    <div
      class="splitter"
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-valuemin={MIN_HEIGHT}
      aria-valuemax={maxHeight}
      aria-valuenow={Math.round(height.value)}
      onKeyDown={({ key }) => resize(height.value + (STEPS[key] ?? 0))}
      onPointerDown={({ currentTarget, pointerId, clientY }) => {
        currentTarget.setPointerCapture(pointerId);
        grip.current = clientY - height.value;
      }}
      onPointerMove={({ currentTarget, pointerId, clientY }) => {
        if (currentTarget.hasPointerCapture(pointerId)) resize(clientY - grip.current);
      }}
    />
  );
}
