import { BRICK, BRICK_VOXELS, OUTSIDE_TILE } from '../../compute/cells.ts';
import { InputError } from '../../core/errors.ts';
import { limits } from '../../core/limits.ts';
import type { Task } from '../../core/task.ts';
import { perAxis, type Vec3 } from '../../core/vector.ts';
import { blockReader } from '../../volume/ops/block.ts';
import { heightOver, surfaceOf, type Surface } from '../../volume/ops/surface.ts';
import type { Volume } from '../../volume/volume.ts';
import type { OutputFile } from '../file.ts';
import { bytesOf, ByteWriter } from './bytes.ts';
import type { WriteOptions } from './options.ts';
import { sidecar } from './sidecar.ts';

/** Voxels along the side of the largest model. */
const MODEL = 256;
const COLOUR = 1;

interface Model {
  readonly corner: Vec3;
  /** Even, as readers differ on where the middle of an odd size lies. */
  readonly size: Vec3;
  readonly count: number;
}

/** The voxels that are inside, as a MagicaVoxel scene whose coordinates are the grid's indices. */
export async function write(path: string, volume: Volume, _options: WriteOptions, task: Task): Promise<OutputFile[]> {
  const surface = surfaceOf(volume);
  const gridSize = volume.grid.size;
  const models: Model[] = [];
  let length = 0;
  for (let x = 0; x < gridSize[0]; x += MODEL) {
    for (let y = 0; y < gridSize[1]; y += MODEL) {
      for (let z = 0; z < gridSize[2]; z += MODEL) {
        const corner = [x, y, z] as const;
        const size = perAxis((axis) => Math.min(2 * Math.ceil((gridSize[axis] - corner[axis]) / 2), MODEL));
        let count = 0;
        for (const voxels of filledVoxels(volume, surface, corner, size)) {
          count += voxels.length;
          await task.pause();
        }
        if (count > 0) models.push({ corner, size, count });
        length += 4 * count;
        if (length > limits.fileBytes - 2 ** 20)
          throw new InputError(`${path}: the solid is past the limit of 2 GiB for a VOX file; lower the resolution`);
      }
    }
  }
  if (models.length === 0) throw new InputError(`${path}: there is nothing to write, because no voxel is inside`);

  const openings = models.map(({ size, count }) =>
    appendChunk(new ByteWriter(), 'SIZE', new ByteWriter().i32(...size))
      .text('XYZI')
      .i32(4 + 4 * count, 0, count),
  );
  const scene = sceneOf(models);
  length += scene.length + openings.length * openings[0].length;
  function* chunks(): Generator<Uint8Array> {
    yield new ByteWriter().text('VOX ').i32(150).text('MAIN').i32(0, length).bytes();
    for (const [index, { corner, size }] of models.entries()) {
      yield openings[index].bytes();
      for (const voxels of filledVoxels(volume, surface, corner, size)) yield bytesOf(voxels.slice());
    }
    yield scene;
  }
  return [{ path, chunks: chunks() }, sidecar(path, volume)];
}

/** A word of x, y, z and colour for each filled voxel of a model, a layer of bricks at a time. */
function* filledVoxels(
  volume: Volume,
  surface: Surface,
  [left, front, bottom]: Vec3,
  size: Vec3,
): Generator<Int32Array> {
  const reader = blockReader(volume);
  const block = new Float32Array(BRICK_VOXELS);
  const voxels = new Int32Array(BRICK * size[1] * size[2]);
  const [endX, endY, endZ] = [left, front, bottom].map((start, axis) =>
    Math.min(volume.grid.size[axis] - start, MODEL),
  );
  const outsideIsEmpty = heightOver(surface, volume.outside) >= 0;
  for (let x = 0; x < endX; x += BRICK) {
    let count = 0;
    for (let y = 0; y < endY; y += BRICK) {
      for (let z = 0; z < endZ; z += BRICK) {
        if (outsideIsEmpty && reader.tileOf(left + x, front + y, bottom + z, BRICK) === OUTSIDE_TILE) continue;
        reader.read(left + x, front + y, bottom + z, BRICK, block);
        for (let n = 0; n < BRICK_VOXELS; n++) {
          const i = x + (n >> 6);
          const j = y + ((n >> 3) & 7);
          const k = z + (n & 7);
          if (i < endX && j < endY && k < endZ && heightOver(surface, block[n]) < 0)
            voxels[count++] = i | (j << 8) | (k << 16) | (COLOUR << 24);
        }
      }
    }
    yield voxels.subarray(0, count);
  }
}

/** A root transform over a group, which has a transform and a shape for each model; then the palette. */
function sceneOf(models: readonly Model[]): Uint8Array {
  const scene = new ByteWriter();
  const [noAttributes, reserved, oneFrame] = [0, -1, 1];
  const transform = (id: number, layer: number): ByteWriter =>
    new ByteWriter().i32(id, noAttributes, id + 1, reserved, layer, oneFrame);
  appendChunk(scene, 'nTRN', transform(0, -1).i32(noAttributes));
  appendChunk(
    scene,
    'nGRP',
    new ByteWriter().i32(1, noAttributes, models.length, ...models.map((_, index) => 2 + 2 * index)),
  );
  models.forEach(({ corner, size }, index) => {
    const middle = perAxis((axis) => corner[axis] + size[axis] / 2);
    appendChunk(
      scene,
      'nTRN',
      transform(2 + 2 * index, 0)
        .i32(1)
        .sized('_t')
        .sized(middle.join(' ')),
    );
    appendChunk(scene, 'nSHP', new ByteWriter().i32(3 + 2 * index, noAttributes, 1, index, noAttributes));
  });
  const lightGrey = 0xffc8c8c8;
  return appendChunk(scene, 'RGBA', new ByteWriter().raw(new Uint32Array(256).fill(lightGrey))).bytes();
}

function appendChunk(writer: ByteWriter, id: string, content: ByteWriter): ByteWriter {
  return writer.text(id).i32(content.length, 0).raw(content.bytes());
}
