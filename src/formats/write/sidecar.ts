import { channelOf } from '../../volume/channels/channel.ts';
import type { Volume } from '../../volume/volume.ts';
import type { OutputFile } from '../file.ts';
import { utf8 } from './bytes.ts';

/** Where a volume lies, for formats that cannot say. `origin` is the centre of voxel (0, 0, 0). */
export function placementOf({ kind, grid }: Volume): object {
  return { kind, size: grid.size, origin: grid.origin, voxelSize: grid.voxelSize };
}

/** `part.npy` gets `part.npy.json`, so that it can replace neither another format's sidecar nor a file of the user's. */
export function sidecar(path: string, volume: Volume, more: object = {}): OutputFile {
  const fields = Object.entries({ ...placementOf(volume), ...more, ...channelsOf(volume) });
  const lines = fields.map(([name, value]) => `  "${name}": ${JSON.stringify(value)}`);
  return { path: `${path}.json`, chunks: [utf8(`{\n${lines.join(',\n')}\n}\n`)] };
}

/** For formats that say where they lie: a sidecar only if there are parts to name. */
export function namesSidecar(path: string, volume: Volume): OutputFile[] {
  return channelOf(volume, 'part')?.names ? [sidecar(path, volume)] : [];
}

function channelsOf(volume: Volume): object {
  const parts = channelOf(volume, 'part')?.names;
  return volume.channels?.length ? { channels: volume.channels.map(({ name }) => name), ...(parts && { parts }) } : {};
}
