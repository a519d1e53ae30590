import type { Rays } from '../../compute/repair-kernels.ts';
import type { Task } from '../../core/task.ts';
import { indicesWhere } from '../gather.ts';
import { exposureOf, openSideOf, raysFor } from './exposure.ts';
import { heapedAmong } from './heaps.ts';
import { nestingOf } from './nesting.ts';
import type { ShellFaces, Shells } from './shells.ts';
import type { WorkMesh } from './work-mesh.ts';

/** Past this many open shells, the smaller ones get no rays and follow the rest. */
const MOST_EXAMINED = 200_000;
/** Of the shells in heaps, so many of the largest are tested for nesting. The others face outward. */
const MOST_HEAPED = 500;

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
  const { count, given, sure, outward, areas, rims } = shells;
  if (count === 1) return Int8Array.of(outward[0] || given[0]);
  const plainlyRight = (direction: number, shell: number): boolean =>
    areas[shell] === 0 || (sure[shell] === 1 && direction === outward[shell] && rims[shell] ** 2 < 4 * areas[shell]);
  if (given.every(plainlyRight)) return given;
  return work.kernels.withRays(work, task, (rays) => orientByRays(shells, facesOf(), rays, task));
}

async function orientByRays(shells: Shells, faces: ShellFaces, rays: Rays, task: Task): Promise<Int8Array> {
  const { count, given, sure, outward, volumes, areas, rims } = shells;
  // 0 is undecided.
  const directions = outward.map((direction, shell) => (rims[shell] === 0 ? direction : 0));
  const leanings = outward.slice();
  const clearLeanings = new Int8Array(count);

  const open = indicesWhere(count, (shell) => rims[shell] > 0 && areas[shell] > 0);
  if (open.length > MOST_EXAMINED) open.sort((a, b) => areas[b] - areas[a]);
  const total = open.reduce((sum, shell) => sum + areas[shell], 0);
  const examined = open.subarray(0, MOST_EXAMINED);
  const surfaces = { ...faces, areas, counts: new Uint32Array(count) };
  for (const shell of examined) surfaces.counts[shell] = raysFor(areas[shell] / total, open.length);
  const escapes = await rays.countEscapes(surfaces);
  for (const shell of examined) {
    const exposure = exposureOf(surfaces, escapes, shell);
    directions[shell] = openSideOf(exposure);
    const lead = exposure.front - exposure.back;
    leanings[shell] ||= Math.sign(lead);
    if (Math.abs(lead) > 0.25) clearLeanings[shell] = Math.sign(lead);
  }

  if (isHaphazard(clearLeanings, given)) for (const shell of open) directions[shell] ||= clearLeanings[shell];

  // Sheets count in the winding number from the start, and the others from the largest down.
  const nesting = await nestingOf(shells, faces, rays);
  let [anyPlaced, anyTurned] = [false, false];
  const place = (shell: number): void => {
    if (directions[shell] === 0) return;
    const before = sure[shell] ? given[shell] : directions[shell];
    nesting.add(shell, directions[shell], before);
    anyPlaced = true;
    anyTurned ||= directions[shell] !== before;
  };
  for (let shell = 0; shell < count; shell++) if (outward[shell] === 0) place(shell);

  const enclosing = indicesWhere(count, (shell) => outward[shell] !== 0).sort((a, b) => volumes[b] - volumes[a]);
  const heaped = enclosing.length > MOST_HEAPED ? heapedAmong(enclosing, faces.boxes, (shell) => volumes[shell]) : [];
  const untested = new Set(heaped.slice(MOST_HEAPED));
  if (enclosing.some((shell) => untested.has(shell) && given[shell] !== outward[shell]))
    task.note(`${heaped.length} parts lie in a heap. Only the largest ${MOST_HEAPED} were tested for being cavities`);
  for (const shell of enclosing) {
    const closed = rims[shell] === 0;
    const asGiven = sure[shell] === 1 && given[shell] === (directions[shell] || outward[shell]);
    const isTested = anyPlaced && (anyTurned || !asGiven) && !untested.has(shell);
    const surroundings = isTested ? await nesting.surroundingsOf(shell, closed && asGiven) : 0;
    if (surroundings !== 0 && (closed || directions[shell] !== -outward[shell])) {
      directions[shell] = sure[shell] ? surroundings * given[shell] : -outward[shell];
    } else if (directions[shell] === 0 && rims[shell] ** 2 < 4 * areas[shell]) {
      directions[shell] = outward[shell];
    }
    place(shell);
  }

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
