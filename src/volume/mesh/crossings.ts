import { voxelReader } from '../../compute/cells.ts';
import type { LatticeEdges } from '../../compute/meshing-kernels.ts';
import type { Volume } from '../volume.ts';
import { CLEARANCE } from './marching-cubes.ts';

/**
 * Hermite data: for each vertex of marching cubes, where the surface crosses its edge and which way it faces there.
 * Voxel (i, j, k) lies at (i, j, k), and lengths are in voxels.
 */
export class Crossings implements LatticeEdges {
  readonly count: number;
  readonly size: LatticeEdges['size'];
  readonly edges: Int32Array;
  readonly positions: Float64Array;
  /** Zero where the surface is not known to be flat. */
  readonly normals: Float32Array;
  /** 1 where the vertex lies on a face of the source. */
  readonly onSource: Uint8Array;
  /** How far each vertex's face lies in front of it. That is 0 unless the face misses the edge, as after resampling. */
  readonly shortfalls: Float32Array;
  /** The signed distances at the lower and the upper end of each edge. */
  readonly ends: Float32Array;
  /** The signed distance at any voxel. */
  readonly distanceAt: (x: number, y: number, z: number) => number;

  /** `positions` are those that marching cubes gave, and are changed in place. */
  constructor(volume: Volume, level: number, positions: Float64Array) {
    const read = voxelReader(volume);
    const scale = 1 / volume.grid.voxelSize;
    const distanceAt = (x: number, y: number, z: number): number => (read(x, y, z) - level) * scale;
    const count = positions.length / 3;
    const edges = new Int32Array(4 * count);
    const ends = new Float32Array(2 * count);
    for (let vertex = 0; vertex < count; vertex++) {
      const x = (edges[4 * vertex] = Math.floor(positions[3 * vertex]));
      const y = (edges[4 * vertex + 1] = Math.floor(positions[3 * vertex + 1]));
      const z = (edges[4 * vertex + 2] = Math.floor(positions[3 * vertex + 2]));
      const axis = (edges[4 * vertex + 3] = x !== positions[3 * vertex] ? 0 : y !== positions[3 * vertex + 1] ? 1 : 2);
      ends[2 * vertex] = distanceAt(x, y, z);
      ends[2 * vertex + 1] = distanceAt(x + +(axis === 0), y + +(axis === 1), z + +(axis === 2));
    }
    this.count = count;
    this.size = volume.grid.size;
    this.edges = edges;
    this.positions = positions;
    this.normals = new Float32Array(3 * count);
    this.onSource = new Uint8Array(count);
    this.shortfalls = new Float32Array(count);
    this.ends = ends;
    this.distanceAt = distanceAt;
  }

  /** Whether the edge ends beyond the grid, so that its vertex closes the solid where the grid cuts it. */
  leavesGrid(vertex: number): boolean {
    const axis = this.edges[4 * vertex + 3];
    const lower = this.edges[4 * vertex + axis];
    return lower < 0 || lower === this.size[axis] - 1;
  }

  /** Whether the edge runs out of the solid as its coordinate rises. */
  rises(vertex: number): boolean {
    return this.edges[4 * vertex + this.edges[4 * vertex + 3]] >= 0 && this.ends[2 * vertex] < 0;
  }

  /** Moves the vertex to this share of its edge, from the lower end. */
  move(vertex: number, share: number): void {
    const axis = this.edges[4 * vertex + 3];
    this.positions[3 * vertex + axis] =
      this.edges[4 * vertex + axis] + Math.min(Math.max(share, CLEARANCE), 1 - CLEARANCE);
  }

  /** Sets the normal from a vector of any length, which may point either way. */
  face(vertex: number, x: number, y: number, z: number): void {
    const axis = this.edges[4 * vertex + 3];
    const outward = (axis === 0 ? x : axis === 1 ? y : z) > 0 === this.rises(vertex);
    const scale = (outward ? 1 : -1) / Math.sqrt(x * x + y * y + z * z);
    this.normals[3 * vertex] = x * scale;
    this.normals[3 * vertex + 1] = y * scale;
    this.normals[3 * vertex + 2] = z * scale;
  }

  /** Moves the vertex along its edge towards the plane of its normal that lies `height` in front of it. */
  approach(vertex: number, height: number): void {
    const axis = this.edges[4 * vertex + 3];
    const [before, slope] = [this.positions[3 * vertex + axis], this.normals[3 * vertex + axis]];
    this.move(vertex, before - this.edges[4 * vertex + axis] + height / slope);
    this.shortfalls[vertex] = height - (this.positions[3 * vertex + axis] - before) * slope;
  }

  /** Gives the vertices where the grid cuts the solid the normal of that cut. */
  faceCuts(): void {
    for (let vertex = 0; vertex < this.count; vertex++) {
      const axis = this.edges[4 * vertex + 3];
      if (!this.onSource[vertex] && this.leavesGrid(vertex))
        this.face(vertex, +(axis === 0), +(axis === 1), +(axis === 2));
    }
  }

  /**
   * No surface is nearer to a voxel than its distance. This is by how much a point breaks that rule among the voxels
   * around it, or 0. Distances inside count `innerSlack` less, since those beside buried faces are traced and not measured.
   */
  intrusion(x: number, y: number, z: number, innerSlack: number): number {
    const { size } = this;
    const i = Math.floor(x);
    const j = Math.floor(y);
    const k = Math.floor(z);
    let worst = 0;
    for (let corner = 0; corner < 8; corner++) {
      const u = i + (corner >> 2);
      const v = j + ((corner >> 1) & 1);
      const w = k + (corner & 1);
      if (u < 0 || v < 0 || w < 0 || u >= size[0] || v >= size[1] || w >= size[2]) continue;
      const distance = this.distanceAt(u, v, w);
      const clear = distance < 0 ? -distance - innerSlack : distance;
      worst = Math.max(worst, clear - Math.sqrt((x - u) ** 2 + (y - v) ** 2 + (z - w) ** 2));
    }
    return worst;
  }
}
