// Where a volume lies in the index space of VDB's tree, which NanoVDB shares.
import { BRICK } from '../../../compute/cells.ts';
import type { Grid } from '../../../compute/grid.ts';
import { isKernelName, sumKernels, type KernelName } from '../../../compute/sum-kernels.ts';
import { perAxis, type Vec3 } from '../../../core/vector.ts';
import type { Channel } from '../../../volume/channels/channel.ts';
import type { VolumeKind } from '../../../volume/volume.ts';

/** Slots along the side of an upper and of a lower node, and the voxels that those span. */
export const UPPER = 32;
export const LOWER = 16;
export const LOWER_SPAN = LOWER * BRICK;
export const UPPER_SPAN = UPPER * LOWER_SPAN;

type OwnGrid = [name: string, gridClass: 'level set' | 'fog volume' | 'unknown'];

const ownGrids: Record<Exclude<VolumeKind, KernelName>, OwnGrid> = {
  sdf: ['surface', 'level set'],
  occupancy: ['density', 'fog volume'],
  fog: ['density', 'fog volume'],
  udf: ['distance', 'unknown'],
  value: ['value', 'unknown'],
};

/** The name and the class that hosts look for. */
export function ownGridOf(kind: VolumeKind): OwnGrid {
  return isKernelName(kind) ? [sumKernels[kind].distance ? 'distance' : kind, 'unknown'] : ownGrids[kind];
}

export function gridNameOf({ name }: Pick<Channel, 'name'>): string {
  return name === 'colour' ? 'Cd' : name;
}

export interface Placement {
  /** The index of the grid's voxel (0, 0, 0). */
  readonly offset: Vec3;
  /** Where index 0 lies. */
  readonly translation: Vec3;
  readonly voxelSize: number;
  readonly size: Vec3;
}

/**
 * Grids with centres at (i + ½)·voxelSize all get one transform and differ in their indices, so that hosts combine them
 * without resampling. Any other grid, and one too far out for 32-bit indices, starts at index 0.
 */
export function placeGrid({ origin, voxelSize, size }: Grid): Placement {
  const offset = perAxis((axis) => Math.round(origin[axis] / voxelSize - 0.5));
  const shared = offset.every(
    (index, axis) => Math.abs(index) < 2 ** 30 && Math.abs(origin[axis] / voxelSize - 0.5 - index) < 1e-6,
  );
  return shared
    ? { offset, translation: perAxis(() => voxelSize / 2), voxelSize, size }
    : { offset: [0, 0, 0], translation: origin, voxelSize, size };
}

/** The lowest indices of the nodes, `span` voxels wide, that overlap `size` voxels from the index `offset` on. */
export function* nodesOver(offset: Vec3, size: Vec3, span: number): Generator<Vec3> {
  const first = perAxis((axis) => Math.floor(offset[axis] / span) * span);
  for (let x = first[0]; x < offset[0] + size[0]; x += span) {
    for (let y = first[1]; y < offset[1] + size[1]; y += span)
      for (let z = first[2]; z < offset[2] + size[2]; z += span) yield [x, y, z];
  }
}

/** The slot that holds an index, in a node of `side` slots that are each `span` voxels wide. */
export function slotOf(x: number, y: number, z: number, side: number, span: number): number {
  const shift = 31 - Math.clz32(span);
  return (((x >> shift) & (side - 1)) * side + ((y >> shift) & (side - 1))) * side + ((z >> shift) & (side - 1));
}

/** Lower nodes by their upper node, both in the order of a file: by signed x, then y, then z. */
export function byUpperNode<Node extends { readonly origin: Vec3 }>(
  nodes: readonly Node[],
): { origin: Vec3; lowers: Node[] }[] {
  const order = ({ origin: a }: { origin: Vec3 }, { origin: b }: { origin: Vec3 }): number =>
    a[0] - b[0] || a[1] - b[1] || a[2] - b[2];
  const uppers = new Map<string, { origin: Vec3; lowers: Node[] }>();
  for (const node of nodes.toSorted(order)) {
    const origin = perAxis((axis) => node.origin[axis] & -UPPER_SPAN);
    const upper = uppers.get(origin.join()) ?? { origin, lowers: [] };
    uppers.set(origin.join(), upper);
    upper.lowers.push(node);
  }
  return [...uppers.values()].toSorted(order);
}

/** The box around active voxels, both ends included. While it is empty, it is inside out as OpenVDB has it. */
export class Extent {
  readonly min = new Int32Array(3).fill(2 ** 31 - 1);
  readonly max = new Int32Array(3).fill(-(2 ** 31));

  /** `planes` has a byte for each of x, y and z, with a bit for each of the block's planes that has an active voxel. */
  addBlock(x: number, y: number, z: number, planes: number): void {
    this.addPlanes(0, x, planes & 255);
    this.addPlanes(1, y, (planes >> 8) & 255);
    this.addPlanes(2, z, planes >> 16);
  }

  addPlanes(axis: number, start: number, bits: number): void {
    if (bits === 0) return;
    this.min[axis] = Math.min(this.min[axis], start + 31 - Math.clz32(bits & -bits));
    this.max[axis] = Math.max(this.max[axis], start + 31 - Math.clz32(bits));
  }

  add({ min, max }: Extent): void {
    for (let axis = 0; axis < 3; axis++) {
      this.min[axis] = Math.min(this.min[axis], min[axis]);
      this.max[axis] = Math.max(this.max[axis], max[axis]);
    }
  }
}

export const ALL_PLANES = 0xffffff;
