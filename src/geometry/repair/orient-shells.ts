import type { Task } from '../../core/task.ts';
import { indicesWhere } from '../gather.ts';
import { inChunks } from '../in-chunks.ts';
import { exposureOf, openSideOf, raysFor } from './exposure.ts';
import { surroundingsOf } from './nesting.ts';
import { Rays } from './rays.ts';
import type { ShellFaces, Shells } from './shells.ts';
import type { WorkMesh } from './work-mesh.ts';

/** Past this many open shells, the smaller ones get no rays and follow the rest. */
const MOST_EXAMINED = 200_000;

/**
 * Which way each shell faces. A closed one faces outward, and an open one shows its front to the open. Inside a solid,
 * a shell keeps the direction that it was given relative to that solid, so a cavity stays a cavity.
 */
export async function orientShells(
  work: WorkMesh,
  shells: Shells,
  facesOf: () => ShellFaces,
  task: Task,
): Promise<Int8Array> {
  const { count, given, sure, outward, volumes, areas, rims } = shells;
  if (count === 1) return Int8Array.of(outward[0] || given[0]);
  const plainlyRight = (direction: number, shell: number): boolean =>
    areas[shell] === 0 || (sure[shell] === 1 && direction === outward[shell] && rims[shell] ** 2 < 4 * areas[shell]);
  if (given.every(plainlyRight)) return given;

  const faces = facesOf();
  const rays = await Rays.against(work, task);
  // 0 is undecided.
  const directions = outward.map((direction, shell) => (rims[shell] === 0 ? direction : 0));
  const leanings = outward.slice();
  const clearLeanings = new Int8Array(count);

  const open = indicesWhere(count, (shell) => rims[shell] > 0 && areas[shell] > 0);
  if (open.length > MOST_EXAMINED) open.sort((a, b) => areas[b] - areas[a]);
  const total = open.reduce((sum, shell) => sum + areas[shell], 0);
  await inChunks(Math.min(open.length, MOST_EXAMINED), 32, task, (from, to) => {
    for (const shell of open.subarray(from, to)) {
      const exposure = exposureOf(faces.surfaceOf(shell), rays, raysFor(areas[shell] / total, open.length), () => true);
      directions[shell] = openSideOf(exposure);
      const lead = exposure.front - exposure.back;
      leanings[shell] ||= Math.sign(lead);
      if (Math.abs(lead) > 0.25) clearLeanings[shell] = Math.sign(lead);
    }
  });

  if (isHaphazard(clearLeanings, given)) for (const shell of open) directions[shell] ||= clearLeanings[shell];

  // What each shell adds to the winding number, as it will be and as it was given. Sheets count from the start, and
  // the others from the largest down.
  const now = directions.map((direction, shell) => (outward[shell] === 0 ? direction : 0));
  const before = now.map((direction, shell) => (direction !== 0 && sure[shell] ? given[shell] : direction));
  let anyTurned = now.some((direction, shell) => direction !== before[shell]);
  let anyPlaced = now.some((direction) => direction !== 0);

  const place = (shell: number): void => {
    const closed = rims[shell] === 0;
    const asGiven = sure[shell] === 1 && given[shell] === (directions[shell] || outward[shell]);
    const surroundings =
      anyPlaced && (anyTurned || !asGiven)
        ? surroundingsOf(shell, closed, faces, rays, now, before, closed && asGiven)
        : 0;
    if (surroundings !== 0 && (closed || directions[shell] !== -outward[shell])) {
      directions[shell] = sure[shell] ? surroundings * given[shell] : -outward[shell];
    } else if (directions[shell] === 0 && rims[shell] ** 2 < 4 * areas[shell]) {
      directions[shell] = outward[shell];
    }
    now[shell] = directions[shell];
    before[shell] = now[shell] !== 0 && sure[shell] ? given[shell] : now[shell];
    anyPlaced ||= now[shell] !== 0;
    anyTurned ||= now[shell] !== before[shell];
  };
  const enclosing = indicesWhere(count, (shell) => outward[shell] !== 0).sort((a, b) => volumes[b] - volumes[a]);
  await inChunks(enclosing.length, 16, task, (from, to) => enclosing.subarray(from, to).forEach(place));

  const keptArea = directions.reduce(
    (sum, direction, shell) => sum + direction * given[shell] * sure[shell] * areas[shell],
    0,
  );
  const asMost = keptArea < 0 ? -1 : 1;
  return directions.map(
    (direction, shell) => direction || (sure[shell] ? asMost * given[shell] : leanings[shell] || given[shell]),
  );
}

/** Whether so many shells were given either way that their given directions say nothing. */
function isHaphazard(leanings: Int8Array, given: Int8Array): boolean {
  const leaning = leanings.reduce((sum, direction) => sum + Math.abs(direction), 0);
  const agreement = leanings.reduce((sum, direction, shell) => sum + direction * given[shell], 0);
  return leaning >= 32 && Math.abs(agreement) < 0.8 * leaning;
}
