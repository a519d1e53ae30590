import type { Task } from '../../core/task.ts';
import type { Volume } from '../../volume/volume.ts';
import type { OutputFile } from '../file.ts';
import { ByteWriter, utf8 } from './bytes.ts';
import { zipped } from './deflate.ts';
import { denseChunks, sampleBytes, sampleTypeOf } from './dense.ts';
import type { WriteOptions } from './options.ts';

/** VTK image data, with a point at each voxel's centre. */
export function write(path: string, volume: Volume, { compress }: WriteOptions, task: Task): OutputFile[] {
  const { size, origin, voxelSize } = volume.grid;
  const type = sampleTypeOf(volume);
  const extent = size.map((side) => `0 ${side - 1}`).join(' ');
  const opening = `<?xml version="1.0"?>
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64"${compress ? ' compressor="vtkZLibDataCompressor"' : ''}>
  <ImageData WholeExtent="${extent}" Origin="${origin.join(' ')}" Spacing="${voxelSize} ${voxelSize} ${voxelSize}">
    <Piece Extent="${extent}">
      <PointData Scalars="${volume.kind}">
        <DataArray type="${type === 'uint8' ? 'UInt8' : 'Float32'}" Name="${volume.kind}" format="appended" offset="0"/>
      </PointData>
    </Piece>
  </ImageData>
  <AppendedData encoding="raw">
    _`;

  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield utf8(opening);
    const slabs = denseChunks(volume, 'x', type);
    if (compress) {
      const blocks: Uint8Array[] = [];
      const lengths: number[] = [];
      for (const slab of slabs) {
        blocks.push(zipped(slab));
        lengths.push(slab.length);
        await task.pause();
      }
      yield new ByteWriter()
        .i64(blocks.length, lengths[0], lengths.at(-1)!, ...blocks.map((block) => block.length))
        .bytes();
      yield* blocks;
    } else {
      yield new ByteWriter().i64(size[0] * size[1] * size[2] * sampleBytes[type]).bytes();
      yield* slabs;
    }
    yield utf8('\n  </AppendedData>\n</VTKFile>\n');
  }
  return [{ path, chunks: chunks() }];
}
