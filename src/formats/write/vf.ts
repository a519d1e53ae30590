import type { Task } from '../../core/task.ts';
import { isDistance } from '../../volume/channels/sides.ts';
import type { Volume } from '../../volume/volume.ts';
import type { OutputFile } from '../file.ts';
import { bytesOf, ByteWriter } from './bytes.ts';
import { layersOf, type Layer } from './layers.ts';
import type { WriteOptions } from './options.ts';
import { sidecar } from './sidecar.ts';

/** Unity's volume file. Its VFX Graph takes distances as parts of the box's longest side, and the sidecar has that box. */
export function write(path: string, volume: Volume, { compute }: WriteOptions, task: Task): OutputFile[] {
  const { size, origin, voxelSize } = volume.grid;
  const scale = isDistance(volume) ? 1 / (Math.max(...size) * voxelSize) : 1;

  async function* chunks(layer: Layer): AsyncGenerator<Uint8Array> {
    yield new ByteWriter()
      .text(layer.width === 3 ? 'VF_V' : 'VF_F')
      .raw(Uint16Array.from(size))
      .bytes();
    for await (const slab of layer.slabs('x', 'float32')) {
      for (let at = 0; at < slab.length && !layer.channel; at++) slab[at] *= scale;
      yield bytesOf(slab);
    }
  }

  const centre = origin.map((start, axis) => start + ((size[axis] - 1) / 2) * voxelSize);
  const box = { centre, size: size.map((side) => side * voxelSize) };
  const files = layersOf(path, volume, { compute }, task).map((layer) => ({ path: layer.path, chunks: chunks(layer) }));
  return [...files, sidecar(path, volume, { box })];
}
