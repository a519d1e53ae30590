import type { Task } from '../../../core/task.ts';
import type { VolumeKind } from '../../../volume/volume.ts';
import type { IndexMap } from './stored.ts';

const words = {
  occupancy: 'occupancy, which is solid above 0',
  fog: 'fog, which is solid above 0',
  sdf: 'signed distances',
  value: 'plain values, which are solid below 0',
};

/** What a file holds that does not say, from its bricks. The guess is said aloud. */
export function guessKind(values: Float32Array, map: IndexMap, task: Task): VolumeKind {
  let low = Infinity;
  let high = -Infinity;
  for (let n = 0; n < values.length; n++) {
    if (values[n] < low) low = values[n];
    if (values[n] > high) high = values[n];
  }
  const kind =
    low < 0
      ? isSteepAsDistance(values, map)
        ? 'sdf'
        : 'value'
      : values.every((value) => value === 0 || value === high)
        ? 'occupancy'
        : 'fog';
  task.note(`The file does not say what it holds, so it is taken for ${words[kind]}`, {
    parameter: 'holds',
    effect: 'says otherwise',
  });
  return kind;
}

/** The air around a CT scan is −1000, and around a prediction a little above 0. Neither is meant to be solid. */
export function warnIfAllSolid(corners: readonly number[], kind: VolumeKind, task: Task): void {
  if (kind === 'occupancy' || !corners.every((value) => (kind === 'fog' ? value > 0 : value < 0))) return;
  task.warn(
    'Read in this way, the volume is solid at all eight corners, so the solid may be the space around the object',
    {
      parameter: 'above',
      effect: 'takes the values above a level instead',
    },
  );
}

/** Whether the values rise by about a unit over a unit of length, where they cross 0 within a brick. */
function isSteepAsDistance(values: Float32Array, { steps }: IndexMap): boolean {
  const lengths = steps.map((step) => Math.hypot(...step));
  let crossings = 0;
  let fitting = 0;
  for (let n = 0; n < values.length; n++) {
    if ((n & 7) === 7 || (n & 56) === 56 || (n & 448) === 448) continue;
    const own = values[n];
    const [x, y, z] = [values[n + 64], values[n + 8], values[n + 1]];
    if (own < 0 === x < 0 && own < 0 === y < 0 && own < 0 === z < 0) continue;
    crossings++;
    if (Math.abs(Math.hypot((x - own) / lengths[0], (y - own) / lengths[1], (z - own) / lengths[2]) - 1) < 0.25)
      fitting++;
  }
  return fitting > crossings / 2;
}
