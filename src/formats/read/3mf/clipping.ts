import { boundsOf } from '../../../geometry/bounds.ts';
import { createGeometry, type Geometry } from '../../../geometry/geometry.ts';
import { MeshBuilder } from '../mesh-builder.ts';
import { addBox } from '../scene/box.ts';
import type { Shape } from '../scene/flatten.ts';

/** The box stands this far off, as a share of its longest side, so that its walls have a thickness. */
const MARGIN = 0.02;

/** What to cut from `lattice` so that only its part within `inside` stays: a box around both, with `inside` as a cavity. */
export function outsideOf(inside: Shape, lattice: Shape): Shape {
  async function load(): Promise<Geometry> {
    const cavity = await inside.load();
    const all = [boundsOf(cavity), boundsOf(await lattice.load())].filter((bounds) => !!bounds);
    const low = [0, 1, 2].map((axis) => Math.min(...all.map(({ min }) => min[axis])));
    const high = [0, 1, 2].map((axis) => Math.max(...all.map(({ max }) => max[axis])));
    const margin = MARGIN * Math.max(...high.map((side, axis) => side - low[axis]));
    const mesh = new MeshBuilder();
    mesh.positions.adopt(cavity.positions.slice());
    mesh.triangles.adopt(cavity.triangles.toReversed());
    addBox(
      mesh,
      low.map((side) => side - margin),
      high.map((side) => side + margin),
    );
    return createGeometry({ positions: mesh.positions.finish(), triangles: mesh.triangles.finish() });
  }
  return { points: inside.points + 8, triangles: inside.triangles + 12, segments: 0, load };
}
