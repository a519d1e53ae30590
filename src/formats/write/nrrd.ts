import type { Task } from '../../core/task.ts';
import type { Volume } from '../../volume/volume.ts';
import type { OutputFile } from '../file.ts';
import { utf8 } from './bytes.ts';
import { layersOf, type Layer } from './layers.ts';
import type { WriteOptions } from './options.ts';
import { namesSidecar } from './sidecar.ts';

/** Each channel gets a file of its own. */
export function write(path: string, volume: Volume, { compress, compute }: WriteOptions, task: Task): OutputFile[] {
  const { size, origin, voxelSize } = volume.grid;
  const names = volume.channels?.map(({ name }) => name).join(' ');

  async function* chunks(layer: Layer): AsyncGenerator<Uint8Array> {
    const { type, width, name, channel } = layer;
    // The numbers of a colour or a vector are the first and fastest axis.
    const first = (text: string | number): string => (width > 1 ? `${text} ` : '');
    const header = [
      'NRRD0004',
      `type: ${type === 'float32' ? 'float' : type}`,
      `dimension: ${width > 1 ? 4 : 3}`,
      `sizes: ${first(width)}${size.join(' ')}`,
      // ITK and 3D Slicer take a mesh's coordinates to be these, and would turn a volume in any other space against it.
      'space: left-posterior-superior',
      `space directions: ${first('none')}(${voxelSize},0,0) (0,${voxelSize},0) (0,0,${voxelSize})`,
      `space origin: (${origin.join(',')})`,
      `kinds: ${first(channel?.role === 'colour' ? 'RGB-color' : 'vector')}domain domain domain`,
      'endian: little',
      `encoding: ${compress ? 'gzip' : 'raw'}`,
      `content: ${name}`,
      ...(!channel && names ? [`channels:=${names}`] : []),
    ];
    yield utf8(`${header.join('\n')}\n\n`);
    const data = layer.chunks('x');
    yield* compress ? (await import('./deflate.ts')).deflated(data, 'gzip') : data;
  }
  const files = layersOf(path, volume, { compute }, task).map((layer) => ({ path: layer.path, chunks: chunks(layer) }));
  return [...files, ...namesSidecar(path, volume)];
}
