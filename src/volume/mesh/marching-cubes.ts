import { BRICK } from '../../compute/cells.ts';
import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format-count.ts';
import { limits } from '../../core/limits.ts';
import { createTask, type Task } from '../../core/task.ts';
import { createGeometry, type Geometry } from '../../geometry/geometry.ts';
import { cubeEdges } from '../../solid/cube-cases.ts';
import { blockReader, MIXED } from '../ops/block.ts';
import { heightOver, isolevelOf, type Isolevel } from '../ops/isolevel.ts';
import type { Volume } from '../volume.ts';
import { cubeTriangles } from './cube-triangles.ts';

export interface MeshOptions {
  /** The value at the surface. Without it, the natural one for the volume's kind. */
  readonly level?: number;
}

/** A block of 8³ cubes has this many corners along its side. */
const SIDE = BRICK + 1;
/** How near a vertex may come to a voxel's centre, in voxels. Vertices that met there would weld in an STL file. */
export const CLEARANCE = 0.005;
const cornerOffset = (corner: number): number => ((corner >> 2) * SIDE + ((corner >> 1) & 1)) * SIDE + (corner & 1);
const edgeStarts = Int32Array.from(cubeEdges, ([from]) => from);
const edgeOffsets = edgeStarts.map(cornerOffset);
const axisSteps = Int32Array.of(SIDE * SIDE, SIDE, 1);

/** The surface as a closed, manifold mesh that faces outward. Where the solid meets the grid's end, it is capped. */
export async function volumeToMesh(
  volume: Volume,
  { level }: MeshOptions = {},
  task: Task = createTask(),
): Promise<Geometry> {
  const { size } = volume.grid;
  const isolevel = isolevelOf(volume, level);
  checkLevel(volume, isolevel);
  const reader = blockReader(volume);
  const mesher = new Mesher(volume, isolevel);
  const outsideIsSolid = heightOver(isolevel, volume.outside) < 0;
  // Blocks start one brick early, for the cubes between the grid and the space before it.
  for (let x = -BRICK; x < size[0]; x += BRICK) {
    for (let y = -BRICK; y < size[1]; y += BRICK) {
      for (let z = -BRICK; z < size[2]; z += BRICK) {
        const atEnd = x < 0 || y < 0 || z < 0 || x + SIDE > size[0] || y + SIDE > size[1] || z + SIDE > size[2];
        if (reader.tileOf(x, y, z, SIDE) !== MIXED && !(atEnd && outsideIsSolid)) continue;
        reader.read(x, y, z, SIDE, mesher.block);
        mesher.march(x, y, z, atEnd);
      }
      await task.pause();
    }
    mesher.endLayer();
    task.progress((x + BRICK) / (size[0] + BRICK));
  }
  return mesher.finish();
}

function checkLevel({ kind, band, outside }: Volume, { level }: Isolevel): void {
  if ((kind !== 'sdf' && kind !== 'udf') || band === Infinity || Math.abs(level) < outside) return;
  throw new InputError(
    `The level ${level} lies beyond the volume's band of ±${outside.toPrecision(3)}; widen the band, or use Offset`,
  );
}

class Mesher {
  /** The corners of the block in hand. */
  readonly block = new Float32Array(SIDE ** 3);
  /** For each row of corners along z, a bit for each that is inside. */
  private readonly rows = new Int32Array(SIDE * SIDE);
  private readonly volume: Volume;
  private readonly isolevel: Isolevel;
  private positions = new Float64Array(3 << 12);
  private triangles = new Uint32Array(3 << 13);
  private pointCount = 0;
  private cornerCount = 0;
  /** The vertex on each of the block's edges, three for each corner, or −1. */
  private readonly vertices = new Int32Array(3 * SIDE ** 3);
  /** Vertices on the faces of blocks, by edge: those that this layer of blocks meets, and those that the next will. */
  private shared = new Map<number, number>();
  private sharedWithNext = new Map<number, number>();

  constructor(volume: Volume, isolevel: Isolevel) {
    this.volume = volume;
    this.isolevel = isolevel;
  }

  march(x: number, y: number, z: number, atEnd: boolean): void {
    if (!this.classify(x, y, z, atEnd)) return;
    const { rows, vertices } = this;
    vertices.fill(-1);
    this.reserve();
    const { triangles } = this;
    for (let i = 0; i < BRICK; i++) {
      for (let j = 0; j < BRICK; j++) {
        const row = i * SIDE + j;
        const a = rows[row];
        const b = rows[row + 1];
        const c = rows[row + SIDE];
        const d = rows[row + SIDE + 1];
        const some = a | b | c | d;
        const all = a & b & c & d;
        for (let crossed = (some | (some >> 1)) & ~(all & (all >> 1)) & 255; crossed; crossed &= crossed - 1) {
          const k = 31 - Math.clz32(crossed & -crossed);
          const edges =
            cubeTriangles[((a >> k) & 3) | (((b >> k) & 3) << 2) | (((c >> k) & 3) << 4) | (((d >> k) & 3) << 6)];
          for (let n = 0; n < edges.length; n++) {
            const edge = edges[n];
            const at = 3 * (row * SIDE + k + edgeOffsets[edge]) + (edge >> 2);
            if (vertices[at] < 0) {
              const from = edgeStarts[edge];
              vertices[at] = this.vertexOn(x, y, z, i + (from >> 2), j + ((from >> 1) & 1), k + (from & 1), edge >> 2);
            }
            triangles[this.cornerCount++] = vertices[at];
          }
        }
      }
    }
  }

  endLayer(): void {
    this.shared = this.sharedWithNext;
    this.sharedWithNext = new Map();
  }

  finish(): Geometry {
    return createGeometry({
      positions: this.positions.slice(0, 3 * this.pointCount),
      triangles: this.triangles.slice(0, this.cornerCount),
    });
  }

  /** Marks the corners that are inside, and says whether the surface passes through the block. */
  private classify(x: number, y: number, z: number, atEnd: boolean): boolean {
    const { block, rows, isolevel } = this;
    const { size } = this.volume.grid;
    const { level } = isolevel;
    const below = isolevel.inside === 'below';
    const inGrid = (z < 0 ? 256 : 511) & ((1 << Math.min(size[2] - z, SIDE)) - 1);
    let some = 0;
    let all = 511;
    for (let row = 0, at = 0; row < rows.length; row++) {
      let bits = 0;
      if (below) for (let k = 0; k < SIDE; k++) bits |= +(block[at++] < level) << k;
      else for (let k = 0; k < SIDE; k++) bits |= +(heightOver(isolevel, block[at++]) < 0) << k;
      if (atEnd) {
        const i = x + Math.floor(row / SIDE);
        const j = y + (row % SIDE);
        bits &= i < 0 || j < 0 || i >= size[0] || j >= size[1] ? 0 : inGrid;
      }
      rows[row] = bits;
      some |= bits;
      all &= bits;
    }
    return some !== 0 && all !== 511;
  }

  /** The vertex on the edge that leaves corner (i, j, k) of the block at (x, y, z) along `axis`. */
  private vertexOn(x: number, y: number, z: number, i: number, j: number, k: number, axis: number): number {
    const { origin, voxelSize, size } = this.volume.grid;
    if ((axis !== 0 && !(i & 7)) || (axis !== 1 && !(j & 7)) || (axis !== 2 && !(k & 7))) {
      const key = (((((y + j + BRICK) << 12) | (z + k + BRICK)) << 3) | (i & 7)) * 3 + axis;
      const shared = i === BRICK ? this.sharedWithNext : this.shared;
      const known = shared.get(key);
      if (known !== undefined) return known;
      shared.set(key, this.pointCount);
    }
    const corner = (i * SIDE + j) * SIDE + k;
    const start = heightOver(this.isolevel, this.block[corner]);
    const end = heightOver(this.isolevel, this.block[corner + axisSteps[axis]]);
    const index = axis === 0 ? x + i : axis === 1 ? y + j : z + k;
    const leavesGrid = index < 0 || index === size[axis] - 1;
    const share = leavesGrid ? 0.5 : Math.min(Math.max(start / (start - end) || 0, CLEARANCE), 1 - CLEARANCE);
    const at = 3 * this.pointCount;
    this.positions[at] = origin[0] + (x + i + (axis === 0 ? share : 0)) * voxelSize;
    this.positions[at + 1] = origin[1] + (y + j + (axis === 1 ? share : 0)) * voxelSize;
    this.positions[at + 2] = origin[2] + (z + k + (axis === 2 ? share : 0)) * voxelSize;
    return this.pointCount++;
  }

  /** Makes room for the most that one block can add. */
  private reserve(): void {
    if (this.cornerCount > 3 * limits.triangles) {
      throw new InputError(
        `The surface is past the limit of ${formatCount(limits.triangles)} triangles; lower the resolution`,
      );
    }
    if (3 * (this.pointCount + this.vertices.length) > this.positions.length) {
      const larger = new Float64Array(2 * this.positions.length);
      larger.set(this.positions);
      this.positions = larger;
    }
    if (this.cornerCount + 3 * 10 * BRICK ** 3 > this.triangles.length) {
      const larger = new Uint32Array(2 * this.triangles.length);
      larger.set(this.triangles);
      this.triangles = larger;
    }
  }
}
