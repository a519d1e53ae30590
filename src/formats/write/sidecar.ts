import type { Volume } from '../../volume/volume.ts';
import type { OutputFile } from '../file.ts';
import { utf8 } from './bytes.ts';

/** Where a volume lies, for formats that cannot say. `origin` is the centre of voxel (0, 0, 0). */
export function placementOf({ kind, grid }: Volume): object {
  return { kind, size: grid.size, origin: grid.origin, voxelSize: grid.voxelSize };
}

/** `part.npy` gets `part.npy.json`, so that it can replace neither another format's sidecar nor a file of the user's. */
export function sidecar(path: string, volume: Volume, more: object = {}): OutputFile {
  const fields = Object.entries({ ...placementOf(volume), ...more });
  const lines = fields.map(([name, value]) => `  "${name}": ${JSON.stringify(value)}`);
  return { path: `${path}.json`, chunks: [utf8(`{\n${lines.join(',\n')}\n}\n`)] };
}
