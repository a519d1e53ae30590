import { isShared } from '../../../core/is-shared.ts';
import type { Task } from '../../../core/task.ts';
import type { Vec3 } from '../../../core/vector.ts';
import type { Volume } from '../../../volume/volume.ts';
import type { OutputFile } from '../../file.ts';
import type { WriteOptions } from '../options.ts';
import { namesSidecar } from '../sidecar.ts';
import { describeGrid, fileChunks, gridSources, type StoredGrid } from './file.ts';
import { LOWER_SPAN, nodesOver, placeGrid } from './layout.ts';
import { packLeavesAgain, packLowerNode, type GridSource } from './lower-node.ts';

/** Packed leaves wait in memory for the topology, up to this many bytes. The rest are packed a second time. */
const HELD_BYTES = 2 ** 27;

/** A FloatGrid that stores only its active values, and a grid for each channel. */
export async function write(path: string, volume: Volume, options: WriteOptions, task: Task): Promise<OutputFile[]> {
  const placement = placeGrid(volume.grid);
  const sources = gridSources(volume, placement.offset, options);
  const grids = sources.map((source): StoredGrid => ({ ...describeGrid(source), nodes: [] }));
  const origins = [...nodesOver(placement.offset, volume.grid.size, LOWER_SPAN)];
  const quiet = { ...task, progress() {} };
  let held = 0;
  for (const [index, origin] of origins.entries()) {
    for (const [number, source] of sources.entries()) {
      // Bricks that lie in the kernels' memory are packed again in less time than their leaves are copied out.
      const lends = !source.channel && !source.packing.compress && isShared(volume.values);
      const packed = await packLowerNode(source, origin, quiet);
      if (!packed) continue;
      const bufferBytes = packed.buffers.reduce((sum, { length }) => sum + length, 0);
      // A channel costs far more to make again.
      const fits = !lends && held + bufferBytes <= HELD_BYTES * (source.channel ? 8 : 1);
      if (fits) held += bufferBytes;
      grids[number].nodes.push({
        ...packed.node,
        bufferBytes,
        buffers: fits ? handOver(packed.buffers.map(owned)) : again(source, origin, lends, quiet),
      });
      packed.release();
    }
    task.progress((index + 1) / origins.length);
  }
  return [{ path, chunks: fileChunks(grids, placement, sources[0].kernels) }, ...namesSidecar(path, volume)];
}

function handOver(buffers: Uint8Array[]): () => Uint8Array[] {
  return () => buffers.splice(0);
}

function again(source: GridSource, origin: Vec3, lends: boolean, task: Task): () => AsyncGenerator<Uint8Array> {
  return async function* () {
    const packed = await packLeavesAgain(source, origin, task);
    try {
      for (const buffer of packed?.buffers ?? []) yield lends ? buffer : owned(buffer);
    } finally {
      packed?.release();
    }
  };
}

function owned(bytes: Uint8Array): Uint8Array {
  return isShared(bytes) ? bytes.slice() : bytes;
}
