import type { Task } from '../../core/task.ts';
import type { Volume } from '../../volume/volume.ts';
import type { OutputFile } from '../file.ts';
import { ByteWriter, utf8 } from './bytes.ts';
import { zipped } from './deflate.ts';
import { sampleBytes } from './dense.ts';
import { layersOf, type Layer } from './layers.ts';
import type { WriteOptions } from './options.ts';
import { namesSidecar } from './sidecar.ts';

const typeNames = { uint8: 'UInt8', int32: 'Int32', float16: '', float32: 'Float32' };

/** VTK image data, with a point at each voxel's centre and an array for each channel. */
export function write(path: string, volume: Volume, { compress, compute }: WriteOptions, task: Task): OutputFile[] {
  const { size, origin, voxelSize } = volume.grid;
  const layers = layersOf(path, volume, { compute }, task);
  const extent = size.map((side) => `0 ${side - 1}`).join(' ');
  const plainBytes = ({ type, width }: Layer): number => size[0] * size[1] * size[2] * width * sampleBytes[type];

  async function* chunks(): AsyncGenerator<Uint8Array> {
    // The header says where each array starts, so zipped ones are made first.
    const held: Uint8Array[][] = [];
    for (const layer of compress ? layers : []) held.push(await zippedBlocks(layer, task));
    let offset = 0;
    const arrays = layers.map((layer, index) => {
      const components = layer.width > 1 ? ` NumberOfComponents="${layer.width}"` : '';
      const line = `<DataArray type="${typeNames[layer.type]}" Name="${layer.name}"${components} format="appended" offset="${offset}"/>`;
      offset += held[index]?.reduce((sum, { length }) => sum + length, 0) ?? 8 + plainBytes(layer);
      return line;
    });
    yield utf8(`<?xml version="1.0"?>
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64"${compress ? ' compressor="vtkZLibDataCompressor"' : ''}>
  <ImageData WholeExtent="${extent}" Origin="${origin.join(' ')}" Spacing="${voxelSize} ${voxelSize} ${voxelSize}">
    <Piece Extent="${extent}">
      <PointData Scalars="${volume.kind}">
        ${arrays.join('\n        ')}
      </PointData>
    </Piece>
  </ImageData>
  <AppendedData encoding="raw">
    _`);
    yield* held.flat();
    for (const layer of compress ? [] : layers) {
      yield new ByteWriter().i64(plainBytes(layer)).bytes();
      yield* layer.chunks('x');
    }
    yield utf8('\n  </AppendedData>\n</VTKFile>\n');
  }
  return [{ path, chunks: chunks() }, ...namesSidecar(path, volume)];
}

/** The table of the blocks' sizes, then the blocks. */
async function zippedBlocks(layer: Layer, task: Task): Promise<Uint8Array[]> {
  const blocks: Uint8Array[] = [];
  const lengths: number[] = [];
  for await (const slab of layer.chunks('x')) {
    blocks.push(zipped(slab));
    lengths.push(slab.length);
    await task.pause();
  }
  const sizes = blocks.map((block) => block.length);
  return [new ByteWriter().i64(blocks.length, lengths[0], lengths.at(-1)!, ...sizes).bytes(), ...blocks];
}
