import type { Range, SlicePreview } from '../../engine/preview/protocol.ts';
import { isInside, marginOf } from '../../volume/rule.ts';

/** Colours at even steps. Inside is always warm and outside cool. */
export const colourMaps = {
  // From outside to inside.
  sides: ['#16233c', '#24467a', '#3f7cc0', '#9cc6ea', '#f6f3ea', '#fbc880', '#f08c3a', '#c2521f', '#7a2a14'],
  rising: ['#440154', '#472d7b', '#3b528b', '#2c728e', '#21918c', '#28ae80', '#5ec962', '#addc30', '#fde725'],
  heat: ['#0d0b1e', '#210c4a', '#57106e', '#8a226a', '#bc3754', '#e45a31', '#f98e09', '#f9cb35', '#fcffa4'],
  balance: ['#9be3ff', '#4aa3e8', '#2b64ad', '#233a63', '#17181d', '#5c2a2a', '#ad3f35', '#ee7a4a', '#ffd29b'],
} as const;

export const INSIDE_COLOUR = '#f59a45';
export const OUTSIDE_COLOUR = '#4f8fe6';

/** How values become colours: `low`, `middle` and `high` lie at the ends and the centre of the map. */
export interface ColourScale {
  readonly title: string;
  readonly colours: readonly string[];
  readonly low: number;
  readonly middle: number;
  readonly high: number;
  /** The spacing of contour lines, which count from `middle` if it is a boundary and else from 0. Zero for none. */
  readonly spacing: number;
  /** Whether `middle` divides inside from outside. */
  readonly boundary: boolean;
}

const TITLES = {
  winding: 'Winding number',
  sdf: 'Signed distance',
  udf: 'Distance',
  potential: 'Potential',
  'smooth-distance': 'Smooth distance',
  value: 'Value',
  occupancy: 'Occupancy',
  fog: 'Density',
} as const;

/** The nearest of 1, 2 or 5 times a power of ten. */
export function roundStep(step: number): number {
  if (!(step > 0)) return 0;
  const power = 10 ** Math.floor(Math.log10(step));
  return power * ([1, 2, 5].find((digit) => step / power < digit * 1.5) ?? 10);
}

export function linearScale(
  title: string,
  [low, high]: Range,
  colours: readonly string[] = colourMaps.rising,
): ColourScale {
  return {
    title,
    colours,
    low,
    middle: (low + high) / 2,
    high,
    spacing: roundStep((high - low) / 12),
    boundary: false,
  };
}

/** `held` keeps the range of an earlier estimate, so that errors are seen to fade as a field converges. */
export function scaleOf({ mode, quantity, range, voxels }: SlicePreview, held: Range = range): ColourScale {
  const [low, high] = range;
  if (mode === 'doubt') return { ...linearScale('Doubt', [0, 1], colourMaps.heat), spacing: 0.25 };
  if (mode === 'error') return { ...linearScale('Standard error', [0, held[1]], colourMaps.heat), spacing: 0 };
  if (mode === 'difference') {
    const most = Math.max(-held[0], held[1]);
    return { ...linearScale('Difference from exact', [-most, most], colourMaps.balance), spacing: 0 };
  }
  const title = TITLES[quantity];
  if (quantity === 'sdf' || (quantity === 'smooth-distance' && low < 0)) {
    const colours = colourMaps.sides.toReversed();
    const spacing = roundStep((high - low) / (voxels ? 8 : 16));
    return { title, colours, low: Math.min(low, 0), middle: 0, high: Math.max(high, 0), spacing, boundary: true };
  }
  if (quantity === 'winding' || quantity === 'occupancy' || quantity === 'fog') {
    // The map's ends are kept for values beyond 0 and 1, such as where parts overlap.
    const [least, most] = [Math.min(0, Math.round(low)), Math.max(1, Math.round(high))];
    const colours = colourMaps.sides.map((colour, index, all) => (most === 1 && index > 6 ? all[6] : colour));
    const spacing = quantity === 'winding' ? 0.1 : 0;
    return { title, colours, low: least, middle: 0.5, high: most, spacing, boundary: true };
  }
  return linearScale(title, range);
}

/** The values that are coloured. Doubt is 1 on the threshold, and 0 half a turn away from it. */
export function colouredValues({ mode, rule, values }: SlicePreview): Float32Array {
  return mode === 'doubt' ? values.map((winding) => Math.max(0, 1 - 2 * marginOf(rule, winding))) : values;
}

export function formatValue(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'none' : value > 0 ? '∞' : '−∞';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return (size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded)).replaceAll('-', '−');
}

/** A coordinate, with the digits that tell points `step` apart. */
export function formatCoordinate(value: number, step: number): string {
  const places = Math.min(Math.max(Math.ceil(-Math.log10(step)), 0), 20);
  return value
    .toFixed(places)
    .replace(/^-(?=[0.]*$)/, '')
    .replace('-', '−');
}

/** The value of one pixel in words. */
export function describeValue({ mode, quantity, rule }: SlicePreview, value: number): string {
  const text = formatValue(value, 4);
  if (mode === 'error' || mode === 'difference') return text;
  if (quantity === 'winding')
    return `${mode === 'doubt' ? 'w = ' : ''}${text}, ${isInside(rule, value) ? 'inside' : 'outside'}`;
  return quantity === 'sdf' ? `${text}, ${value < 0 ? 'inside' : 'outside'}` : text;
}
