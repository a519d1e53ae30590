import { NEIGHBOURS, type Neighbourhoods } from '../../compute/scan-kernels.ts';
import { perAxis, type Vec3 } from '../../core/vector.ts';
import { quantileOf } from '../../geometry/scan/quantile.ts';

/** The cloud's box is cut into this many cells a side. Outliers in more than a share `FOG` of them are scattered all through it. */
const CELLS = 5;
const FOG = 0.33;
/** In the cloud's size. An outlier whose third neighbour is further off is alone, however many are like it. */
const ALONE = 0.08;

/** Of the outliers, those that form nothing. The rest are a sparsely scanned part, such as a leg or a cable. */
export function straysAmong(
  outliers: Uint8Array,
  { points, neighbours, radii }: Neighbourhoods,
  sides: Vec3,
): Uint8Array {
  const sparse = 2 * quantileOf(radii, 0.5);
  const reached = new Set<number>();
  for (let point = 0; point < outliers.length; point++) {
    if (!outliers[point] || radii[point] < sparse) continue;
    const [x, y, z] = sides.map((side, axis) =>
      Math.floor(0.999 * CELLS * (points[3 * point + axis] / (side || 1) + 0.5)),
    );
    reached.add((x * CELLS + y) * CELLS + z);
  }
  if (reached.size > FOG * CELLS ** 3) return outliers;
  const strays = outliers.slice();
  for (let point = 0; point < outliers.length; point++) {
    if (!outliers[point]) continue;
    const third = neighbours[point * NEIGHBOURS + 2];
    if (Math.hypot(...perAxis((axis) => points[3 * third + axis] - points[3 * point + axis])) > ALONE) continue;
    let alike = 0;
    for (let at = point * NEIGHBOURS; at < (point + 1) * NEIGHBOURS; at++) {
      const other = neighbours[at];
      alike += outliers[other] && 2 * radii[other] > radii[point] ? 1 : 0;
    }
    if (alike >= NEIGHBOURS / 4) strays[point] = 0;
  }
  return strays;
}
