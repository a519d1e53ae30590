// A volume that is too large for memory, written from its windows.
import { windowOf, type Grid } from '../../../compute/grid.ts';
import type { Task } from '../../../core/task.ts';
import { perAxis, type Vec3 } from '../../../core/vector.ts';
import type { Volume } from '../../../volume/volume.ts';
import type { OutputFile } from '../../file.ts';
import { checkHalfRange } from '../half.ts';
import { channelsFor } from '../held-channels.ts';
import type { WriteOptions } from '../options.ts';
import { namesSidecar } from '../sidecar.ts';
import { describeGrid, fileChunks, gridSources, type StoredGrid } from './file.ts';
import { LOWER_SPAN, nodesOver, placeGrid } from './layout.ts';
import { packLowerNode } from './lower-node.ts';

/** A temporary file, which a host supplies. */
export interface Spill {
  /** The bytes are valid until it has settled. */
  append(bytes: Uint8Array): Promise<void>;
  /** The result owns its buffer. */
  read(at: number, length: number): Promise<Uint8Array>;
  close(): Promise<void>;
}

/** Cuts a grid along VDB's nodes into windows of at most `side` voxels, which is rounded up to a multiple of 128. */
export function vdbWindows(whole: Grid, side: number): Grid[] {
  const { offset } = placeGrid(whole);
  const span = Math.ceil(side / LOWER_SPAN) * LOWER_SPAN;
  return Array.from(nodesOver(offset, whole.size, span), (origin) => {
    const first = perAxis((axis) => Math.max(origin[axis] - offset[axis], 0));
    const end = perAxis((axis) => Math.min(origin[axis] - offset[axis] + span, whole.size[axis]));
    return windowOf(
      whole,
      first,
      perAxis((axis) => end[axis] - first[axis]),
    );
  });
}

/**
 * The file that the whole volume would give. Windows come in any order, each once and with a volume that covers it, and are cut as by `vdbWindows`. One that
 * is left out is outside. Their leaves wait in `spill`, which the caller closes once the file is written, so memory holds
 * one window and 64 bytes for each leaf.
 */
export async function writeVdbWindows(
  path: string,
  whole: Grid,
  windows: AsyncIterable<[Grid, Volume]>,
  spill: Spill,
  options: WriteOptions,
  task: Task,
): Promise<OutputFile[]> {
  const placement = placeGrid(whole);
  const quiet = { ...task, progress() {} };
  const seen = new Set<string>();
  let grids: StoredGrid[] | undefined;
  let sidecars: OutputFile[] = [];
  let first: string | undefined;
  let spilled = 0;
  const offsetOf = ({ min }: Grid): Vec3 => perAxis((axis) => placement.offset[axis] + min[axis] - whole.min[axis]);
  for await (const [window, given] of windows) {
    const volume = channelsFor(path, given);
    if (options.half) checkHalfRange(path, volume, grids ? { ...task, warn() {} } : task);
    const sources = gridSources(volume, offsetOf(volume.grid), options);
    const descriptions = sources.map(describeGrid);
    if (!grids) sidecars = namesSidecar(path, { ...volume, grid: whole });
    grids ??= descriptions.map((description) => ({ ...description, nodes: [] }));
    first ??= JSON.stringify(descriptions);
    if (JSON.stringify(descriptions) !== first)
      throw new Error('the windows of one volume differ in their kind, their background or their channels');
    for (const origin of nodesOver(offsetOf(window), window.size, LOWER_SPAN)) {
      if (seen.has(origin.join())) throw new Error(`two windows share the node at ${origin.join(', ')}`);
      seen.add(origin.join());
      for (const [number, source] of sources.entries()) {
        const packed = await packLowerNode(source, origin, quiet);
        if (!packed) continue;
        const start = spilled;
        try {
          for (const buffer of packed.buffers) {
            spilled += buffer.length;
            await spill.append(buffer);
          }
        } finally {
          packed.release();
        }
        const bufferBytes = spilled - start;
        grids[number].nodes.push({ ...packed.node, bufferBytes, buffers: fromSpill(spill, start, bufferBytes) });
      }
    }
  }
  if (!grids || !options.compute) throw new Error('a volume needs a window at least');
  return [{ path, chunks: fileChunks(grids, placement, options.compute.packing) }, ...sidecars];
}

/** Apart from the loop above, so that it keeps no window alive. */
function fromSpill(spill: Spill, start: number, length: number): () => AsyncGenerator<Uint8Array> {
  return async function* () {
    if (length > 0) yield spill.read(start, length);
  };
}
