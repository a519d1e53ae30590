import { valueRange } from '../../../volume/ops/value-range.ts';
import type { Volume } from '../../../volume/volume.ts';
import { heat, mix, ramp, type Colour } from '../colours.ts';

/** How a volume's values are shown, and the span of the legend. */
export interface Palette {
  readonly low: number;
  readonly high: number;
  colourOf(value: number): Colour;
}

const EMPTY: Colour = [24, 30, 44];
const SOLID: Colour = [232, 134, 44];
const within: Colour[] = [[255, 214, 150], SOLID];
const without: Colour[] = [[62, 104, 160], [36, 54, 86], EMPTY];
const windings: Colour[] = [[200, 236, 255], [60, 140, 226], EMPTY, SOLID, [255, 240, 200]];
const CONTOURS = 12;
/** Voxels of distance below which contours would only blur the picture. */
const CONTOURED_BAND = 8;

export function paletteOf(volume: Volume): Palette {
  const [low, high] = valueRange(volume);
  switch (volume.kind) {
    case 'occupancy':
    case 'fog':
      return { low: 0, high: 1, colourOf: (value) => mix(EMPTY, SOLID, value) };
    case 'winding':
      return { low: -2, high: 2, colourOf: (value) => ramp(windings, (value + 2) / 4) };
    case 'sdf': {
      const spacing = Math.max(-low, high) / CONTOURS;
      const contoured = spacing * CONTOURS > CONTOURED_BAND * volume.grid.voxelSize;
      const colourOf = (value: number): Colour => {
        const colour = value < 0 ? ramp(within, value / low) : ramp(without, value / high);
        return contoured && Math.floor(Math.abs(value) / spacing) % 2 === 1 ? mix(colour, [0, 0, 0], 0.12) : colour;
      };
      return { low, high, colourOf };
    }
    default:
      return { low, high, colourOf: (value) => ramp(heat, (value - low) / (high - low)) };
  }
}
