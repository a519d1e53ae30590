import { isInside, marginOf } from '../../compute/rule.ts';
import { isKernelName, sumKernels } from '../../compute/sum-kernels.ts';
import { kindNames } from '../../engine/preview/kind-names.ts';
import type { Range, SlicePreview } from '../../engine/preview/protocol.ts';

/** Colours at even steps. Inside is always warm and outside cool. */
export const colourMaps = {
  distance: ['#b8501f', '#dc7430', '#f39c4d', '#fbcd8e', '#f6f3ea', '#9cc6ea', '#4a87c8', '#2a5088', '#182743'],
  winding: ['#9b5de5', '#182743', '#2f62a6', '#84b6e3', '#f6f3ea', '#fbc880', '#f0923f', '#c2481f', '#741f1a'],
  rising: ['#440154', '#472d7b', '#3b528b', '#2c728e', '#21918c', '#28ae80', '#5ec962', '#addc30', '#fde725'],
  heat: ['#0d0b1e', '#210c4a', '#57106e', '#8a226a', '#bc3754', '#e45a31', '#f98e09', '#f9cb35', '#fcffa4'],
  balance: ['#9be3ff', '#4aa3e8', '#2b64ad', '#233a63', '#17181d', '#5c2a2a', '#ad3f35', '#ee7a4a', '#ffd29b'],
} as const;

export const layerColours = {
  solid: '#f2a25c',
  mesh: '#b4bfce',
  back: '#b0505c',
  samples: '#7fe0c4',
  wire: '#101216',
  ghost: '#8fa3c4',
  heldGhost: '#2f9bff',
} as const;

export const AXIS_COLOURS = ['#f2566b', '#8fce3c', '#4f9af2'];
export const INSIDE_COLOUR = '#f59a45';
export const OUTSIDE_COLOUR = '#4f8fe6';

/** A clamped distance is a product of float32 numbers, and may fall a few roundings short of the band's width. */
const FLOAT32_SLACK = 1e-6;

/** How values become colours. */
export interface ColourScale {
  readonly title: string;
  /** Nine colours, and the value of each, rising. */
  readonly colours: readonly string[];
  readonly stops: readonly number[];
  /** The stops that the legend labels. It shows the colours from the first of them to the last. */
  readonly labelled: readonly number[];
  /** Contour lines lie on multiples of this. Zero for none. */
  readonly spacing: number;
  /** Whether the middle stop divides inside from outside. */
  readonly boundary: boolean;
}

/** The nearest of 1, 2 or 5 times a power of ten. */
export function roundStep(step: number): number {
  if (!(step > 0)) return 0;
  const power = 10 ** Math.floor(Math.log10(step));
  return power * ([1, 2, 5].find((digit) => step / power < digit * 1.5) ?? 10);
}

/** Even steps from `low` to `middle`, and from there to `high`. */
function stopsThrough(low: number, middle: number, high: number): number[] {
  return Array.from({ length: 9 }, (_, at) => middle + ((at - 4) / 4) * (at < 4 ? middle - low : high - middle));
}

export function linearScale(
  title: string,
  [low, high]: Range,
  colours: readonly string[] = colourMaps.rising,
): ColourScale {
  const stops = stopsThrough(low, (low + high) / 2, high);
  return { title, colours, stops, labelled: [0, 4, 8], spacing: roundStep((high - low) / 12), boundary: false };
}

/** 0, ½ and 1 always have the same colours. Overlaps and faces that are turned inward get colours beyond those. */
function windingScale(title: string, [low, high]: Range, spacing: number): ColourScale {
  const [least, most] = [Math.min(0, Math.round(low)), Math.max(1, Math.round(high))];
  const stops = [least, 0, 1 / 6, 1 / 3, 0.5, 0.75, 1, (1 + most) / 2, most];
  const labelled = [...(least < 0 ? [0] : []), 1, 4, 6, ...(most > 1 ? [8] : [])];
  return { title, colours: colourMaps.winding, stops, labelled, spacing, boundary: true };
}

/** `held` keeps the range of an earlier estimate, so that errors are seen to fade as a field converges. */
export function scaleOf({ mode, quantity, range, voxels }: SlicePreview, held: Range = range): ColourScale {
  const [low, high] = range;
  if (mode === 'doubt') return { ...linearScale('Doubt', [0, 1], colourMaps.heat), spacing: 0.25 };
  if (mode === 'error' || mode === 'difference') {
    // Most errors are far smaller than the largest, so the colours follow their cube roots.
    const most = Math.max(-held[0], held[1]);
    const scale =
      mode === 'error'
        ? linearScale('Standard error', [0, 1], colourMaps.heat)
        : linearScale('Difference from exact', [-1, 1], colourMaps.balance);
    const stops = most > 0 ? scale.stops.map((share) => most * share ** 3) : scale.stops;
    return { ...scale, stops, spacing: 0 };
  }
  const title = kindNames[quantity];
  if (quantity === 'sdf' || (isKernelName(quantity) && sumKernels[quantity].distance && low < 0)) {
    const stops = stopsThrough(Math.min(low, 0), 0, Math.max(high, 0));
    // A narrow band, which is clamped alike on both sides, has no room for more than its boundary.
    const spacing = voxels && high === -low ? 0 : roundStep((high - low) / 16);
    return { title, colours: colourMaps.distance, stops, labelled: [0, 4, 8], spacing, boundary: true };
  }
  if (quantity === 'winding') return windingScale(title, range, 0.1);
  if (quantity === 'occupancy' || quantity === 'fog') return windingScale(title, range, 0);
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
export function describeValue({ mode, quantity, rule, limit = Infinity }: SlicePreview, value: number): string {
  const text = formatValue(value, 4);
  if (mode === 'error' || mode === 'difference') return text;
  if (quantity === 'winding')
    return `${mode === 'doubt' ? 'w = ' : ''}${text}, ${isInside(rule, value) ? 'inside' : 'outside'}`;
  const side = value < 0 ? 'inside' : 'outside';
  if (Math.abs(value) >= limit * (1 - FLOAT32_SLACK) && limit !== Infinity)
    return `${quantity === 'sdf' ? `${value < 0 ? 'Inside' : 'Outside'}, beyond` : 'Beyond'} the band of ${formatValue(limit, 4)}`;
  return quantity === 'sdf' ? `${text}, ${side}` : text;
}
