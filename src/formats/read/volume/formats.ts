import { extensionOf } from '../formats.ts';
import type { VolumeReader } from './stored.ts';

interface VolumeFormat {
  /** In lower case and without the dot. */
  readonly extension: string;
  /** It has a value for every voxel, and so distances beyond any narrow band. */
  readonly dense: boolean;
  load(): Promise<VolumeReader>;
}

/** What `readVolume` opens. */
const volumeFormats: readonly VolumeFormat[] = [
  { extension: 'vdb', dense: false, load: async () => (await import('./vdb/vdb.ts')).readVdb },
  { extension: 'nrrd', dense: true, load: async () => (await import('./nrrd.ts')).readNrrd },
  { extension: 'npy', dense: true, load: async () => (await import('./npy.ts')).readNpyVolume },
  { extension: 'vox', dense: false, load: async () => (await import('./vox.ts')).readVox },
];

export const volumeInputExtensions = volumeFormats.map(({ extension }) => extension);

export function volumeFormatOf(path: string): VolumeFormat | undefined {
  return volumeFormats.find(({ extension }) => extension === extensionOf(path));
}
