// See assembly/channels/project.ts.
import type { Canvas, Painting } from '../../compute/channel-kernels.ts';
import type { Task } from '../../core/task.ts';
import { withArena } from '../heap.ts';
import { placeCanvas, SCRATCH_BYTES, visiblePieces, type PlacedCanvas } from './canvas.ts';
import { bitsOf, withPaint } from './paint.ts';
import { withRelief } from './relief.ts';
import type { Workshop } from './workshop.ts';

/** Points that lie deeper than this many voxels are not lifted. */
const SHALLOW = 1.5;
/** Places in the record. */
const LACKING = 0;
const PIECES = 1;

/** Runs a kernel on the address of a projection's record. If that meets the first deep point, it is run again with the visible pieces. */
export type Project = (run: (projecting: number) => Promise<void>) => Promise<void>;

/** Lends `work` a projection on a canvas, which gives colours if there is a shading. */
export function withProjection<Result>(
  shop: Workshop,
  { canvas, shading, unmixed }: Partial<Painting> & { readonly canvas: Canvas },
  task: Task,
  work: (project: Project) => Promise<Result>,
): Promise<Result> {
  const { heap, threads } = shop.pool;
  const { frame, tolerance, relief } = canvas;
  const quiet = task.part(0, 0);

  const withRecord = (placed: PlacedCanvas, heights: number, paint: number, atlas: number): Promise<Result> =>
    withArena(heap, (arena) => {
      const words = Uint32Array.of(
        0,
        placed.pieces ?? 0,
        placed.whole,
        heights,
        arena.copy(Float64Array.of(...frame.centre, 1 / frame.unit)),
        // A narrower band clamps what lies deeper.
        ...bitsOf(-Math.min(SHALLOW, 0.998 * (relief?.band ?? Infinity)), tolerance),
        paint,
        atlas,
        shop.tables,
        unmixed ? 1 : 0,
        arena.allocate(SCRATCH_BYTES * threads),
      );
      const record = heap.u32(arena.copy(words), words.length);
      return work(async (run) => {
        await run(record.byteOffset);
        if (!relief || !record[LACKING]) return;
        placed.pieces ??= await visiblePieces(shop, canvas, placed, relief.grid, heights, quiet).catch(
          (error: unknown) => {
            // What was half built lies in the canvas's arena, and would pile up there with each cancel.
            shop.canvases.release(canvas);
            throw error;
          },
        );
        record[PIECES] = placed.pieces;
        record[LACKING] = 0;
        await run(record.byteOffset);
      });
    });

  const withHeights = (placed: PlacedCanvas, heights: number): Promise<Result> =>
    shading
      ? withPaint(shop, canvas, placed.whole, shading, quiet, ({ paint, atlas }) =>
          withRecord(placed, heights, paint, atlas),
        )
      : withRecord(placed, heights, 0, 0);

  return shop.canvases.use(
    canvas,
    (arena) => placeCanvas(shop, arena, canvas, quiet),
    (placed) =>
      relief ? withRelief(shop, relief, quiet, (heights) => withHeights(placed, heights)) : withHeights(placed, 0),
  );
}
