import { NEIGHBOURS, type Neighbourhoods } from '../../compute/scan-kernels.ts';
import type { Vec3 } from '../../core/vector.ts';

/** Outliers that take up this share of the cloud's box are scattered all through it. */
const FOG = 0.25;

/** Of the outliers, those that form nothing. The rest are a sparsely scanned part, such as a leg or a cable. */
export function straysAmong(outliers: Uint8Array, { neighbours, radii }: Neighbourhoods, sides: Vec3): Uint8Array {
  const box = sides.reduce((product, side) => product * Math.max(side, 0.1), 1);
  let taken = 0;
  for (let point = 0; point < outliers.length; point++)
    if (outliers[point]) taken += Math.min(((4 / 3) * Math.PI * radii[point] ** 3) / NEIGHBOURS / box, 0.003);
  if (taken > FOG) return outliers;
  const strays = outliers.slice();
  for (let point = 0; point < outliers.length; point++) {
    if (!outliers[point]) continue;
    let alike = 0;
    for (let at = point * NEIGHBOURS; at < (point + 1) * NEIGHBOURS; at++) {
      const other = neighbours[at];
      alike += outliers[other] && 2 * radii[other] > radii[point] ? 1 : 0;
    }
    if (alike >= NEIGHBOURS / 4) strays[point] = 0;
  }
  return strays;
}
