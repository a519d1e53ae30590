import type { Volume } from '../../volume/volume.ts';
import type { OutputFile } from '../file.ts';
import { utf8 } from './bytes.ts';
import { denseChunks, sampleTypeOf } from './dense.ts';
import type { WriteOptions } from './options.ts';

export function write(path: string, volume: Volume, { compress }: WriteOptions): OutputFile[] {
  const { size, origin, voxelSize } = volume.grid;
  const type = sampleTypeOf(volume);
  const header = [
    'NRRD0004',
    `type: ${type === 'uint8' ? 'uint8' : 'float'}`,
    'dimension: 3',
    `sizes: ${size.join(' ')}`,
    'space: right-anterior-superior',
    `space directions: (${voxelSize},0,0) (0,${voxelSize},0) (0,0,${voxelSize})`,
    `space origin: (${origin.join(',')})`,
    'kinds: domain domain domain',
    'endian: little',
    `encoding: ${compress ? 'gzip' : 'raw'}`,
    `content: ${volume.kind}`,
  ];
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield utf8(`${header.join('\n')}\n\n`);
    const data = denseChunks(volume, 'x', type);
    yield* compress ? (await import('./deflate.ts')).deflated(data, 'gzip') : data;
  }
  return [{ path, chunks: chunks() }];
}
