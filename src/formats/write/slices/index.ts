import { encode } from 'fast-png';
import { voxelReader } from '../../../compute/cells.ts';
import type { Task } from '../../../core/task.ts';
import type { Volume } from '../../../volume/volume.ts';
import type { OutputFile } from '../../file.ts';
import { mix, type Colour } from '../colours.ts';
import type { WriteOptions } from '../options.ts';
import { Canvas, LETTER_HEIGHT, LETTER_WIDTH } from './canvas.ts';
import { paletteOf, type Palette } from './palette.ts';

const COLUMNS = 5;
/** Pixels across the grid's longest side. */
const PANEL = 300;
const GAP = 12;
const LINE = LETTER_HEIGHT + 8;
/** Room at the left for each row's axes. */
const MARGIN = 2 * LETTER_WIDTH + 2 * GAP;
const LEGEND = 240;
const PAPER: Colour = [14, 15, 18];
const INK: Colour = [226, 228, 232];
const FAINT: Colour = [140, 146, 158];

/** For each row of slices: the axis that it cuts, and those that point right and up. */
const views = [
  { cut: 2, right: 0, up: 1 },
  { cut: 0, right: 2, up: 1 },
  { cut: 1, right: 0, up: 2 },
] as const;
type View = (typeof views)[number];

/** A picture for a quick look: five slices across each axis, all to one scale, with their places and a legend. */
export async function write(path: string, volume: Volume, _options: WriteOptions, task: Task): Promise<OutputFile[]> {
  const { size, origin, voxelSize } = volume.grid;
  const pixels = size.map((voxels) => Math.max(Math.round((PANEL * voxels) / Math.max(...size)), 1));
  const rowHeights = views.map(({ up }) => LINE + Math.max(pixels[up], 2 * LINE) + GAP);
  const canvas = new Canvas(
    MARGIN + COLUMNS * (PANEL + GAP),
    rowHeights.reduce((sum, height) => sum + height, 2 * GAP + LINE),
    PAPER,
  );
  const palette = paletteOf(volume);
  canvas.write(MARGIN, GAP, `${volume.kind}   ${size.join(' × ')}   voxel ${short(voxelSize)}`, INK);
  drawLegend(canvas, palette);

  let top = 2 * GAP + LINE;
  for (const [row, view] of views.entries()) {
    canvas.write(GAP, top + LINE, `${'xyz'[view.up]}↑`, FAINT);
    canvas.write(GAP, top + 2 * LINE, `${'xyz'[view.right]}→`, FAINT);
    for (let column = 0; column < COLUMNS; column++) {
      const left = MARGIN + column * (PANEL + GAP);
      const plane = Math.floor(((column + 1) * size[view.cut]) / (COLUMNS + 1));
      // Rounded to a tenth of a voxel, so that neighbouring slices read differently at survey coordinates too.
      const decimals = Math.min(Math.max(1 - Math.floor(Math.log10(voxelSize)), 0), 20);
      const place = Number((origin[view.cut] + plane * voxelSize).toFixed(decimals));
      canvas.write(left, top, `${'xyz'[view.cut]} = ${place}`, INK);
      const [width, height] = [pixels[view.right], pixels[view.up]];
      canvas.paint(left, top + LINE, width, height, slicePainter(volume, view, plane, width, height, palette));
      await task.pause();
    }
    top += rowHeights[row];
  }
  const { width, height, data } = canvas;
  return [{ path, chunks: [encode({ width, height, data, channels: 3 }).slice()] }];
}

function slicePainter(
  volume: Volume,
  { cut, right, up }: View,
  plane: number,
  width: number,
  height: number,
  palette: Palette,
): (x: number, y: number) => Colour {
  const { size } = volume.grid;
  const read = voxelReader(volume);
  const index = [0, 0, 0];
  index[cut] = plane;
  const voxel = (u: number, v: number): number => {
    index[right] = Math.min(Math.max(u, 0), size[right] - 1);
    index[up] = Math.min(Math.max(v, 0), size[up] - 1);
    return read(index[0], index[1], index[2]);
  };
  const colourAt = (x: number, y: number): Colour => {
    const u = (x / width) * size[right] - 0.5;
    const v = (1 - y / height) * size[up] - 0.5;
    if (volume.kind === 'occupancy') return palette.colourOf(voxel(Math.round(u), Math.round(v)));
    const i = Math.floor(u);
    const j = Math.floor(v);
    const below = voxel(i, j) * (1 + i - u) + voxel(i + 1, j) * (u - i);
    const above = voxel(i, j + 1) * (1 + i - u) + voxel(i + 1, j + 1) * (u - i);
    return palette.colourOf(below + (above - below) * (v - j));
  };
  // Two samples on a diagonal smooth the edges.
  return (x, y) => mix(colourAt(x + 0.25, y + 0.25), colourAt(x + 0.75, y + 0.75), 0.5);
}

function drawLegend(canvas: Canvas, palette: Palette): void {
  const { low, high } = palette;
  const end = canvas.width - GAP - short(high).length * LETTER_WIDTH;
  const start = end - GAP - LEGEND;
  canvas.write(end, GAP, short(high), FAINT);
  canvas.paint(start, GAP, LEGEND, LETTER_HEIGHT, (x) => palette.colourOf(low + ((high - low) * (x + 0.5)) / LEGEND));
  canvas.write(start - GAP - short(low).length * LETTER_WIDTH, GAP, short(low), FAINT);
}

function short(value: number): string {
  return String(Number(value.toPrecision(3)));
}
