import bunnyData from 'bunny';
import { createTask } from '../../src/core/task.ts';
import { boundsOf } from '../../src/geometry/bounds.ts';
import { createGeometry } from '../../src/geometry/geometry.ts';
import { repair } from '../../src/geometry/repair.ts';
import { cpuCompute } from '../support/compute.ts';
import { mesh, seeded } from '../support/shapes.ts';

export const kernels = cpuCompute().repair;

/** Closed, with 3,674 faces. */
export const bunny = mesh(bunnyData.positions, bunnyData.cells);

export async function repaired(geometry) {
  const notes = [];
  return { ...(await repair(geometry, kernels, createTask({ onNote: (note) => notes.push(note) }))), notes };
}

/** Each face as three points. */
export function facesOf({ positions, triangles }) {
  return Array.from({ length: triangles.length / 3 }, (_, face) =>
    [0, 1, 2].map((corner) => [0, 1, 2].map((axis) => positions[3 * triangles[3 * face + corner] + axis])),
  );
}

export function soupOf(faces) {
  const positions = Float64Array.from(faces.flat(2));
  return createGeometry({ positions, triangles: Uint32Array.from({ length: 3 * faces.length }, (_, at) => at) });
}

export function shuffled(items, random) {
  return items
    .map((item) => [random(), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);
}

/** Unwelded, in another order, with other first corners, and with a share of its faces flipped. */
export function scrambled(geometry, seed, flips = 0) {
  const random = seeded(seed);
  const faces = facesOf(geometry).map((face) => {
    const first = Math.floor(3 * random());
    const turned = [0, 1, 2].map((corner) => face[(first + corner) % 3]);
    return random() < flips ? turned.toReversed() : turned;
  });
  return soupOf(shuffled(faces, random));
}

export function shrunk(geometry, share = 0.05) {
  const middle = (face, axis) => (face[0][axis] + face[1][axis] + face[2][axis]) / 3;
  return soupOf(
    facesOf(geometry).map((face) =>
      face.map((point) => point.map((value, axis) => value + share * (middle(face, axis) - value))),
    ),
  );
}

/** The other diagonal in each quad of a mesh whose faces come in pairs abc, acd. */
export function otherDiagonals(geometry) {
  const triangles = geometry.triangles.map((_, at) => geometry.triangles[at - (at % 6) + [1, 2, 5, 1, 5, 0][at % 6]]);
  return { ...geometry, triangles };
}

export function windingAt({ positions, triangles }, [x, y, z]) {
  let sum = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [3 * triangles[at], 3 * triangles[at + 1], 3 * triangles[at + 2]];
    const [ax, ay, az] = [positions[a] - x, positions[a + 1] - y, positions[a + 2] - z];
    const [bx, by, bz] = [positions[b] - x, positions[b + 1] - y, positions[b + 2] - z];
    const [cx, cy, cz] = [positions[c] - x, positions[c + 1] - y, positions[c + 2] - z];
    const [la, lb, lc] = [
      Math.sqrt(ax * ax + ay * ay + az * az),
      Math.sqrt(bx * bx + by * by + bz * bz),
      Math.sqrt(cx * cx + cy * cy + cz * cz),
    ];
    sum += Math.atan2(
      ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx),
      la * lb * lc +
        (ax * bx + ay * by + az * bz) * lc +
        (bx * cx + by * cy + bz * cz) * la +
        (cx * ax + cy * ay + cz * az) * lb,
    );
  }
  return sum / (2 * Math.PI);
}

export function probesIn(geometry, count, seed = 1) {
  const random = seeded(seed);
  const { min, max } = boundsOf(geometry);
  return Array.from({ length: count }, () => min.map((low, axis) => low + (1.1 * random() - 0.05) * (max[axis] - low)));
}

/** Intersection over union of the places where each winding number is above ½. */
export function overlapOf(expected, windingOf, count = 400) {
  const sides = probesIn(expected, count).map((probe) => [windingAt(expected, probe) > 0.5, windingOf(probe) > 0.5]);
  return sides.filter(([a, b]) => a && b).length / sides.filter(([a, b]) => a || b).length;
}
