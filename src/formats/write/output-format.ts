import { InputError } from '../../core/errors.ts';

/** Lower case, without the dot. `atlas.png` holds every slice, and a plain `png` is a picture of a few. */
export const volumeExtensions = [
  'vdb',
  'nrrd',
  'npy',
  'vti',
  'ktx2',
  'vox',
  'binvox',
  'exr',
  'atlas.png',
  'png',
] as const;
export const meshExtensions = ['obj', 'stl', 'ply', 'glb'] as const;
/** For values at points. */
export const valueExtensions = ['npy', 'csv', 'ply'] as const;

export type VolumeExtension = (typeof volumeExtensions)[number];
export type MeshExtension = (typeof meshExtensions)[number];

export interface OutputFormat {
  readonly extension: VolumeExtension | MeshExtension;
  readonly holds: 'volume' | 'mesh';
  /** The file has a value for every voxel, so distances should fill the grid. For the others a narrow band will do. */
  readonly dense: boolean;
}

const denseExtensions: readonly string[] = ['nrrd', 'npy', 'vti', 'ktx2', 'atlas.png', 'exr'];

/** What a volume becomes under this name. Throws an `InputError` for an unknown extension. */
export function outputFormatOf(path: string): OutputFormat {
  const extension = extensionAmong(path, [...volumeExtensions, ...meshExtensions], 'a volume');
  const holds = meshExtensions.some((mesh) => mesh === extension) ? 'mesh' : 'volume';
  return { extension, holds, dense: denseExtensions.includes(extension) };
}

/** The first of `known` that the path ends with. Otherwise an `InputError` says that `what` cannot be written so. */
export function extensionAmong<Known extends string>(path: string, known: readonly Known[], what: string): Known {
  const found = known.find((extension) => path.toLowerCase().endsWith(`.${extension}`));
  if (found) return found;
  if (path === '') throw new InputError('The output has no name');
  const given = /\.[^./\\]+$/.exec(path)?.[0];
  const cause = given ? `the extension ${given} is not a format for ${what}` : 'the name has no extension';
  throw new InputError(`${path}: ${cause}; use ${known.map((extension) => `.${extension}`).join(', ')}`);
}
