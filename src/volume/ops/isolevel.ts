import type { Isolevel } from '../../compute/meshing-kernels.ts';
import { quantities } from '../../field/field.ts';
import type { Volume } from '../volume.ts';
import { valueRange } from './value-range.ts';

export type { Isolevel };

/** Without a level, it takes the natural one for the volume's kind. */
export function isolevelOf(volume: Volume, level?: number): Isolevel {
  switch (volume.kind) {
    case 'sdf':
    case 'value':
      return { level: level ?? 0, inside: 'below' };
    case 'fog':
      // Fog thins out to nothing at the solid's surface, so it tells only which voxels are within.
      return level ? { level, inside: 'above' } : { level: 0, inside: 'filled' };
    case 'occupancy':
      return { level: level ?? 0.5, inside: 'above' };
    case 'winding':
      return { level: level ?? 0.5, inside: 'beyond' };
    default: {
      // Any thinner, and a slanted sheet would fall apart between the voxels.
      if (quantities[volume.kind].distance) return { level: level ?? volume.grid.voxelSize, inside: 'below' };
      const [low, high] = valueRange(volume);
      const chosen = level ?? (low + high) / 2;
      return { level: chosen, inside: chosen < 0 ? 'below' : 'above' };
    }
  }
}

/** How far a value is from the surface's level: negative inside. */
export function heightOver({ level, inside }: Isolevel, value: number): number {
  if (inside === 'below') return value - level;
  if (inside === 'filled') return value > level ? -0.5 : 0.5;
  return level - (inside === 'above' ? value : Math.abs(value));
}
