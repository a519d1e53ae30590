import { attribute } from '../../../geometry/attributes.ts';
import type { Attribute } from '../../../geometry/geometry.ts';
import { linearOf } from '../../../geometry/material.ts';

/**
 * The attribute of a cloud's sRGB colours, which are made linear in place. Files count up to 1, 255 or 65,535 and seldom
 * say which, so unless `full` is given the brightest value tells.
 */
export function colourAttribute(values: Float32Array, full?: number): Attribute {
  let brightest = 0;
  for (let at = 0; at < values.length; at++) if (values[at] > brightest) brightest = values[at];
  // Colours that were worked on may pass their range by a little.
  full ??= brightest < 2 ? 1 : brightest < 512 ? 255 : 65_535;
  const table = Float32Array.from({ length: full + 1 }, (_, level) => linearOf(level / full));
  for (let at = 0; at < values.length; at++) {
    const value = values[at] > 0 ? Math.min(values[at], full) : 0;
    values[at] = Number.isInteger(value) ? table[value] : linearOf(value / full);
  }
  return attribute('point', 'colour', values, 3);
}
