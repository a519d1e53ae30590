// OME-Zarr 0.5 on Zarr 3. Each window is one file of each level, by Zarr's sharding codec, so no two jobs write the same file.
import { windowOf, type Grid } from '../../../compute/grid.ts';
import { CHUNK } from '../../../compute/zarr-kernels.ts';
import { perAxis, type Vec3 } from '../../../core/vector.ts';
import type { VolumeKind } from '../../../volume/volume.ts';
import type { SampleType } from '../dense.ts';

/** Levels are added until one is at most this many voxels across, or a window's part of it is `LEAST_PART`. */
const COARSEST = 128;
const LEAST_PART = 4;
/** A reader has no use for it. Our frames are about as large as those of this level. */
const ZSTD_LEVEL = 1;

/** What every window of a volume agrees on. */
export interface Content {
  readonly kind: VolumeKind;
  readonly type: SampleType;
  /** The value of chunks that are left out. */
  readonly fill: number;
}

export interface ZarrWindow {
  /** Its place among the windows, as z/y/x. */
  readonly key: string;
  readonly grid: Grid;
}

export function zarrWindows(whole: Grid, side: number): ZarrWindow[] {
  const windows: ZarrWindow[] = [];
  const counts = perAxis((axis) => Math.ceil(whole.size[axis] / side));
  for (let z = 0; z < counts[2]; z++) {
    for (let y = 0; y < counts[1]; y++) {
      for (let x = 0; x < counts[0]; x++) {
        const first: Vec3 = [x * side, y * side, z * side];
        const size = perAxis((axis) => Math.min(side, whole.size[axis] - first[axis]));
        windows.push({ key: `${z}/${y}/${x}`, grid: windowOf(whole, first, size) });
      }
    }
  }
  return windows;
}

export function levelCount({ size }: Grid, side: number): number {
  let levels = 1;
  while (Math.max(...size) > COARSEST << (levels - 1) && side >> levels >= LEAST_PART) levels++;
  return levels;
}

export function arrayMetadata({ size }: Grid, side: number, level: number, { type, fill }: Content): object {
  const cube = (length: number): number[] => [length, length, length];
  const bytes = { name: 'bytes', configuration: { endian: 'little' } };
  const sharding = {
    chunk_shape: cube(Math.min(side >> level, CHUNK)),
    codecs: [bytes, { name: 'zstd', configuration: { level: ZSTD_LEVEL, checksum: false } }],
    index_codecs: [bytes, { name: 'crc32c' }],
    index_location: 'end',
  };
  return {
    zarr_format: 3,
    node_type: 'array',
    shape: size.map((length) => Math.ceil(length / 2 ** level)).toReversed(),
    data_type: type,
    chunk_grid: { name: 'regular', configuration: { chunk_shape: cube(side >> level) } },
    chunk_key_encoding: { name: 'default', configuration: { separator: '/' } },
    fill_value: fill,
    codecs: [{ name: 'sharding_indexed', configuration: sharding }],
    dimension_names: ['z', 'y', 'x'],
    attributes: {},
  };
}

export function groupMetadata(grid: Grid, levels: number, { kind }: Content, signature: string): object {
  const { origin, voxelSize, size } = grid;
  const datasets = Array.from({ length: levels }, (_, level) => ({
    path: String(level),
    coordinateTransformations: [
      { type: 'scale', scale: perAxis(() => voxelSize * 2 ** level) },
      // A coarse voxel's centre is the middle of the fine ones that it stands for.
      { type: 'translation', translation: origin.map((at) => at + (voxelSize * (2 ** level - 1)) / 2).toReversed() },
    ],
  }));
  const axes = ['z', 'y', 'x'].map((name) => ({ name, type: 'space' }));
  return {
    zarr_format: 3,
    node_type: 'group',
    attributes: {
      ome: { version: '0.5', multiscales: [{ name: kind, type: 'mean', axes, datasets }] },
      windvox: { kind, size, origin, voxelSize, signature },
    },
  };
}
