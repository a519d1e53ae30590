// The nodes of a simulation's mesh lie densely on a body's skin and more sparsely all through it. Those inside would be
// taken for scraps of surface.
import type { Neighbourhoods, ScanKernels } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import { countUp, gather } from '../../geometry/gather.ts';
import { quantileOf } from '../../geometry/scan/quantile.ts';
import { castRays, raysFrom, someOf, type Discs } from '../../geometry/scan/sight.ts';

/** A surface's neighbourhoods are less rough than this, even where it is sparse. Random particles have 0.165. */
export const BULKY = 0.135;
/** The share of the samples that must be bulky and hidden. A room's stray reflections are fewer. */
const LEAST_FILLING = 0.06;
/** How much wider their neighbourhoods must be than the skin's. The plants and clutter in a room are as dense as its walls. */
const SPARSER = 1.15;
/** No room has so large a share of them, however dense. */
const SURE_FILLING = 0.2;
const LOOKED_AT = 2000;
/** From each side of a sample. It is seen when more than one gets out, since one may slip through the skin. */
const RAYS = 8;

/** 1 for each sample that fills a skin, or undefined if the skin is empty. */
export async function fillingOf(
  around: Neighbourhoods,
  scans: ScanKernels,
  task: Task,
): Promise<Uint8Array | undefined> {
  const { planes, radii, roughness } = around;
  if (quantileOf(roughness, 1 - LEAST_FILLING) < BULKY) return undefined;
  const discs = { around, normals: planes, areas: new Float32Array(radii.length).fill(1) };
  const picked = someOf(discs, LOOKED_AT);
  const hidden = await hiddenAmong(discs, picked, scans, task.part(0, 0.1));
  const filling = picked.filter((sample, n) => hidden[n] && roughness[sample] > BULKY);
  const skin = picked.filter((_, n) => !hidden[n]);
  const radiusOf = (samples: Uint32Array): number => quantileOf(gather(radii, samples, 1), 0.5);
  const least = radiusOf(filling) > SPARSER * radiusOf(skin) ? LEAST_FILLING : SURE_FILLING;
  if (filling.length < least * LOOKED_AT) return undefined;
  return hiddenAmong(discs, countUp(radii.length), scans, task.part(0.1, 1));
}

async function hiddenAmong(discs: Discs, samples: Uint32Array, scans: ScanKernels, task: Task): Promise<Uint8Array> {
  const escapes = new Uint8Array(samples.length);
  for (let round = 0; round < 2 * RAYS; round++) {
    const rays = raysFrom(discs.normals, samples, round % 2 ? 1 : -1, 1, round * samples.length);
    const hits = await castRays(discs, rays, scans, task.part(round / (2 * RAYS), (round + 1) / (2 * RAYS)));
    for (let n = 0; n < hits.length; n++) escapes[n] += Number(hits[n] < 0);
  }
  return escapes.map((count) => Number(count < 2));
}
