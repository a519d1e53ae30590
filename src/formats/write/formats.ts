import type { Task } from '../../core/task.ts';
import type { Channel } from '../../volume/channels/channel.ts';
import type { Volume } from '../../volume/volume.ts';
import type { OutputFile } from '../file.ts';
import { formatAmong } from './extension.ts';
import { meshExtensions } from './mesh/formats.ts';
import type { WriteOptions } from './options.ts';

interface VolumeWriter {
  write(path: string, volume: Volume, options: WriteOptions, task: Task): OutputFile[] | Promise<OutputFile[]>;
}

export interface OutputFormat {
  /** Lower case, without the dot. */
  readonly extension: string;
  readonly holds: 'volume' | 'mesh';
  /** The file has a value for every voxel, so distances should fill the grid. For the others a narrow band will do. */
  readonly dense?: boolean;
  /** It can be written window by window, from a volume that is larger than memory. */
  readonly streamed?: boolean;
  /** It is a folder, which Export Zarr writes. */
  readonly folder?: boolean;
  /** The options that have an effect on it. */
  readonly takes?: readonly ('half' | 'compress')[];
  /** The roles of the channels that it holds. */
  readonly channels?: readonly Channel['role'][];
  /** It takes the input's colour without being asked. */
  readonly coloured?: boolean;
  /** It takes only channels that were asked for, since some readers of it trip over them. */
  readonly reluctant?: boolean;
  load(): Promise<VolumeWriter>;
}

const any = ['colour', 'id', 'value'] as const;
const painted = { channels: ['colour'], coloured: true } as const;
const paintedMeshes = new Set(['ply', 'glb', '3mf']);

/** `atlas.png` holds every slice, and a plain `png` is a picture of a few. */
const volumeFormats: readonly OutputFormat[] = [
  {
    extension: 'vdb',
    holds: 'volume',
    streamed: true,
    takes: ['half', 'compress'],
    channels: any,
    load: () => import('./vdb/index.ts'),
  },
  { extension: 'nvdb', holds: 'volume', channels: any, load: () => import('./nvdb/index.ts') },
  {
    extension: 'nrrd',
    holds: 'volume',
    dense: true,
    takes: ['compress'],
    channels: any,
    load: () => import('./nrrd.ts'),
  },
  { extension: 'npy', holds: 'volume', dense: true, takes: ['half'], channels: any, load: () => import('./npy.ts') },
  {
    extension: 'vti',
    holds: 'volume',
    dense: true,
    takes: ['compress'],
    channels: any,
    load: () => import('./vti.ts'),
  },
  { extension: 'ktx2', holds: 'volume', dense: true, takes: ['half'], channels: any, load: () => import('./ktx2.ts') },
  { extension: 'vf', holds: 'volume', dense: true, channels: any, load: () => import('./vf.ts') },
  { extension: 'vox', holds: 'volume', ...painted, load: () => import('./vox/index.ts') },
  { extension: 'binvox', holds: 'volume', load: () => import('./binvox.ts') },
  {
    extension: 'exr',
    holds: 'volume',
    dense: true,
    takes: ['half', 'compress'],
    channels: any,
    load: () => import('./exr.ts'),
  },
  {
    extension: 'atlas.png',
    holds: 'volume',
    dense: true,
    channels: ['colour', 'id'],
    load: () => import('./atlas-png.ts'),
  },
  { extension: 'png', holds: 'volume', load: () => import('./slices/index.ts') },
];

export const outputFormats: readonly OutputFormat[] = [
  ...volumeFormats.map((format) => ({ dense: false, ...format })),
  {
    extension: 'zarr',
    holds: 'volume',
    streamed: true,
    folder: true,
    takes: ['half'],
    load: () => Promise.reject(new Error('a .zarr folder is written by writeZarr')),
  },
  ...meshExtensions.map((extension): OutputFormat => ({
    extension,
    holds: 'mesh',
    ...(paintedMeshes.has(extension) && painted),
    ...(extension === 'obj' && { channels: painted.channels, reluctant: true }),
    load: async () => ({ write: (await import('./mesh/index.ts')).writeSurface }),
  })),
];

export const volumeExtensions = volumeFormats.map(({ extension }) => extension);

/** What a volume becomes under this name. Throws an `InputError` for an unknown extension. */
export function outputFormatOf(path: string): OutputFormat {
  return formatAmong(path, outputFormats, 'a volume');
}
