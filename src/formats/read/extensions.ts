export type UpAxis = 'y' | 'z';

/** Meshes, scenes and scans: what a folder of assets is searched for. */
export const modelExtensions = [
  'obj',
  'stl',
  'ply',
  'off',
  'gltf',
  'glb',
  'fbx',
  '3mf',
  'usd',
  'usda',
  'usdc',
  'usdz',
  'xyz',
  'pts',
] as const;

/** Lists of points, in formats that hold all manner of other things too. */
const pointExtensions = ['npy', 'csv', 'tsv', 'txt', 'asc'] as const;

/** What `readGeometry` and `readPoints` open, in lower case and without the dot. */
export const inputExtensions = [...modelExtensions, ...pointExtensions] as const;

export type InputExtension = (typeof inputExtensions)[number];

/** In lower case and without the dot; empty when there is none. */
export function extensionOf(path: string): string {
  return /\.([^./\\]+)$/.exec(path)?.[1].toLowerCase() ?? '';
}

export function isInputExtension(extension: string): extension is InputExtension {
  return (inputExtensions as readonly string[]).includes(extension);
}
