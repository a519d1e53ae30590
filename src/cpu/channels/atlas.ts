// A shading's images in the heap. See texture.ts and cover.ts in assembly/channels.
import type { Canvas, Shading, Texels } from '../../compute/channel-kernels.ts';
import type { Task } from '../../core/task.ts';
import { withArena, type Arena } from '../heap.ts';
import { inSteps } from '../in-steps.ts';
import type { Workshop } from './workshop.ts';

export const WRAPS = ['repeat', 'mirror', 'clamp'];
const TEXELS_IN_A_CHUNK = 2 ** 15;
const FACES_IN_A_CHUNK = 256;
const LEVEL_BYTES = 12;
const SHADE_BYTES = 128;
/** An image that faces cover more often than this is taken to be used all over, as a tile is. */
const MOST_LAYERS = 8;

/** An image as materials use it. Where its own alpha does not count, the alpha says which texels the faces use. */
interface Use {
  readonly image: Texels;
  readonly byAlpha: boolean;
}

/** All that an atlas is made from. */
export interface AtlasPlan {
  readonly uses: readonly Use[];
  /** For each material, the number of its use, or −1. */
  readonly numbers: readonly number[];
  /** What lays the faces on the images. */
  readonly layout: readonly ArrayLike<number>[];
}

function newPlan({ mesh, ofFace = new Float32Array(0) }: Canvas, { materials, uv }: Shading): AtlasPlan {
  const uses: Use[] = [];
  const known = [new Map<Texels, number>(), new Map<Texels, number>()];
  const numbers = materials.map(({ texture, cutOff }) => {
    if (!texture) return -1;
    const { image } = texture;
    const byAlpha = cutOff !== undefined;
    const own = known[Number(byAlpha)];
    if (!own.has(image)) own.set(image, uses.push({ image, byAlpha }) - 1);
    return own.get(image)!;
  });
  const wraps = materials.flatMap(({ texture }) => texture?.wrap.map((wrap) => WRAPS.indexOf(wrap)) ?? []);
  const corners = uv?.domain === 'point' ? mesh.triangles : [];
  return { uses, numbers, layout: [numbers, wraps, ofFace, uv?.values ?? [], corners] };
}

function areEqual(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; a !== b && at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

function areAlike(a: AtlasPlan, b: AtlasPlan): boolean {
  return (
    a.layout.every((numbers, n) => areEqual(numbers, b.layout[n])) &&
    a.uses.every(({ image, byAlpha }, n) => image === b.uses[n].image && byAlpha === b.uses[n].byAlpha)
  );
}

/** By its first image, the last plan that was made. */
const lastPlans = new WeakMap<Texels, AtlasPlan>();
const plans = new WeakMap<Shading, AtlasPlan>();

/** The same plan for the same content, so that the frames of an animation and the windows of a volume share one atlas. */
export function planOf(canvas: Canvas, shading: Shading): AtlasPlan {
  let plan = plans.get(shading);
  if (plan) return plan;
  plan = newPlan(canvas, shading);
  if (plan.uses.length > 0) {
    const last = lastPlans.get(plan.uses[0].image);
    if (last && areAlike(last, plan)) plan = last;
    lastPlans.set(plan.uses[0].image, plan);
  }
  plans.set(shading, plan);
  return plan;
}

/** The addresses of the records of a shading and of its mesh, and how many faces have texture coordinates. */
export type Mapping = Readonly<Record<'paint' | 'target' | 'faces', number>>;

/** Returns the address of a list that has, for each use, the address of its levels. */
export async function placeAtlas(
  shop: Workshop,
  arena: Arena,
  { uses }: AtlasPlan,
  mapping: Mapping,
  task: Task,
): Promise<number> {
  const { kernels, tables } = shop;
  const levels = uses.map(({ image }) => placeLevels(arena, image));
  const lists = levels.map((own) => arena.copy(Uint32Array.from(own.flat())));
  const atlas = arena.copy(Uint32Array.from(lists));
  if (uses.some(({ byAlpha }) => !byAlpha)) await markUsedTexels(shop, uses, levels, { ...mapping, atlas }, task);
  for (const [n, own] of levels.entries()) {
    for (const [level, [, width, height]] of own.slice(1).entries()) {
      const rows = Math.ceil(TEXELS_IN_A_CHUNK / width);
      const values = { rows, source: lists[n] + LEVEL_BYTES * level, tables };
      await kernels.run('halveImage', Math.ceil(height / rows), values, task);
    }
  }
  return atlas;
}

type Level = readonly [texels: number, width: number, height: number];

/** Only the first level is filled. */
function placeLevels(arena: Arena, image: Texels): Level[] {
  const smaller: [number, number][] = [];
  for (let { width, height } = image; width * height > 1;)
    smaller.push([(width = Math.ceil(width / 2)), (height = Math.ceil(height / 2))]);
  let end = arena.allocate(smaller.reduce((sum, [width, height]) => sum + 4 * width * height, 0));
  return [
    [arena.copy(image.texels), image.width, image.height],
    ...smaller.map(([width, height]): Level => [(end += 4 * width * height) - 4 * width * height, width, height]),
  ];
}

function markUsedTexels(
  { kernels, pool: { heap, threads } }: Workshop,
  uses: readonly Use[],
  levels: readonly Level[][],
  { faces, ...placed }: Mapping & { readonly atlas: number },
  task: Task,
): Promise<void> {
  return withArena(heap, async (arena) => {
    const budgets = Float64Array.from(uses, ({ image, byAlpha }) =>
      byAlpha ? -1 : MOST_LAYERS * image.width * image.height,
    );
    const values = { ...placed, scratches: arena.allocate(SHADE_BYTES * threads), budgets: arena.copy(budgets) };
    await inSteps(faces, task, (range) => kernels.call('chargeFaces', { ...values, ...range }));
    for (const [n, [[texels, width, height]]] of levels.entries()) {
      if (uses[n].byAlpha) continue;
      const clearing = { chunkSize: 8 * TEXELS_IN_A_CHUNK, texels, count: width * height };
      await kernels.run('clearAlpha', Math.ceil(clearing.count / clearing.chunkSize), clearing, task);
    }
    const marking = { ...values, chunkSize: FACES_IN_A_CHUNK, count: faces };
    await kernels.run('markFaces', Math.ceil(faces / FACES_IN_A_CHUNK), marking, task);
  });
}
