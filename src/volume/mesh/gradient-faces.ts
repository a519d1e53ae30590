// Where no source is known, the distances themselves tell of flat faces: beside one they are linear, with a slope of 1.
import type { Task } from '../../core/task.ts';
import type { Crossings } from './crossings.ts';

/** In a flat cube of voxels, no mixed difference is larger than this, and the slope is this near to 1. */
const FLAT = 0.04;
/** Distances that bend more than this from voxel to voxel have a crease nearby: a ball of radius 10 bends as much. */
const KINK = 0.1;
/** The most, in voxels, by which the distances may contradict a face that is taken from a cube nearby. */
const MISFIT = 0.08;
/** What a face's misfit rises by for each squared voxel between its cube and the edge, since the face may be curved. */
const REMOTENESS = 0.004;
/** Voxels along each side of the block around an edge. Its lower end is voxel (2, 2, 2) there. */
const SIDE = 6;
const STEPS = [SIDE * SIDE, SIDE, 1];

/** Gives normals to the vertices that are on no source, and moves those beside a crease onto their face. */
export async function placeByGradients(crossings: Crossings, task: Task): Promise<void> {
  const { count, edges, ends, onSource, distanceAt } = crossings;
  const block = new Float32Array(SIDE ** 3);
  const gradient = [0, 0, 0];
  for (let vertex = 0; vertex < count; vertex++) {
    if (vertex % 4096 === 0) await task.pause();
    if (onSource[vertex] || crossings.leavesGrid(vertex)) continue;
    const axis = edges[4 * vertex + 3];
    let bend = 0;
    gradient.fill(0);
    for (let end = 0; end < 2; end++) {
      const x = edges[4 * vertex] + (axis === 0 ? end : 0);
      const y = edges[4 * vertex + 1] + (axis === 1 ? end : 0);
      const z = edges[4 * vertex + 2] + (axis === 2 ? end : 0);
      const here = ends[2 * vertex + end];
      for (let along = 0; along < 3; along++) {
        const before = distanceAt(x - +(along === 0), y - +(along === 1), z - +(along === 2));
        const after = distanceAt(x + +(along === 0), y + +(along === 1), z + +(along === 2));
        gradient[along] += (after - before) * Math.abs(ends[2 * vertex + 1 - end]);
        bend = Math.max(bend, Math.abs(after + before - 2 * here));
      }
    }
    if (bend >= KINK) takeFaceNearby(crossings, vertex, block);
    else if (gradient[axis] !== 0) crossings.face(vertex, gradient[0], gradient[1], gradient[2]);
  }
}

/**
 * Inside a thin sheet the distances turn back within a voxel, so interpolating across that would give terraces. This
 * places the vertices that are on no source by the distances outside, where those are straight.
 */
export function placeOnSheets(crossings: Crossings): void {
  const { count, edges, ends, onSource, distanceAt } = crossings;
  for (let vertex = 0; vertex < count; vertex++) {
    if (onSource[vertex] || crossings.leavesGrid(vertex)) continue;
    const rises = crossings.rises(vertex);
    const axis = edges[4 * vertex + 3];
    const beyond = (steps: number): number => {
      const along = rises ? 1 + steps : -steps;
      return distanceAt(
        edges[4 * vertex] + (axis === 0 ? along : 0),
        edges[4 * vertex + 1] + (axis === 1 ? along : 0),
        edges[4 * vertex + 2] + (axis === 2 ? along : 0),
      );
    };
    const outer = ends[2 * vertex + +rises];
    const slope = beyond(1) - outer;
    const kink = slope - (outer - ends[2 * vertex + +!rises]);
    if (kink < FLAT || slope > 1 + FLAT || Math.abs(beyond(2) - outer - 2 * slope) > kink / 4) continue;
    crossings.move(vertex, rises ? 1 - outer / slope : outer / slope);
  }
}

/** Among the flat cubes around an edge, takes the plane that crosses it where the distances allow best. */
function takeFaceNearby(crossings: Crossings, vertex: number, block: Float32Array): void {
  const { edges, ends, distanceAt } = crossings;
  const [x, y, z, axis] = [edges[4 * vertex], edges[4 * vertex + 1], edges[4 * vertex + 2], edges[4 * vertex + 3]];
  const [endI, endJ, endK] = [2 + +(axis === 0), 2 + +(axis === 1), 2 + +(axis === 2)];
  for (let i = -2; i <= endI; i++) {
    for (let j = -2; j <= endJ; j++) {
      for (let k = -2; k <= endK; k++) block[((i + 2) * SIDE + j + 2) * SIDE + k + 2] = distanceAt(x + i, y + j, z + k);
    }
  }
  const [stepX, stepY] = STEPS;
  const outward = crossings.rises(vertex) ? 1 : -1;
  let best = MISFIT;
  for (let i = -2; i < endI; i++) {
    for (let j = -2; j < endJ; j++) {
      for (let k = -2; k < endK; k++) {
        const at = ((i + 2) * SIDE + j + 2) * SIDE + k + 2;
        // The differences along z and the sums, on the cube's four edges that run that way.
        const a = block[at + 1] - block[at];
        const b = block[at + stepY + 1] - block[at + stepY];
        const c = block[at + stepX + 1] - block[at + stepX];
        const d = block[at + stepX + stepY + 1] - block[at + stepX + stepY];
        const p = 2 * block[at] + a;
        const q = 2 * block[at + stepY] + b;
        const r = 2 * block[at + stepX] + c;
        const s = 2 * block[at + stepX + stepY] + d;
        const twist = Math.max(
          Math.abs(a - b),
          Math.abs(a - c),
          Math.abs(d - b),
          Math.abs(d - c),
          Math.abs(p - q - r + s) / 2,
        );
        if (twist > FLAT) continue;
        const slopeX = (r + s - p - q) / 4;
        const slopeY = (q + s - p - r) / 4;
        const slopeZ = (a + b + c + d) / 4;
        const steepness = Math.abs(Math.sqrt(slopeX ** 2 + slopeY ** 2 + slopeZ ** 2) - 1);
        const slope = axis === 0 ? slopeX : axis === 1 ? slopeY : slopeZ;
        if (steepness > FLAT || slope * outward <= 0) continue;
        const atLower = (p + q + r + s) / 8 - slopeX * (i + 0.5) - slopeY * (j + 0.5) - slopeZ * (k + 0.5);
        const share = -atLower / slope;
        // One end at least has its distance from the face that the edge crosses.
        const offEnds = Math.min(
          Math.abs(atLower - ends[2 * vertex]),
          Math.abs(atLower + slope - ends[2 * vertex + 1]),
        );
        const remote =
          (i + 2.5 - (endI + 2) / 2) ** 2 + (j + 2.5 - (endJ + 2) / 2) ** 2 + (k + 2.5 - (endK + 2) / 2) ** 2;
        let misfit = (twist + steepness) / 2 + Math.min(offEnds, MISFIT / 2) + REMOTENESS * remote;
        if (misfit >= best || share < -MISFIT || share > 1 + MISFIT) continue;
        misfit += crossings.intrusion(
          x + (axis === 0 ? share : 0),
          y + (axis === 1 ? share : 0),
          z + (axis === 2 ? share : 0),
          0,
        );
        if (misfit >= best) continue;
        best = misfit;
        crossings.move(vertex, share);
        crossings.face(vertex, slopeX, slopeY, slopeZ);
      }
    }
  }
}
