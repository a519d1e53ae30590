import { voxelReader } from '../../compute/cells.ts';
import { perAxis } from '../../core/vector.ts';
import type { Volume } from '../../volume/volume.ts';

/** Cells along the longest side of the coarse picture of the solid. */
const CELLS = 40;
/** The radius of the blur, and how far from the surface it is read, in cells. */
const BLUR = 2;
const REACH = 2.6;
const MARGIN = BLUR + Math.ceil(REACH) + 1;

/**
 * Ambient occlusion for a volume's surface: a function from 1 in the open down to 0 in a deep crease, given a world
 * position and a unit normal. It reads how much solid lies around a point just off the surface.
 */
export function opennessOf(
  volume: Volume,
  isInside: (value: number) => boolean,
): (x: number, y: number, z: number, normalX: number, normalY: number, normalZ: number) => number {
  const { origin, voxelSize, size } = volume.grid;
  const step = Math.max(...size) / CELLS;
  const counts = perAxis((axis) => Math.ceil(size[axis] / step) + 2 * MARGIN);
  const [strideX, strideY] = [counts[1] * counts[2], counts[2]];
  const read = voxelReader(volume);
  const voxelOf = (cell: number): number => Math.round((cell - MARGIN) * step);
  let solid: Float32Array = new Float32Array(counts[0] * strideX);
  for (let x = MARGIN; x < counts[0] - MARGIN; x++) {
    for (let y = MARGIN; y < counts[1] - MARGIN; y++) {
      for (let z = MARGIN; z < counts[2] - MARGIN; z++) {
        if (isInside(read(voxelOf(x), voxelOf(y), voxelOf(z)))) solid[x * strideX + y * strideY + z] = 1;
      }
    }
  }
  for (const stride of [1, strideY, strideX]) solid = blurred(solid, stride);

  const scale = 1 / (voxelSize * step);
  const alongZ = (at: number, share: number): number => solid[at] + (solid[at + 1] - solid[at]) * share;
  return (x, y, z, normalX, normalY, normalZ) => {
    const u = (x - origin[0]) * scale + MARGIN + REACH * normalX;
    const v = (y - origin[1]) * scale + MARGIN + REACH * normalY;
    const w = (z - origin[2]) * scale + MARGIN + REACH * normalZ;
    const at = (u | 0) * strideX + (v | 0) * strideY + (w | 0);
    const shareU = u - (u | 0);
    const shareV = v - (v | 0);
    const shareW = w - (w | 0);
    const near = alongZ(at, shareW) * (1 - shareV) + alongZ(at + strideY, shareW) * shareV;
    const far = alongZ(at + strideX, shareW) * (1 - shareV) + alongZ(at + strideX + strideY, shareW) * shareV;
    const around = near * (1 - shareU) + far * shareU;
    // A flat surface already has a little solid around that point.
    return around > 0.06 ? Math.max(1 - 2.2 * (around - 0.06), 0) : 1;
  };
}

/** A box blur along one axis. The margin is empty, so running over the end of a row does no harm. */
function blurred(values: Float32Array, stride: number): Float32Array {
  const result = new Float32Array(values.length);
  for (let at = BLUR * stride; at < values.length - BLUR * stride; at++) {
    if (values[at] === 0) continue;
    const share = values[at] / (2 * BLUR + 1);
    for (let offset = -BLUR; offset <= BLUR; offset++) result[at + offset * stride] += share;
  }
  return result;
}
