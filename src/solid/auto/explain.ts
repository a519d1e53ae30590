import type { TriangleSources } from '../../compute/backend.ts';
import { perAxis } from '../../core/vector.ts';
import type { Decisions } from '../../field/decisions.ts';
import { toWorld } from '../../geometry/frame.ts';
import { gather } from '../../geometry/gather.ts';
import type { Body, Decision } from './body.ts';
import { tallyOf } from './decide.ts';
import { heartsOf, notableChambers, placeOfNode } from './remarks.ts';

/** More would be too many to click on. */
const MOST_CHAMBERS = 64;

export function explain(
  { surface: { frame } }: Body,
  decision: Decision | undefined,
  thin: TriangleSources,
): Decisions {
  const thickened = toWorld(frame, gather(thin.positions, thin.triangles, 3));
  if (!decision) return { thickened, chambers: [] };
  const { grid, solid, overruled } = decision;
  const chambers = notableChambers(decision).filter((chamber, rank) => rank < MOST_CHAMBERS || overruled.has(chamber));
  const hearts = heartsOf(decision, chambers);
  const borders = bordersOf(decision, chambers);
  return {
    thickened,
    chambers: chambers.map((chamber, n) => ({
      place: perAxis((axis) => frame.centre[axis] + placeOfNode(grid, hearts[n])[axis] * frame.unit),
      solid: solid[chamber] === 1,
      volume: tallyOf(decision, chamber, 'nodes') * (grid.voxelSize * frame.unit) ** 3,
      outline: toWorld(frame, Float32Array.from(borders[n].outline)),
      mouth: toWorld(frame, Float32Array.from(borders[n].mouth)),
    })),
  };
}

/** The corners of a square's two triangles, along the two other axes. */
const SQUARE = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];

/** A square, facing outward, for each edge of the lattice that leaves a chamber. */
function bordersOf(
  { grid, labels, marks, solid }: Decision,
  chambers: readonly number[],
): { outline: number[]; mouth: number[] }[] {
  const { size, voxelSize } = grid;
  const strides = [size[1] * size[2], size[2], 1];
  const ranks = new Int32Array(solid.length).fill(-1);
  chambers.forEach((chamber, rank) => (ranks[chamber] = rank));
  const borders = chambers.map(() => ({ outline: [] as number[], mouth: [] as number[] }));
  for (let node = 0; node < labels.length; node++) {
    const chamber = labels[node];
    if (ranks[chamber] < 0) continue;
    for (let way = 0; way < 6; way++) {
      const [axis, sign] = [way >> 1, way & 1 ? 1 : -1];
      const next = node + sign * strides[axis];
      const beyond =
        ((Math.floor(node / strides[axis]) % size[axis]) + sign + size[axis] + 1) % (size[axis] + 1) === size[axis];
      if (!beyond && labels[next] === chamber) continue;
      const place = placeOfNode(grid, node);
      const corners = SQUARE.flatMap(([u, v]) =>
        perAxis(
          (each) => place[each] + (voxelSize / 2) * (each === axis ? sign : each === (axis + 1) % 3 ? sign * u : v),
        ),
      );
      const { outline, mouth } = borders[ranks[chamber]];
      outline.push(...corners);
      if (beyond || (!(marks[Math.min(node, next)] & (1 << axis)) && !solid[labels[next]])) mouth.push(...corners);
    }
  }
  return borders;
}
