import type { Task } from '../../core/task.ts';
import type { Vec3 } from '../../core/vector.ts';
import type { Chamber } from '../../field/decisions.ts';
import { boundsOfPoints } from '../../geometry/bounds.ts';
import { frameOf, toLocal } from '../../geometry/frame.ts';
import { countUp } from '../../geometry/gather.ts';
import type { GraphDocument } from '../../graph/document.ts';
import { drawChamber } from './draw-chamber.ts';
import type { Lineage } from './lineage.ts';
import { overrulesOf } from './overrules.ts';
import type { DecisionsPreview, GeometryDrawing, Overrule } from './protocol.ts';

/** Each chamber costs a few draw calls and a row of the list. Those that the user has overruled are always kept. */
const MOST_CHAMBERS = 60;

export async function drawDecisions(
  document: GraphDocument,
  solids: Lineage['solids'],
  task: Task,
): Promise<DecisionsPreview> {
  const thickened: GeometryDrawing[] = [];
  const found: (Chamber & { node: string; overrules: Overrule[] })[] = [];
  const strays: Overrule[] = [];
  for (const [index, { node, volume }] of solids.entries()) {
    const decisions = await volume.explain?.(task.part(index / solids.length, (index + 1) / solids.length));
    if (!decisions) continue;
    if (decisions.thickened.length > 0) thickened.push(drawSoup(decisions.thickened));
    const chambers = decisions.chambers.map((chamber) => ({ ...chamber, node, overrules: [] as Overrule[] }));
    for (const overrule of overrulesOf(document, node)) {
      // The smallest, since a chamber's outline may be only its outer wall.
      const home =
        chambers.find(({ place }) => place.every((value, axis) => value === overrule.place[axis])) ??
        chambers.findLast(({ outline }) => encloses(outline, overrule.place));
      (home?.overrules ?? strays).push(overrule);
      await task.pause();
    }
    for (const chamber of chambers) found.push(chamber);
  }
  const chambers = found
    .toSorted((a, b) => b.volume - a.volume)
    .filter(({ overrules }, rank) => rank < MOST_CHAMBERS || overrules.length > 0)
    .map((chamber) => ({ ...chamber, ...drawChamber(chamber) }));
  return { thickened, chambers, more: found.length - chambers.length, strays };
}

function drawSoup(corners: Float64Array): GeometryDrawing {
  const frame = frameOf(boundsOfPoints(corners));
  const triangles = countUp(corners.length / 3);
  return {
    type: 'geometry',
    frame,
    positions: toLocal(frame, corners),
    triangles,
    segments: new Uint32Array(0),
    solid: false,
  };
}

/**
 * By the parity of the faces that a ray from the place crosses, which needs no orientation. An outline follows a
 * lattice, so the ray has irrational slopes, to miss its edges.
 */
function encloses(corners: Float64Array, [x, y, z]: Vec3): boolean {
  const [slopeX, slopeY] = [Math.SQRT2 / 7, Math.PI / 11];
  const u = (at: number): number => corners[at] - x - slopeX * (corners[at + 2] - z);
  const v = (at: number): number => corners[at + 1] - y - slopeY * (corners[at + 2] - z);
  const area = (from: number, to: number): number => u(from) * v(to) - v(from) * u(to);
  let inside = false;
  for (let a = 0; a < corners.length; a += 9) {
    const shareA = area(a + 3, a + 6);
    const shareB = area(a + 6, a);
    const shareC = area(a, a + 3);
    if (shareA > 0 !== shareB > 0 || shareB > 0 !== shareC > 0) continue;
    const height = shareA * (corners[a + 2] - z) + shareB * (corners[a + 5] - z) + shareC * (corners[a + 8] - z);
    if (height / (shareA + shareB + shareC) > 0) inside = !inside;
  }
  return inside;
}
