/** Bits per coordinate: cells are at most 60 cm wide, and a position on the curve still fits a double. */
export const CURVE_ORDER = 26;
const CELLS = 2 ** CURVE_ORDER;

/** Indexed by the curve's orientation in a square (times 4) plus a quadrant of that square. */
const VISITING_ORDER = Uint8Array.of(0, 1, 3, 2, 0, 3, 1, 2, 2, 3, 1, 0, 2, 1, 3, 0);
const NEXT_ORIENTATION = Uint8Array.of(1, 0, 3, 0, 0, 2, 1, 1, 2, 1, 2, 3, 3, 3, 0, 2);

function cellOf(degrees: number): number {
  return Math.min(Math.floor(((degrees + 180) / 360) * CELLS), CELLS - 1);
}

/** How far along a Hilbert curve over the map a place is. Places close on the curve are close on Earth. */
export function curvePosition(latitude: number, longitude: number): number {
  const column = cellOf(longitude);
  const row = cellOf(latitude);
  let position = 0;
  let orientation = 0;
  for (let bit = CURVE_ORDER - 1; bit >= 0; bit--) {
    const step = (orientation << 2) | (((column >> bit) & 1) << 1) | ((row >> bit) & 1);
    position = position * 4 + (VISITING_ORDER[step] as number);
    orientation = NEXT_ORIENTATION[step] as number;
  }
  return position;
}
