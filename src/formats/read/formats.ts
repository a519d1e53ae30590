import type { Reader } from './reader.ts';

interface InputFormat {
  /** In lower case and without the dot. */
  readonly extensions: readonly string[];
  /** A folder of assets is searched for models. Tables and arrays hold all manner of other things too. */
  readonly holds: 'model' | 'table';
  readonly animated?: boolean;
  load(): Promise<Reader>;
}

/** What `readGeometry` and `readPoints` open. A reader says which axis is up, since a file may state it. */
const inputFormats: readonly InputFormat[] = [
  { extensions: ['obj'], holds: 'model', load: async () => (await import('./obj.ts')).readObj },
  { extensions: ['stl'], holds: 'model', load: async () => (await import('./stl.ts')).readStl },
  { extensions: ['ply'], holds: 'model', load: async () => (await import('./ply/ply.ts')).readPly },
  { extensions: ['off'], holds: 'model', load: async () => (await import('./off.ts')).readOff },
  {
    extensions: ['gltf', 'glb'],
    holds: 'model',
    animated: true,
    load: async () => (await import('./gltf/gltf.ts')).readGltf,
  },
  { extensions: ['fbx'], holds: 'model', animated: true, load: async () => (await import('./fbx/fbx.ts')).readFbx },
  { extensions: ['3mf'], holds: 'model', load: async () => (await import('./3mf/3mf.ts')).read3mf },
  {
    extensions: ['usd', 'usda', 'usdc', 'usdz'],
    holds: 'model',
    animated: true,
    load: async () => (await import('./usd/usd.ts')).readUsd,
  },
  { extensions: ['xyz'], holds: 'model', load: async () => (await import('./table/table.ts')).readTable },
  { extensions: ['pts'], holds: 'model', load: async () => (await import('./table/table.ts')).readPts },
  { extensions: ['las', 'laz'], holds: 'model', load: async () => (await import('./cloud/las.ts')).readLas },
  { extensions: ['pcd'], holds: 'model', load: async () => (await import('./cloud/pcd.ts')).readPcd },
  { extensions: ['npy'], holds: 'table', load: async () => (await import('./npy.ts')).readNpy },
  {
    extensions: ['csv', 'tsv', 'txt', 'asc'],
    holds: 'table',
    load: async () => (await import('./table/table.ts')).readTable,
  },
];

export const inputExtensions = inputFormats.flatMap(({ extensions }) => extensions);
export const modelExtensions = inputFormats.flatMap(({ extensions, holds }) => (holds === 'model' ? extensions : []));

/** In lower case and without the dot; empty when there is none. */
export function extensionOf(path: string): string {
  return /\.([^./\\]+)$/.exec(path)?.[1].toLowerCase() ?? '';
}

export function inputFormatOf(extension: string): InputFormat | undefined {
  return inputFormats.find(({ extensions }) => extensions.includes(extension));
}
