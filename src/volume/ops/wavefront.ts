import { BRICK, BRICK_VOXELS, cellCounts, INSIDE_TILE } from '../../compute/cells.ts';
import type { Task } from '../../core/task.ts';
import { checkBricks } from '../../solid/grid.ts';
import type { Volume } from '../volume.ts';
import { brickCount } from './draft.ts';
import { surfacePointFinder, type Meaning, type Side } from './surface-points.ts';

export interface WavefrontOptions {
  readonly side: Side;
  /** How far to go, in voxels. */
  readonly reach: number;
  readonly meaning: Meaning;
  /** The cells to keep to. Without it, all. */
  readonly within?: Uint8Array;
}

/** The squared distance of a voxel that takes no point from its neighbours: it has its own, or lies on the other side. */
const CLOSED = -1;
/** In `neighbours`. */
const NOT_LOOKED_UP = -1;
const NO_BRICK = -2;
/** Each point stands for the surface around it, up to this squared distance: about the gap to the next. */
const SPREAD = 0.7;
/** How far along its normal a point looks for its next voxel. */
const STRIDE = 1.3;
/** A point's position and normal. */
const POINT = 6;
/** Bricks to make room for at the start. */
const MOST_EXPECTED = 1 << 17;

/**
 * Measures distances on one side of a volume's surface. Each voxel next to the surface finds a point on it, and the points
 * are handed on from voxel to voxel, nearest first. Unlike a sum of steps, the error does not grow with the distance.
 */
export class Wavefront {
  private readonly volume: Volume;
  private readonly options: WavefrontOptions;
  private readonly cellCounts: readonly number[];
  private readonly brickOf: Int32Array;
  /** For each brick, its lowest voxel, and the bricks at −x, +x, −y, +y, −z and +z. */
  private corners: Int32Array;
  private neighbours: Int32Array;
  /** For each voxel, its point's number counted from 1, negative while the voxel waits in a queue. 0: not reached. */
  private nearest: Int32Array;
  private squares: Float32Array;
  private points = new Float32Array(POINT * 4096);
  private brickCount = 0;
  private pointCount = 1;
  /** The voxels nearer than `ring` + 1, and those after them. */
  private queue = new Queue();
  private later = new Queue();
  private ring = 0;

  constructor(volume: Volume, options: WavefrontOptions) {
    this.volume = volume;
    this.options = options;
    this.cellCounts = cellCounts(volume.grid);
    this.brickOf = new Int32Array(volume.slots.length).fill(NO_BRICK);
    // Room that is never used costs nothing, and growing copies everything.
    const expected = options.within ? 0 : Math.min(2 * brickCount(volume), volume.slots.length, MOST_EXPECTED);
    const room = Math.max(expected, 256);
    this.corners = new Int32Array(3 * room);
    this.neighbours = new Int32Array(6 * room);
    this.nearest = new Int32Array(BRICK_VOXELS * room);
    this.squares = new Float32Array(BRICK_VOXELS * room);
  }

  async run(task: Task): Promise<this> {
    await this.seed(task);
    const rings = Math.min(this.options.reach, Math.max(...this.volume.grid.size) / 2);
    for (; this.queue.length + this.later.length > 0; this.ring++) {
      for (let done = 0; done < this.queue.length;) {
        done = this.spread(done, done + 16_384);
        await task.pause();
      }
      [this.queue, this.later] = [this.later, this.queue];
      this.later.length = 0;
      task.progress(Math.min((this.ring + 1) / rings, 1));
    }
    return this;
  }

  reached(cell: number): boolean {
    return this.brickOf[cell] >= 0;
  }

  /** Fills in a cell's distances in voxels: Infinity where the front did not come. */
  read(cell: number, distances: Float32Array): void {
    const brick = this.brickOf[cell];
    distances.fill(Infinity);
    if (brick < 0) return;
    const { nearest, points, corners } = this;
    for (let voxel = 0; voxel < BRICK_VOXELS; voxel++) {
      const point = POINT * nearest[brick * BRICK_VOXELS + voxel];
      if (point === 0) continue;
      const x = corners[3 * brick] + (voxel >> 6) - points[point];
      const y = corners[3 * brick + 1] + ((voxel >> 3) & 7) - points[point + 1];
      const z = corners[3 * brick + 2] + (voxel & 7) - points[point + 2];
      const height = x * points[point + 3] + y * points[point + 4] + z * points[point + 5];
      distances[voxel] = Math.sqrt(Math.max(x * x + y * y + z * z - SPREAD, height * height));
    }
  }

  private async seed(task: Task): Promise<void> {
    const { side, meaning, within } = this.options;
    const { size } = this.volume.grid;
    const find = surfacePointFinder(this.volume, side, meaning);
    let [cell, x, y, z] = [0, 0, 0, 0];
    const add = (voxel: number, distance: number, normalX: number, normalY: number, normalZ: number): void => {
      const address = this.brickAt(cell, x, y, z) * BRICK_VOXELS + voxel;
      const at = POINT * this.pointCount;
      if (at === this.points.length) this.points = doubled(this.points);
      const { points } = this;
      points[at] = x + (voxel >> 6) - distance * normalX;
      points[at + 1] = y + ((voxel >> 3) & 7) - distance * normalY;
      points[at + 2] = z + (voxel & 7) - distance * normalZ;
      points[at + 3] = normalX;
      points[at + 4] = normalY;
      points[at + 5] = normalZ;
      this.nearest[address] = -this.pointCount++;
      this.squares[address] = CLOSED;
      this.queue.push(address);
    };
    for (x = 0; x < size[0]; x += BRICK) {
      for (y = 0; y < size[1]; y += BRICK) {
        for (z = 0; z < size[2]; z += BRICK, cell++) if (!within || within[cell]) find(x, y, z, add);
      }
      await task.pause();
    }
  }

  /** Lets the queue's voxels offer their points to their neighbours, and returns how far it came. */
  private spread(from: number, to: number): number {
    const { queue, points } = this;
    const farthest = this.options.reach ** 2 + SPREAD;
    let index = from;
    for (; index < to && index < queue.length; index++) {
      const address = queue.items[index];
      const corner = 3 * (address >> 9);
      const point = -this.nearest[address];
      const at = POINT * point;
      this.nearest[address] = point;
      const x = this.corners[corner] + ((address >> 6) & 7) - points[at];
      const y = this.corners[corner + 1] + ((address >> 3) & 7) - points[at + 1];
      const z = this.corners[corner + 2] + (address & 7) - points[at + 2];
      const base = x * x + y * y + z * z + 1;
      for (let direction = 0; direction < 6; direction++) {
        const square = base + (4 * (direction & 1) - 2) * (direction < 2 ? x : direction < 4 ? y : z);
        if (square < farthest) this.offer(this.step(address, direction), point, square);
      }
      // A point is nearest only within a thin tube along its normal, which steps across faces would soon lose.
      const height = x * points[at + 3] + y * points[at + 4] + z * points[at + 5] + STRIDE;
      const i = stepToward(height * points[at + 3] - x);
      const j = stepToward(height * points[at + 4] - y);
      const k = stepToward(height * points[at + 5] - z);
      const square = (x + i) * (x + i) + (y + j) * (y + j) + (z + k) * (z + k);
      if (square >= farthest || i * i + j * j + k * k < 2) continue;
      let target = i === 0 ? address : this.step(address, (i + 1) >> 1);
      if (j !== 0 && target >= 0) target = this.step(target, 2 + ((j + 1) >> 1));
      if (k !== 0 && target >= 0) target = this.step(target, 4 + ((k + 1) >> 1));
      this.offer(target, point, square);
    }
    return index;
  }

  /** The voxel one step away in one of the six directions, or a negative number. */
  private step(address: number, direction: number): number {
    const sign = 2 * (direction & 1) - 1;
    const shift = 6 - 3 * (direction >> 1);
    if (!((((address >> shift) & 7) + sign) & 8)) return address + (sign << shift);
    let next = this.neighbours[6 * (address >> 9) + direction];
    if (next === NOT_LOOKED_UP) next = this.lookUp(address >> 9, direction);
    return (next << 9) | ((address ^ (7 << shift)) & 511);
  }

  private offer(target: number, point: number, square: number): void {
    if (target < 0 || Math.fround(square) >= this.squares[target]) return;
    const held = this.nearest[target];
    if (held === point) return;
    this.squares[target] = square;
    this.nearest[target] = -point;
    if (held >= 0) (square < (this.ring + 1) * (this.ring + 1) ? this.queue : this.later).push(target);
  }

  private lookUp(brick: number, direction: number): number {
    const { within } = this.options;
    const axis = direction >> 1;
    const corner = this.corners.slice(3 * brick, 3 * brick + 3);
    corner[axis] += direction & 1 ? BRICK : -BRICK;
    const cell = ((corner[0] >> 3) * this.cellCounts[1] + (corner[1] >> 3)) * this.cellCounts[2] + (corner[2] >> 3);
    const barred = corner[axis] < 0 || corner[axis] >= this.volume.grid.size[axis] || (within && !within[cell]);
    const next = barred ? NO_BRICK : this.brickAt(cell, corner[0], corner[1], corner[2]);
    this.neighbours[6 * brick + direction] = next;
    return next;
  }

  /** The brick of the cell whose lowest voxel is given. It is made on first use. */
  private brickAt(cell: number, x: number, y: number, z: number): number {
    if (this.brickOf[cell] >= 0) return this.brickOf[cell];
    const { slots, values, grid } = this.volume;
    const inward = this.options.side < 0;
    const slot = slots[cell];
    if (slot < 0 && (slot === INSIDE_TILE) !== inward) return NO_BRICK;
    const brick = this.brickCount++;
    const start = brick * BRICK_VOXELS;
    checkBricks(2 * brick);
    if (start === this.nearest.length) {
      this.corners = doubled(this.corners);
      this.neighbours = doubled(this.neighbours);
      this.nearest = doubled(this.nearest);
      this.squares = doubled(this.squares);
    }
    this.brickOf[cell] = brick;
    this.corners.set([x, y, z], 3 * brick);
    this.neighbours.fill(NOT_LOOKED_UP, 6 * brick, 6 * brick + 6);
    const squares = this.squares.fill(Infinity, start, start + BRICK_VOXELS);
    if (slot >= 0) {
      for (let n = 0; n < BRICK_VOXELS; n++)
        if (values[slot * BRICK_VOXELS + n] < 0 !== inward) squares[start + n] = CLOSED;
    }
    const [planes, rows, length] = [grid.size[0] - x, grid.size[1] - y, grid.size[2] - z];
    if (Math.min(planes, rows, length) < BRICK) {
      for (let n = 0; n < BRICK_VOXELS; n++)
        if (n >> 6 >= planes || ((n >> 3) & 7) >= rows || (n & 7) >= length) squares[start + n] = CLOSED;
    }
    return brick;
  }
}

function stepToward(offset: number): number {
  return +(offset > 0.5) - +(offset < -0.5);
}

class Queue {
  items = new Int32Array(4096);
  length = 0;

  push(item: number): void {
    if (this.length === this.items.length) this.items = doubled(this.items);
    this.items[this.length++] = item;
  }
}

function doubled<Numbers extends Int32Array | Float32Array>(array: Numbers): Numbers {
  const larger = array instanceof Int32Array ? new Int32Array(2 * array.length) : new Float32Array(2 * array.length);
  larger.set(array);
  return larger as Numbers;
}
