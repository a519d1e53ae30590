import { encode } from 'fast-png';
import { diverging, heat, ramp, type Colour } from '../../src/formats/write/colours.ts';
import { Canvas, LETTER_HEIGHT, LETTER_WIDTH } from '../../src/formats/write/slices/canvas.ts';

export const SLICE_SIDE = 240;

const GAP = 8;
const LINE = LETTER_HEIGHT + 2 * GAP;
const PAPER: Colour = [255, 255, 255];
const INK: Colour = [34, 34, 34];
/** Error maps span these powers of ten. */
const LEAST = -7;
const MOST = 0;

export interface Slice {
  readonly name: string;
  readonly values: Float32Array;
}

/** A row of fields, the truth first, and under it the maps of their errors. `range` spans the fields' colours. */
export function slicePicture(
  truth: Float32Array,
  slices: readonly Slice[],
  range: readonly [number, number],
  contours = 0,
): Uint8Array {
  const step = SLICE_SIDE + GAP;
  const canvas = new Canvas(GAP + (slices.length + 1) * step, LINE + 2 * step, PAPER);
  const draw = (left: number, top: number, colourOf: (pixel: number) => Colour): void =>
    canvas.paint(left, top, SLICE_SIDE, SLICE_SIDE, (x, y) => colourOf(y * SLICE_SIDE + x));
  const fieldColour = (value: number): Colour => {
    const place = (value - range[0]) / (range[1] - range[0]);
    return ramp(diverging, contours > 0 ? Math.round(place * contours) / contours : place);
  };
  for (const [column, { name, values }] of [{ name: 'Truth', values: truth }, ...slices].entries()) {
    const left = GAP + column * step;
    canvas.write(left, GAP, name, INK);
    draw(left, LINE, (pixel) => fieldColour(values[pixel]));
    if (column === 0) continue;
    draw(left, LINE + step, (pixel) => errorColour(Math.log10(Math.abs(values[pixel] - truth[pixel]) + 1e-30)));
  }
  drawLegend(canvas, LINE + step);
  const { width, height, data } = canvas;
  return encode({ width, height, data, channels: 3 });
}

/** In thirds of a decade: few colours keep a noisy picture small. */
function errorColour(power: number): Colour {
  return ramp(heat, (Math.round(3 * power) / 3 - LEAST) / (MOST - LEAST));
}

function drawLegend(canvas: Canvas, top: number): void {
  const left = GAP + SLICE_SIDE - 24;
  const length = SLICE_SIDE - LETTER_HEIGHT;
  canvas.write(GAP, top + length / 2, 'Error', INK);
  canvas.paint(left, top + LETTER_HEIGHT / 2, 16, length, (_, y) => errorColour(MOST - ((MOST - LEAST) * y) / length));
  for (let power = LEAST; power <= MOST; power++) {
    const text = power === 0 ? '1' : `1e${power}`;
    canvas.write(
      left - GAP - text.length * LETTER_WIDTH,
      top + Math.round((length * (MOST - power)) / (MOST - LEAST)),
      text,
      INK,
    );
  }
}
