// See shade.ts and texture.ts in assembly/channels.
import type { Blended, Canvas, Shading, Texels } from '../../compute/channel-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Arena } from '../heap.ts';
import type { Workshop } from './workshop.ts';

const DOMAINS = ['point', 'corner', 'face', 'segment'];
const WRAPS = ['repeat', 'mirror', 'clamp'];
const TEXELS_IN_A_CHUNK = 2 ** 15;
const LEVEL_BYTES = 12;

/** An image as materials use it. Where its alpha counts, it has smaller levels of its own. */
interface Use {
  readonly image: Texels;
  readonly byAlpha: boolean;
}

export const bitsOf = (...numbers: number[]): Uint32Array => new Uint32Array(Float32Array.from(numbers).buffer);

/** The distinct uses of images, and for each material the number of its own, or −1. */
function usesOf({ materials }: Shading): { uses: Use[]; numbers: number[] } {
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
  return { uses, numbers };
}

/** By its first image, the last list of uses that was seen. */
const lastUses = new WeakMap<Texels, readonly Use[]>();
const usesByShading = new WeakMap<Shading, readonly Use[]>();

/** The same list for the same images, so that the frames of an animation and the windows of a volume share one atlas. */
function sharedUses(shading: Shading): readonly Use[] {
  if (!usesByShading.has(shading)) {
    const { uses } = usesOf(shading);
    const last = uses.length > 0 ? lastUses.get(uses[0].image) : undefined;
    const isSame =
      last?.length === uses.length &&
      last.every((use, n) => use.image === uses[n].image && use.byAlpha === uses[n].byAlpha);
    usesByShading.set(shading, isSame ? last : uses);
    if (uses.length > 0 && !isSame) lastUses.set(uses[0].image, uses);
  }
  return usesByShading.get(shading)!;
}

/** Lends `work` the addresses of a shading's record and of its atlas. */
export function withPaint<Result>(
  shop: Workshop,
  canvas: Canvas,
  shading: Shading,
  task: Task,
  work: (placed: { paint: number; atlas: number }) => Promise<Result>,
): Promise<Result> {
  const uses = sharedUses(shading);
  return shop.shadings.use(
    shading,
    async (arena) => placeShading(arena, canvas, shading),
    (paint) =>
      shop.atlases.use(
        uses,
        (arena) => placeAtlas(shop, arena, uses, task),
        (atlas) => work({ paint, atlas }),
      ),
  );
}

function placeShading(arena: Arena, { faces, ofFace }: Canvas, shading: Shading): number {
  const { materials, uv, tint, footprint, plain } = shading;
  const { numbers } = usesOf(shading);
  const table = materials.flatMap(({ colour, texture, cutOff }, n) => [
    ...bitsOf(...colour.slice(0, 3)),
    numbers[n],
    ...[0, 1].map((axis) => (texture ? WRAPS.indexOf(texture.wrap[axis]) : 0)),
    Number(cutOff !== undefined),
  ]);
  const attribute = (given?: Blended): number[] =>
    given ? [arena.copy(given.values), given.width, DOMAINS.indexOf(given.domain)] : [0, 0, 0];
  return arena.copy(
    Uint32Array.of(
      arena.copy(Uint32Array.from(table)),
      materials.length,
      ofFace ? arena.copy(ofFace) : 0,
      faces,
      ...attribute(uv),
      ...attribute(tint),
      ...bitsOf(footprint, plain),
    ),
  );
}

/** For each use, the address of its levels. */
async function placeAtlas(
  { kernels, tables }: Workshop,
  arena: Arena,
  uses: readonly Use[],
  task: Task,
): Promise<number> {
  const copies = new Map<Texels, number>();
  const lists: number[] = [];
  for (const { image, byAlpha } of uses) {
    if (!copies.has(image)) copies.set(image, arena.copy(image.texels));
    const sizes = [[image.width, image.height]];
    for (let [width, height] = sizes[0]; width * height > 1;)
      sizes.push([(width = Math.ceil(width / 2)), (height = Math.ceil(height / 2))]);
    const smaller = sizes.slice(1);
    let end = arena.allocate(smaller.reduce((sum, [width, height]) => sum + 4 * width * height, 0));
    const levels = smaller.flatMap(([width, height]) => [
      (end += 4 * width * height) - 4 * width * height,
      width,
      height,
    ]);
    const list = arena.copy(Uint32Array.of(copies.get(image)!, ...sizes[0], ...levels));
    for (const [level, [width, height]] of smaller.entries()) {
      const rows = Math.ceil(TEXELS_IN_A_CHUNK / width);
      const values = { rows, source: list + LEVEL_BYTES * level, byAlpha: Number(byAlpha), tables };
      await kernels.run('halveImage', Math.ceil(height / rows), values, task);
    }
    lists.push(list);
  }
  return arena.copy(Uint32Array.from(lists));
}
