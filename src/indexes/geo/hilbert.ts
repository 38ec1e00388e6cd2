/** Bits per coordinate: cells are at most 15 cm wide. */
const CURVE_ORDER = 28;
const CELLS = 2 ** CURVE_ORDER;

/** Indexed by the curve's orientation in a square (times 4) plus a quadrant of that square. */
const VISITING_ORDER = [0, 1, 3, 2, 0, 3, 1, 2, 2, 3, 1, 0, 2, 1, 3, 0];
const NEXT_ORIENTATION = [1, 0, 3, 0, 0, 2, 1, 1, 2, 1, 2, 3, 3, 3, 0, 2];

/**
 * Four levels at once. An index is an orientation, 4 bits of column and 4 bits of row;
 * an entry is the next orientation and 8 bits of position.
 */
const STRIDES = Uint16Array.from({ length: 1024 }, (_, index) => {
  let position = 0;
  let orientation = index >> 8;
  for (let bit = 3; bit >= 0; bit--) {
    const step = (orientation << 2) | (((index >> (bit + 4)) & 1) << 1) | ((index >> bit) & 1);
    position = position * 4 + (VISITING_ORDER[step] as number);
    orientation = NEXT_ORIENTATION[step] as number;
  }
  return (orientation << 8) | position;
});

function cellOf(degrees: number): number {
  return Math.min(Math.floor(((degrees + 180) / 360) * CELLS), CELLS - 1);
}

/**
 * How far along a Hilbert curve over the map a place is. Places close on the curve are close on Earth.
 * A double may round off the last three bits, which only merges neighbouring cells.
 */
export function curvePosition(latitude: number, longitude: number): number {
  const column = cellOf(longitude);
  const row = cellOf(latitude);
  let position = 0;
  let stride = 0;
  for (let bit = CURVE_ORDER - 4; bit >= 0; bit -= 4) {
    stride = STRIDES[(stride & 0x300) | (((column >> bit) & 15) << 4) | ((row >> bit) & 15)] as number;
    position = position * 256 + (stride & 0xff);
  }
  return position;
}
