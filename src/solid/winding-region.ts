import { signedMargins, type Rule } from '../compute/rule.ts';
import { barePoints, faceSorter } from './faces.ts';
import { reportLosses } from './losses.ts';
import type { Region } from './region.ts';
import type { Surface } from './surface.ts';

/** The space whose winding number the rule counts as inside. */
export function solidOf(surface: Surface, rule: Rule): Region {
  const { compute, frame, bounds, mesh, cloud } = surface;

  return {
    compute,
    frame,
    bounds,
    geometry: surface.geometry,
    thickness: 0,
    // A mesh's winding number is then several voxels from any rim; a cloud's step is several voxels wide.
    gentle: cloud ? 0.35 : 0.03,
    margins: async (points, task, coherent) => signedMargins(rule, await surface.winding(points, rule, task, coherent)),
    async sides(grid, task) {
      if (surface.sums) return (await import('./summed-sides.ts')).summedSides(surface, rule, grid, task);
      task.state('method', 'ray');
      return compute.mesh.castGrid(mesh, grid, rule, task);
    },
    faces: faceSorter(surface, rule),
    barePoints: cloud && ((task) => barePoints(surface, cloud, rule, task)),
    reportLosses: (grid, sides, task) => reportLosses(surface, grid, sides, task),
  };
}
