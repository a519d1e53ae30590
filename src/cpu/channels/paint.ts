// See assembly/channels/shade.ts.
import type { Blended, Canvas, Shading } from '../../compute/channel-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Arena } from '../heap.ts';
import { placeAtlas, planOf, WRAPS, type AtlasPlan } from './atlas.ts';
import type { Workshop } from './workshop.ts';

const DOMAINS = ['point', 'corner', 'face', 'segment'];

export const bitsOf = (...numbers: number[]): Uint32Array => new Uint32Array(Float32Array.from(numbers).buffer);

/** Lends `work` the addresses of a shading's record and of its atlas. `target` is the address of the canvas's record. */
export function withPaint<Result>(
  shop: Workshop,
  canvas: Canvas,
  target: number,
  shading: Shading,
  task: Task,
  work: (placed: { paint: number; atlas: number }) => Promise<Result>,
): Promise<Result> {
  const plan = planOf(canvas, shading);
  return shop.shadings.use(
    shading,
    async (arena) => placeShading(arena, canvas, shading, plan),
    (paint) =>
      shop.atlases.use(
        plan,
        (arena) => placeAtlas(shop, arena, plan, { paint, target, faces: shading.uv ? canvas.faces : 0 }, task),
        (atlas) => work({ paint, atlas }),
      ),
  );
}

function placeShading(arena: Arena, { faces, ofFace }: Canvas, shading: Shading, { numbers }: AtlasPlan): number {
  const { materials, uv, tint, footprint, plain } = shading;
  const table = materials.flatMap(({ colour, texture }, n) => [
    ...bitsOf(...colour.slice(0, 3)),
    numbers[n],
    ...[0, 1].map((axis) => (texture ? WRAPS.indexOf(texture.wrap[axis]) : 0)),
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
