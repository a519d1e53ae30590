import type { SplatField } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import { perAxis, type Vec3 } from '../../core/vector.ts';

/** In steps. No splat reaches further, which bounds its cost. */
export const LONGEST_REACH = 20;
/** Bricks around the cloud's box: three for the splats, one for the neighbours of those, and the unused border. */
const MARGIN = 5;

/** The winding number at points in the cloud's local frame. */
export type Winding = (points: Float32Array, task: Task) => Promise<Float32Array>;

/** The bricks of a lattice over a cloud that its surface may pass through. */
export class SplatLattice {
  readonly step: number;
  /** Where node (0, 0, 0) lies. */
  readonly origin: Vec3;
  private readonly size: Vec3;
  private readonly table: Int32Array;
  private readonly corners: number[] = [];
  private readonly box: Float32Array;

  /** `half` is half the size of the box that the solid is cut to, which is centred on 0. */
  constructor(half: Vec3, step: number) {
    this.step = step;
    this.size = perAxis((axis) => Math.ceil(half[axis] / step / 4) + 2 * MARGIN);
    // The odd shift keeps the faces of a box of points off the nodes.
    const middle = perAxis((axis) => 4 * this.size[axis] - 0.37);
    this.origin = perAxis((axis) => -middle[axis] * step);
    this.box = Float32Array.from(
      [-1, 1].flatMap((side) => perAxis((axis) => middle[axis] + (side * half[axis]) / step)),
    );
    this.table = new Int32Array(this.size[0] * this.size[1] * this.size[2]).fill(-1);
  }

  /** The field of these splats, which are in steps from the origin. Without `winding`, they are particles. */
  async fieldOf(splats: Float32Array, blur: number, winding: Winding | undefined, task: Task): Promise<SplatField> {
    const counts: number[] = [];
    this.eachReached(splats, (brick) => (counts[brick] = brick < counts.length ? counts[brick] + 1 : 1));
    await task.pause();
    const windings = winding && (await this.followWinding(winding, task));
    const starts = new Uint32Array(this.corners.length / 3 + 2);
    for (let brick = 0; brick + 2 < starts.length; brick++)
      starts[brick + 2] = starts[brick + 1] + (counts[brick] ?? 0);
    const items = new Uint32Array(starts[starts.length - 1]);
    this.eachReached(splats, (brick, splat) => (items[starts[brick + 1]++] = splat));
    const { size, table, box } = this;
    return { size, table, corners: Int32Array.from(this.corners), windings, splats, starts, items, blur, box };
  }

  private brickAt(x: number, y: number, z: number): number {
    const { table, size, corners } = this;
    const place = (x * size[1] + y) * size[2] + z;
    if (table[place] < 0) table[place] = corners.push(8 * x, 8 * y, 8 * z) / 3 - 1;
    return table[place];
  }

  /** One step more than the radius takes in every corner of the cubes that a splat touches. */
  private eachReached(splats: Float32Array, visit: (brick: number, splat: number) => void): void {
    for (let at = 0; at < splats.length; at += 8) {
      const reach = splats[at + 3] + 1;
      for (let x = (splats[at] - reach + 1) >> 3; x <= (splats[at] + reach) >> 3; x++) {
        for (let y = (splats[at + 1] - reach + 1) >> 3; y <= (splats[at + 1] + reach) >> 3; y++) {
          for (let z = (splats[at + 2] - reach + 1) >> 3; z <= (splats[at + 2] + reach) >> 3; z++)
            visit(this.brickAt(x, y, z), at >> 3);
        }
      }
    }
  }

  /**
   * The winding number at every fourth node of each brick. A brick in which it passes ½ brings in its neighbours, and so
   * the bricks spread across holes.
   */
  private async followWinding(winding: Winding, task: Task): Promise<Float32Array> {
    const { corners, origin, step, box } = this;
    const [rowsY, rowsZ] = [2 * this.size[1] + 1, 2 * this.size[2] + 1];
    // For each fourth node, its place in `values` plus one.
    const known = new Int32Array((2 * this.size[0] + 1) * rowsY * rowsZ);
    const values: number[] = [];
    const ofBricks: number[] = [];
    for (let done = 0, round = 0; done < corners.length; round++) {
      const end = corners.length;
      const queries: number[] = [];
      const asked: number[] = [];
      const ceilings: number[] = [];
      for (let at = done; at < end; at += 3) {
        for (let node = 0; node < 27; node++) {
          const x = corners[at] + 4 * ((node / 9) | 0);
          const y = corners[at + 1] + 4 * (((node / 3) | 0) % 3);
          const z = corners[at + 2] + 4 * (node % 3);
          const place = ((x >> 2) * rowsY + (y >> 2)) * rowsZ + (z >> 2);
          if (known[place] === 0) {
            known[place] = values.push(0);
            const beyond = Math.max(box[0] - x, box[1] - y, box[2] - z, x - box[3], y - box[4], z - box[5]);
            if (beyond < 4) {
              asked.push(values.length - 1);
              ceilings.push(beyond >= 0 ? 0.49 : Infinity);
              queries.push(origin[0] + x * step, origin[1] + y * step, origin[2] + z * step);
            }
          }
          ofBricks.push(known[place] - 1);
        }
      }
      const found = await winding(new Float32Array(queries), task.part(1 - 0.3 ** round, 1 - 0.3 ** (round + 1)));
      for (let n = 0; n < found.length; n++) values[asked[n]] = Math.min(found[n], ceilings[n]);
      for (let at = done; at < end; at += 3) {
        let [low, high] = [Infinity, -Infinity];
        for (let node = 9 * at; node < 9 * at + 27; node++) {
          low = Math.min(low, values[ofBricks[node]]);
          high = Math.max(high, values[ofBricks[node]]);
        }
        // The slack is for the rounding of values in between.
        if (low > 0.5001 || high < 0.4999) continue;
        for (let n = 0; n < 27; n++)
          this.brickAt(
            (corners[at] >> 3) + ((n / 9) | 0) - 1,
            (corners[at + 1] >> 3) + (((n / 3) | 0) % 3) - 1,
            (corners[at + 2] >> 3) + (n % 3) - 1,
          );
      }
      done = end;
    }
    const windings = new Float32Array(ofBricks.length);
    for (let node = 0; node < windings.length; node++) windings[node] = values[ofBricks[node]];
    return windings;
  }
}
