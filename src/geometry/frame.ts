import type { Bounds, Vec3 } from '../core/vector.ts';
import { centreOf, longestSide } from './bounds.ts';

/**
 * Where float32 work happens: local = (world − centre) / unit. The geometry is centred and its longest side is 1,
 * so survey coordinates and micrometres keep the same precision.
 */
export interface Frame {
  readonly centre: Vec3;
  /** The world length of one local unit. */
  readonly unit: number;
}

export function frameOf(bounds: Bounds): Frame {
  return { centre: centreOf(bounds), unit: longestSide(bounds) || 1 };
}

export function toLocal(
  { centre: [x, y, z], unit }: Frame,
  world: Float64Array | Float32Array,
  local: Float32Array = new Float32Array(world.length),
): Float32Array {
  const scale = 1 / unit;
  for (let i = 0; i < world.length; i += 3) {
    local[i] = (world[i] - x) * scale;
    local[i + 1] = (world[i + 1] - y) * scale;
    local[i + 2] = (world[i + 2] - z) * scale;
  }
  return local;
}

export function toWorld({ centre: [x, y, z], unit }: Frame, local: Float32Array): Float64Array {
  const world = new Float64Array(local.length);
  for (let i = 0; i < local.length; i += 3) {
    world[i] = x + local[i] * unit;
    world[i + 1] = y + local[i + 1] * unit;
    world[i + 2] = z + local[i + 2] * unit;
  }
  return world;
}
